import pytest

import kb
from kb.notes.placing import apply_notes
from kb.notes.writing import anchored, stamped
from tests.parts import FORMS, SMALL, cypher, kb_json, parsed, run_kb, tablet

OWN = tablet(4, "M900 , 1(N14)", "M900 , 2(N14)", "M901 , 3(N01)")


def numeral(db, numeral_id):
    return cypher(db, "MATCH (n:Numeral {id: $id}) RETURN n", id=numeral_id)[0]["n"]["properties"]


@pytest.fixture
def base(base, db, built):
    built(db, SMALL + OWN)
    return base


def test_a_label_is_given_and_is_learnt_from_until_it_is_removed(base, db):
    note = base.add_note("label", "x4:2", "sexagesimal", author="A")
    assert kb.MovedLabel("X000004:3:num", None, None, "S", "20") in base.last_report().moved_labels
    found = numeral(db, "X000004:2:num")
    assert (found["system"], found["confidence"], found["basis"]) == ("S", 1, "note")
    about = "MATCH (n:Note)-[:ABOUT]->(x) RETURN n.author AS author, x.id AS id"
    assert cypher(db, about) == [{"author": "A", "id": "X000004:2:num"}]
    base.remove_note(note)
    assert numeral(db, "X000004:2:num")["basis"] == "none"
    assert cypher(db, about) == []


def test_a_correction_changes_the_readings_and_keeps_the_original(base, db):
    base.add_note("correction", "X000003:4:num", "1(N14) 1(N01)")
    assert base.last_report().cleared_findings == ["invalid-notation:X000003:4:num"]
    base.add_note("label", "X000003:4:num", "D")
    found = numeral(db, "X000003:4:num")
    assert (found["value"], found["original_notation"]) == (11, "11(N01)")
    [entry] = cypher(db, "MATCH (e:Entry {id: 'X000003:4'}) RETURN e.atf AS atf, e.correction AS c")
    assert entry == {"atf": "3. M703 , 11(N01)", "c": "M703 , 1(N14) 1(N01)"}


@pytest.mark.parametrize(
    ("note", "cause"),
    [
        (("label", "X000002:2:num", "C"), "no reading in C: N23 is not a digit of C"),
        (("label", "X000002:2:num", "Q"), "not a number system"),
        (("label", "X000002:9:num", "C"), "not a line"),
        (("label", "M701", "C"), "about a numeral"),
        (("correction", "X000002:2", "M700 , seven"), "not a sign or a digit"),
        (("comment", "M555", "text"), "not in this store"),
        (("comment", "M701", " "), "empty"),
    ],
)
def test_bad_notes_are_refused(note, cause, embedded_db, atf):
    base = kb.open(embedded_db)
    base.load(atf(SMALL))
    with pytest.raises(kb.KbError, match=cause):
        base.add_note(*note)
    assert base.notes().empty


def test_notes_follow_their_lines_or_are_flagged_and_always_survive(base, db, atf, caplog):
    base.add_note("label", "X000004:2:num", "C")
    base.add_note("label", "X000004:2:num", "B")
    base.add_note("label", "X000004:3:num", "B")
    base.add_note("comment", "M901", "a sign")
    base.build(atf(tablet(4, "M902 ,", "M900 , 1(N14)", "M900 , 3(N14)")))
    assert list(base.notes().status) == ["superseded", "moved", "changed", "missing"]
    assert [numeral(db, f"X000004:{n}:num")["basis"] for n in (3, 4)] == ["note", "model"]
    assert "its line has changed" in caplog.text
    base.build(atf(SMALL), replace=True)
    assert list(base.notes().status) == ["missing"] * 4
    base.build(atf(OWN))
    assert list(base.notes().status) == ["superseded", "attached", "attached", "attached"]


@pytest.mark.parametrize(
    ("line", "target", "typed", "expected"),
    [
        ("[...] M346# , [...] 4(N01)", "", "1(N14) 2(N39B)", "[...] M346# , 1(N14) 2(N39B)"),
        ("M700 , 1(N01)#", "", "M701 M702", "M701 M702 , 1(N01)#"),
        ("M700 , 1(N01)", "", "[...]", "M700 , [...]"),
        ("M700 , 1(N01)", "", "3. , 2N14", ", 2(N14)"),
        ("M700 , 1(N01)", "", "M701 2(N01)", "M701 2(N01)"),
        ("[M700 , 1(N01)]", "", "M701", "M701 , [1(N01)]"),
        ("[M700 , 1(N01)]", ":num", "2(N01)", "[M700] , 2(N01)"),
        ("|M700+M701|# 1(N01)", ":num", "2(N01)", "|M700+M701|# , 2(N01)"),
        ("x , x M700 , 1(N01)", ":num", "2(N01)", "x , x M700 , 2(N01)"),
        ("M700 , 1(N14) 1(N01@b)#", ":num", "2(N14)", "M700 , 2(N14) 1(N01@b)#"),
        ("M700 , [1(N14) 1(N01@b)]", ":num:2", "2(N01@b)", "M700 , [1(N14)] 2(N01@b)"),
    ],
)
def test_a_correction_keeps_what_it_does_not_speak_of(line, target, typed, expected):
    tablets = parsed(tablet(1, line)).tablets
    draft = stamped("correction", f"X000001:2{target}", typed, "A", None)
    note = anchored(draft, tablets["X000001"], [])
    [entry] = apply_notes(tablets, [note]).tablets["X000001"].entries
    assert (note.text, entry.body) == (expected, expected)


def test_a_correction_shows_the_line_as_it_will_read(embedded_db):
    kb.open(embedded_db).load(FORMS / "base.atf")
    done = run_kb("note", "add", "correction", "X900001:9", "1(N14) 2(N39B)", "--db", embedded_db)
    assert "Now reads:      [...] M346# , 1(N14) 2(N39B)" in done.stderr


def test_a_correction_does_not_cross_to_the_reverse(base):
    base.load(FORMS / "edition-before.atf")
    base.add_note("correction", "X900003:4:num", "3(N01)")
    base.load(FORMS / "edition-after.atf")
    assert list(base.notes().status) == ["changed"]


def test_export_and_import_lose_nothing(base, db, atf, tmp_path):
    base.add_note("comment", "X000004", '=1+1, "\u0161"\nsecond line')
    base.add_note("comment", "M901", "5/2")
    base.add_note("label", "X000004:2:num", "B")
    base.add_note("correction", "X000004:3", "M900 , 4(N14)")
    edited = atf(SMALL + tablet(4, "M902 ,", "M900 , 1(N14)"))
    base.build(edited)
    assert run_kb("note", "export", tmp_path / "notes.csv", "--db", db).returncode == 0
    other = tmp_path / "other"
    kb.open(other).load(edited)
    for count in (4, 0):
        done = run_kb("note", "import", tmp_path / "notes.csv", "--db", other)
        assert f"Imported {count} new" in done.stderr
    assert kb_json("note", "list", "--db", other) == kb_json("note", "list", "--db", db)


def test_correcting_the_papers_slip_clears_its_finding(embedded_db, built, real_text):
    base = kb.open(built(embedded_db, real_text("M056~f", "M376", "M297")))
    finding = base.ask("suspected-errors").set_index("target").loc["P008791:7:num"]
    base.add_note("correction", finding.name, finding.suggestion)
    report = base.last_report()
    assert report.cleared_findings == ["broken-ratio:P008791:7:num"]
    assert kb.MovedLabel("P008791:7:num", "C", "52", "C", "51.2") in report.moved_labels


@pytest.mark.slow
def test_evaluation_ignores_notes(embedded_db):
    base = kb.open(embedded_db)
    base.build(sample=40)
    command = ("evaluate", "--test", "masked", "--seeds", 1, "--db", embedded_db)
    before = kb_json(*command)
    for numeral_id in base.query(
        "MATCH (n:Numeral) WHERE size(n.systems) = 4 RETURN n.id AS id LIMIT 9"
    ).id:
        base.add_note("label", numeral_id, "B")
    assert kb_json(*command) == before
