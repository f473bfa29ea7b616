"""A label says what the evidence bears, no more and no less."""

import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kb
from kb.analysis.numerals.readings import exact
from kb.analysis.numerals.wording import Printed, percent, with_common_fractions
from kb.jobs.changes import Labelled
from tests.parts import SMALL, explorer, kb_json, run_kb, tablet, text_of


@pytest.mark.parametrize(
    ("numeral", "system", "confidence"),
    [
        ({"system": "S", "confidence": 0.49, "value_confidence": 0.97}, "count", "97%"),
        ({"system": "S", "confidence": 0.9, "value_confidence": 0.97}, "S", "90%"),
        ({"system": "S", "confidence": 0.3, "value_confidence": 0.6}, "S", "30%"),
        ({"system": "C", "confidence": 1, "modifier": "b"}, "C@b", "100%"),
        ({"system": "C", "confidence": 1, "modifier": "c"}, "C@c", "100%"),
        ({"system": "C", "confidence": 1, "restored": True}, "C", "restored"),
        ({"system": "C", "confidence": 0.9, "uncertain": True}, "C", "90%, uncertain"),
        ({"system": "S", "confidence": 1, "basis": "note"}, "S", "given"),
        ({}, None, None),
    ],
)
def test_a_label_in_words(numeral, system, confidence):
    found = Printed.of(
        Labelled(*[None] * len(Labelled._fields))._replace(
            measure="count", exact="6", damage="none", **numeral
        )
    )
    assert (found.name, found.sureness) == (system, confidence)


@given(st.integers(1, 10**6))
def test_a_common_fraction_has_the_value_of_its_decimal(units):
    written = with_common_fractions(exact(Fraction(units, 120)))
    assert "." not in written
    assert sum(map(Fraction, written.split())) == Fraction(units, 120)


def test_a_tablet_writes_its_fractions_one_way(base, db, atf):
    base.build(atf(tablet(1, "M701 , 1(N39B)", "M701 , 1(N30D)") + tablet(2, "M701 , 1(N39B)")))
    for name, values in (("X000001", ["1/5", "1/60"]), ("X000002", ["0.2"])):
        [found] = kb_json("show", name, "--db", db)
        assert [n["shown"] for entry in found["entries"] for n in entry["numerals"]] == values


def test_what_an_editor_restored_or_queried_is_not_counted_as_certain(base, atf):
    base.build(atf(tablet(1, "M701 , 1(N39B)", "M701 , [1(N39B)]", "M701 , 1(N39B)?")))
    [row] = base.ask("sign-systems", sign="M701").to_dict("records")
    assert (row["numerals"], row["certain"]) == (3, 1)
    assert base.query("MATCH (s:Sign {id: 'M701'}) RETURN s.volumes AS n").n.tolist() == [1]


def test_an_edge_mark_is_no_undecided_amount(base, db, atf):
    base.build(atf(tablet(1, "M701 , 1(N39B)") + "@top\n1. , 1(N34)\n"))
    shown = run_kb("show", "X000001", "--db", db).stdout
    assert "edge mark" in shown
    assert "undecided" not in shown


def test_a_foreign_digit_is_one_finding_that_each_of_its_lines_shows(base, db, atf):
    base.build(atf(tablet(1, "M701 , 1(N02)") + tablet(2, "M701 , 2(N02)", "M702 , 3(N02)")))
    found = base.query("MATCH (f:Finding)-[:ABOUT]->(n) RETURN f.id AS id, count(n) AS n")
    assert found.to_dict("records") == [{"id": "invalid-notation:X000001:2:num", "n": 3}]
    assert run_kb("show", "X000002", "--db", db).stdout.count("3 numerals have it") == 2


def test_a_new_notation_keeps_the_editors_marks_unless_it_brings_its_own(base, atf):
    base.build(atf(tablet(1, *["M701 , 2(N14)# 3(N01)#?"] * 2)))
    base.add_note("correction", "X000001:2:num", "2(N14) 4(N01) 1(N39B)")
    base.add_note("correction", "X000001:3:num", "2(N14) 4(N01)#")
    assert set(base.notes().text) == {"M701 , 2(N14)# 4(N01)#? 1(N39B)", "M701 , 2(N14) 4(N01)#"}


def test_a_correction_never_supports_a_ratio(base, atf):
    amounts = [(2, 1), (4, 2), (6, 3), (9, 4)]
    lines = ((f"M701 , {a}(N01)", f"M702 , {b}(N01)") for a, b in amounts)
    base.build(atf("".join(tablet(n, *each) for n, each in enumerate(lines, 1))))
    pairs = "MATCH (r:Ratio) RETURN r.pairs AS pairs, r.exceptions AS exceptions"
    assert base.query(pairs).to_dict("records") == [{"pairs": 3, "exceptions": 1}]
    base.add_note("correction", "X000004:2:num", "8(N01)")
    assert base.query(pairs).to_dict("records") == [{"pairs": 3, "exceptions": 1}]


def test_wording_follows_the_weight_of_the_evidence(real_embedded):
    why = run_kb("show", "P008697:9:num", "--db", real_embedded).stdout
    assert "the total favours B, D or S, but other systems keep" in " ".join(why.split())


def test_only_written_signs_are_counted(base, db, atf):
    base.build(atf(tablet(1, "|M701+M702| M703~a , 1(N01)")))
    assert kb_json("status", "--db", db)[0]["signs"] == 2


def test_changes_of_value_come_first(real_embedded):
    with kb.open(real_embedded) as base:
        changes = [row["changes_value"] for row in base.trial(assume=["M376 is S"]).moved]
        wrong = base.query(
            "MATCH (n:Numeral) WHERE n.system_decided <> (coalesce(n.confidence, 0) >= 0.8) "
            "RETURN n.id"
        )
    assert changes == sorted(changes, reverse=True)
    assert set(changes) == {True, False}
    assert wrong.empty


def test_a_value_that_falls_short_of_being_decided_is_never_rounded_up_to_it():
    assert [percent(each) for each in (0.794, 0.7999, 0.8)] == ["79%", "79%", "80%"]


def test_a_move_keeps_its_doubt_in_a_trial_a_preview_and_a_jobs_report(db, built):
    built(db, SMALL + tablet(4, "M701 , 2(N14) [...]", "M701 , [3(N14)]"))
    expected = {
        "X000004:2:num": (r"\u2265 12 in C \(\d+%\)", r"\u2265 20 in S \(given\)"),
        "X000004:3:num": (r"18 in C \(\d+%, restored\)", r"30 in S \(restored\)"),
    }
    printed = run_kb("try", "--assume", "M701 is S", "--db", db).stdout
    with explorer(db, is_writable=True) as client:
        page = text_of(client.get("/note?kind=assumption&target=M701&text=S").text)
    for numeral, (old, new) in expected.items():
        assert re.search(rf"{numeral} .* {old} +{new} +assumed", printed), printed
        assert re.search(rf"{numeral} {old} {new}", page)
    said = run_kb("note", "add", "assumption", "M701", "S", "--db", db).stderr
    for numeral, (old, new) in expected.items():
        assert re.search(rf"{numeral} from {old} to {new}", said)
