"""What a release has promised. These fixtures are only ever added to, never regenerated."""

import json
import shutil
import tarfile
from functools import cache

import pytest

import kb
from kb.common.release import FIRST, VERSION, is_before
from kb.graph.cypher.columns import columns
from kb.graph.model import DECLARED
from kb.graph.model.declaration import is_public
from kb.queries.questions import questions
from tests.json_keys import json_keys
from tests.parts import FIXTURES, cypher, explorer, run_kb, whole_graph
from tests.public_names import public_names

OLDER = "labels are from an older release (0.1.0"
QUERY = "MATCH (n:Numeral) RETURN n.tablet AS tablet, n.object AS a, n.notation AS b"
NOTES = [
    ("label", "X000003:2:num", "S", "attached"),
    ("correction", "X000003:4", "M703 , 1(N14) 1(N01)", "attached"),
    ("comment", "M701", "Grain? \u0160", "attached"),
    ("comment", "X000001:4", "This line moves.", "moved"),
    ("comment", "X000002:4", "This line changes.", "changed"),
]
ASSUMPTIONS = [
    ("assumption", "M702", "D", "attached"),
    ("assumption", "M701~*", "volume", "attached"),
]
OF_SIGNS = [
    ("merge", "M801", "M800", "attached"),
    ("value", "M701", "first: ku", "attached"),
    ("dossier", "grain", "sign M701", "attached"),
]


OF_QUERIES = [
    ("claim", "M800 with M701", "undecided", "attached"),
    ("claim", QUERY, "Do objects keep to systems?", "attached"),
    ("dossier", "short", 'query "MATCH (t:Tablet) WHERE size(t.signs) < 3 RETURN t"', "attached"),
]


@pytest.fixture
def format_1(db, tmp_path):
    return stored(1, db, tmp_path)


def stored(format, db, tmp_path):
    if "://" in db:
        dump = json.loads((FIXTURES / f"format-{format}-neo4j.json").read_text("utf-8"))
        for label, rows in dump["nodes"].items():
            cypher(db, f"UNWIND $rows AS row CREATE (n:{label}) SET n = row", write=True, rows=rows)
        for kind, rows in dump["relationships"].items():
            link = f"MATCH (a {{id: row[0]}}), (b {{id: row[1]}}) CREATE (a)-[r:{kind}]->(b)"
            cypher(db, f"UNWIND $rows AS row {link} SET r = row[2]", write=True, rows=rows)
    else:
        with tarfile.open(FIXTURES / f"format-{format}.tar.xz") as archive:
            archive.extraction_filter = getattr(tarfile, "data_filter", None)  # new in 3.11.4
            archive.extractall(tmp_path)
    return db


def test_a_store_of_format_1_opens_whole(format_1):
    with kb.open(format_1) as base:
        for use in (base.status, base.label):
            use()
            status = base.status()
            assert (status["tablets"], status["seed"], status["label"]) == (3, 7, "current")
            notes = base.notes()[["kind", "target", "text", "status"]]
            assert list(notes.itertuples(index=False, name=None)) == NOTES
            values = base.query(
                "MATCH (n:Numeral {tablet: 'X000003'}) "
                "RETURN n.value_S AS v, n.basis AS b ORDER BY n.id"
            )
            assert (list(values.v), values.b[0]) == ([10, 20, 11], "note")
            assert list(base.ask("signs-by-site").site.unique()) == ["Here"]


@pytest.mark.slow
def test_an_older_store_says_so_and_every_way_in_answers(format_1, caplog, tmp_path):
    with kb.open(format_1) as base, explorer(format_1) as client:
        assert (base.status()["version"], base.status()["outdated"]) == ("0.1.0", True)
        assert OLDER in caplog.text
        pages = ["/", "/tablet/X000003", "/numeral/X000003:3:num", "/sign/M701", "/findings"]
        pages += ["/tablets", "/signs", "/digit/N01", "/rates", "/notes", "/test?claim=M701+is+C"]
        for path in (*pages, "/ratios", "/console?q=RETURN+1", "/search?q=Test"):
            page = client.get(path)
            assert (page.status_code, OLDER in page.text) == (200, True), path
        download = client.get("/question/sign-systems?sign=M701&format=csv")
        assert OLDER in download.headers["X-Caution"]
        for name, question in questions().items():
            since = promised()[f"question {name} column {columns(question.cypher)[0]}"]
            if since == FIRST or name == "notation-places":  # which finds its rows by old names
                base.ask(name)
            else:
                with pytest.raises(kb.KbError, match=r"release 0\.1\.0 did not write"):
                    base.ask(name)
        base.export("csv", tmp_path / "tables", with_notes=True)
    assert OLDER in (tmp_path / "tables/README.txt").read_text()
    for node_id in ("X000003", "X000003:3:num", "M701"):
        done = run_kb("show", node_id, "--db", format_1)
        assert (done.returncode, OLDER in done.stderr) == (0, True), done.stderr


@pytest.mark.parametrize("job", ["label", "load"])
def test_one_job_brings_an_older_store_up_to_date(job, format_1, caplog):
    with kb.open(format_1) as base:
        getattr(base, job)()
        assert (base.status()["version"], base.status()["label"]) == (VERSION, "current")
        assert OLDER not in caplog.text
        graph = whole_graph(format_1)
        base.label()
    assert whole_graph(format_1) == graph


def test_an_assumption_raises_the_format_so_that_an_older_release_refuses_it(format_1):
    with kb.open(format_1) as base:
        base.add_note("comment", "M702", "Any release can read this.")
        assert base.status()["format"] == 1
        base.add_note("assumption", "M702", "D")
        assert (base.status()["format"], base.status()["tablets"], len(base.notes())) == (2, 3, 7)
        assert base.label().bases["assumption"] == 2


def test_a_store_of_format_2_opens_whole(db, tmp_path):
    with kb.open(stored(2, db, tmp_path)) as base:
        for use in (base.status, base.label):
            use()
            notes = base.notes()[["kind", "target", "text", "status"]]
            assert list(notes.itertuples(index=False, name=None)) == [*NOTES, *ASSUMPTIONS]
            assumed = base.query("MATCH (n:Numeral {basis: 'assumption'}) RETURN n.system AS s")
            assert sorted(assumed.s) == ["C", "D", "D"]


def test_a_store_of_format_3_opens_whole(db, tmp_path):
    with kb.open(stored(3, db, tmp_path)) as base:
        for use in (base.status, base.label):
            use()
            notes = base.notes()[["kind", "target", "text", "status"]]
            assert list(notes.itertuples(index=False, name=None)) == [
                *NOTES,
                *ASSUMPTIONS,
                *OF_SIGNS,
            ]
            assert base.select("grain") == ["X000001", "X000003"]
            assert base.spell("X000001", "first").spelt_as_hypothesis[1] == "ku"
            merged = base.query("MATCH (s:Sign {id: 'M801'}) RETURN s.merged_into AS sign")
            assert list(merged.sign) == ["M800"]


@pytest.mark.parametrize("note", [each[:3] for each in OF_SIGNS], ids=lambda note: note[0])
def test_each_newer_kind_of_note_raises_the_format(note, db, tmp_path):
    with kb.open(stored(2, db, tmp_path)) as base:
        base.add_note(*note)
        assert base.status()["format"] == 3


def test_a_store_of_format_4_opens_whole(db, tmp_path):
    with kb.open(stored(4, db, tmp_path)) as base:
        for use in (base.status, base.label):
            use()
            notes = base.notes()[["kind", "target", "text", "status"]]
            assert list(notes.itertuples(index=False, name=None))[-4:] == [
                OF_SIGNS[-1],
                *OF_QUERIES,
            ]
            assert base.select("short") == ["X000002"]
            again = base.test_saved()
            assert (list(again.was), list(again.new_tablets)) == (["undecided"] * 2, [0, 0])


@pytest.mark.parametrize("note", [each[:3] for each in OF_QUERIES], ids=lambda note: note[0])
def test_a_claim_or_a_saved_query_raises_the_format(note, db, tmp_path):
    with kb.open(stored(3, db, tmp_path)) as base:
        base.add_note(*note)
        assert base.status()["format"] == 4


@cache
def promised():
    """Each public name, with the release that added it."""
    names, release = {}, FIRST
    for line in (FIXTURES / "public-names.txt").read_text().splitlines():
        if line.startswith("# since "):
            release = line.split()[-1]
        else:
            names[line] = release
    return names


def test_public_names_are_all_kept_and_all_deliberate():
    assert promised().keys() - set(public_names()) == set(), "a released name is gone"
    assert set(public_names()) - promised().keys() == set(), "promise these in the file"
    assert not any(is_before(VERSION, release) for release in promised().values())


def test_every_key_of_a_released_json_answer_is_kept(real_embedded, tmp_path):
    lines = (FIXTURES / "json-keys.txt").read_text().splitlines()
    released = {
        (name, key)
        for name, keys in (each.split("\t") for each in lines)
        for key in keys.split(", ")
    }
    assert len(released) > 1_000
    assert released - json_keys(shutil.copytree(real_embedded, tmp_path / "store")) == set()


def test_the_model_knows_which_release_added_each_name():
    for name, declared in DECLARED.items():
        assert promised()[f"graph {name}"] == declared.since
        for each in filter(lambda each: is_public(each.name), declared.properties):
            since = declared.since if each.since == FIRST else each.since
            assert promised()[f"graph {name}.{each.name}"] == since, each.name


def test_an_empty_answer_is_refused_only_if_a_newer_name_chose_its_rows(format_1):
    with kb.open(format_1) as base:
        for cypher_text, name in (
            ("MATCH (n:Numeral) WHERE n.decided RETURN n.id", "decided"),
            ("MATCH (r:Rate) RETURN r.id", "Rate"),
        ):
            with pytest.raises(kb.KbError, match=f"needs {name}, .* Run `kb label`"):
                base.query(cypher_text)
        assert base.query("MATCH (n:Numeral {id: ''}) RETURN n.decided").empty
