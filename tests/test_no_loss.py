"""Ordinary slips, none of which may cost a tablet or a note."""

import shutil
from pathlib import Path

import pytest

import kb
from tests.parts import FIXTURES, SMALL, kb_json, run_kb, tablet

INPUTS = FIXTURES / "inputs"


def designations(base):
    return list(base.query("MATCH (t:Tablet) RETURN t.designation AS name ORDER BY t.id").name)


def in_use(base):
    notes = base.notes()
    return sorted(notes[notes.status == "attached"].text)


def test_replace_drops_no_tablet_whose_id_is_mistyped(base):
    base.build(INPUTS / "three-tablets.atf")
    with pytest.raises(kb.KbError, match=r"would drop .*id-mistyped\.atf:\d+: left out"):
        base.build(INPUTS / "three-tablets-id-mistyped.atf", replace=True)
    assert base.status()["tablets"] == 3


@pytest.mark.parametrize(
    "damaged", ["", tablet(4, "M701 , 1(N01)").partition("\n")[2]], ids=["emptied", "no id"]
)
def test_nor_one_whose_file_is_damaged(damaged, embedded_db, atf):
    with kb.open(embedded_db) as base:
        base.load(first := atf(SMALL), atf(tablet(4, "M701 , 1(N01)"), "four.atf"))
        with pytest.raises(kb.KbError, match="would drop X000004"):
            base.load(first, atf(damaged, "four.atf"), replace=True)
        assert base.load(first, atf("Read me.", "about.txt"), replace=True).removed == ["X000004"]


@pytest.mark.parametrize("form", ["folder", "wildcard", "archive"])
def test_copies_that_differ_and_have_no_order_are_refused(form, base, tmp_path):
    source = {
        "folder": INPUTS / "old-copy",
        "wildcard": INPUTS / "old-copy/*.atf",
        "archive": shutil.make_archive(tmp_path / "copies", "zip", INPUTS / "old-copy"),
    }[form]
    with pytest.raises(kb.KbError, match=r"tablets\.atf:\d+ and .*tablets_old\.atf"):
        base.build(source)


def test_of_files_that_are_named_the_later_stands(base, atf):
    old, new = (atf(SMALL.replace("Test 2", name), f"{name}.atf") for name in ("Old", "New"))
    base.load(old, new)
    assert designations(base) == ["Test 1", "New", "Test 3"]


def test_identical_copies_are_no_problem(embedded_db, atf, tmp_path):
    atf(SMALL, "one.atf"), atf(SMALL.replace("\n", " \r\n\r\n"), "two.atf")
    done = run_kb("load", tmp_path, "--db", embedded_db)
    assert (done.stderr, "3 tablets" in done.stdout) == ("", True)


def test_catalogue_rows_that_disagree_give_no_site(base, atf):
    rows = "id,site,museum_no\nX000001,Susa,Sb 1\nX000001,Tepe Yahya,Sb 1\n"
    base.load(atf(SMALL), catalog=atf(rows, "sites.csv"))
    found = base.query("MATCH (t:Tablet {id: 'X000001'}) RETURN t.provenience, t.museum_no")
    assert found.values.tolist() == [[None, "Sb 1"]]


def test_a_code_page_is_not_guessed(base):
    with pytest.raises(kb.KbError, match="--encoding"):
        base.load(INPUTS / "persian-code-page.atf")
    base.load(INPUTS / "persian-code-page.atf", encoding="cp1256")
    assert designations(base) == ["\u0634\u0648\u0634 1"]


@pytest.mark.parametrize("job", ["label", "load"])
@pytest.mark.parametrize("then", [["label"], ["note", "add", "comment", "M702", "More."]], ids=str)
def test_missing_notes_come_back_from_the_graph(job, then, embedded_db, built):
    with kb.open(built(embedded_db)) as base:
        base.add_note("label", "X000003:2:num", "S")
        getattr(base, job)()
    before = kb_json("note", "list", "--db", embedded_db)
    Path(embedded_db, "notes.json").unlink()
    assert "notes.json is missing" in run_kb(*then, "--db", embedded_db).stderr
    assert kb_json("note", "list", "--db", embedded_db)[:1] == before
    assert before[0]["id"] in Path(embedded_db, "notes.json").read_text()


def test_without_the_graphs_copies_either_a_job_is_refused(embedded_db, built):
    with kb.open(built(embedded_db)) as base:
        base.add_note("label", "X000003:2:num", "S")
    Path(embedded_db, "notes.json").unlink()
    for graph in Path(embedded_db).glob("generations/*/graph"):
        shutil.rmtree(graph)
    done = run_kb("label", "--db", embedded_db)
    assert (done.returncode, "Restore it from a backup" in done.stderr) == (1, True)


@pytest.mark.parametrize(("keep", "standing"), [("mine", "S"), ("theirs", "D")])
def test_an_import_names_what_it_would_supersede(keep, standing, base, db, built, atf):
    built(db)
    base.add_note("label", "X000003:2:num", "S", author="me")
    base.add_note("assumption", "M702", "count")
    rows = "label,X000003:2:num,D,them\nassumption,M702,count,them\ncomment,M701,New,them\n"
    command = ("note", "import", atf(f"kind,target,text,author\n{rows}", "theirs.csv"), "--db", db)
    refused = run_kb(*command)
    assert (refused.returncode, len(base.notes())) == (1, 2)
    assert "1 note in use:\n  the label on X000003:2:num is 'S' (me), and would" in refused.stderr
    assert run_kb(*command, "--keep", keep).returncode == 0
    assert in_use(base) == sorted([standing, "New", "count"])


def test_so_does_an_import_of_sound_values(base, db, built, atf):
    built(db)
    base.import_values(atf("M701,ka", "set.csv"))
    with pytest.raises(kb.KbError, match="is 'set: ka'"):
        base.import_values(theirs := atf("M701,ku\nM702,ri", "set.csv"))
    base.import_values(theirs, keep="mine")
    assert in_use(base) == ["set: ka", "set: ri"]


def test_a_dossier_takes_a_name_in_use_only_when_told_to(base, db, built):
    built(db)
    base.add_note("dossier", "mine", "sign M701")
    with pytest.raises(kb.KbError, match=r"is 'sign M701' .*--replace"):
        base.add_note("dossier", "Mine", "sign M702")
    assert run_kb("note", "add", "dossier", "mine", "sign M702", "--replace", "--db", db).stdout
    assert in_use(base) == ["sign M702"]


def archive(first, size, sign):
    """Tablets so alike that they make a cluster."""
    lines = [f"M{sign + n} M{sign + n + 1} , {n + 1}(N01)" for n in range(0, 6, 2)]
    return "".join(tablet(first + n, *lines, f"M{sign + 10 + n} , 1(N01)") for n in range(size))


def test_a_cluster_is_saved_as_its_tablets(base, atf):
    base.build(atf(archive(100, 7, 100) + archive(200, 6, 200) + archive(300, 5, 300)))
    tablets = base.select("cluster 1")
    base.add_note("dossier", "first", "cluster 1")
    base.add_note("dossier", "asked", 'query "MATCH (t:Tablet {cluster: 1}) RETURN t"')
    base.add_note("claim", "M100 with M101, in cluster 1")
    base.build(atf(archive(400, 9, 400), "more.atf"))
    assert base.select("first") == base.select("asked") == tablets != base.select("cluster 1")
    assert base.test_saved().claim[0] == f"M100 with M101, in cluster {' '.join(tablets)}"
    assert base.dossier("first").q.isna().all()  # since its marks made it
