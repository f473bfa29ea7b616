import pytest
from hypothesis import given
from hypothesis import strategies as st

import kb
from kb.analysis.dossiers.alignment import align
from tests.parts import SMALL, kb_json, parsed, run_kb, tablet, whole_graph


def test_two_herds_are_aligned_on_the_owner_that_they_share(real_db):
    rows = kb_json("compare", "P008294", "P008389", "--db", real_db)
    paired = {row["left_entry"]: row for row in rows if row["right_entry"]}
    assert [paired[f"P008294:{n}"]["right_entry"] for n in (28, 30, 42)] == [
        f"P008389:{n}" for n in (4, 6, 18)
    ]
    assert [paired[f"P008294:{n}"]["difference"] for n in (28, 30, 32)] == [
        "signs",
        "same",
        "marks",
    ]


LINES = st.lists(st.sampled_from(["M701 , 1(N01)", "M701 , 2(N01)", "M702 M703 , 3(N01)", "[...]"]))


@given(LINES, LINES)
def test_an_alignment_has_every_line_once_and_in_order(first, second):
    left, right = (
        next(iter(parsed(tablet(1, "M700", *lines)).tablets.values())).entries
        for lines in (first, second)
    )
    rows = align(left, right)
    assert tuple(row.left for row in rows if row.left) == left
    assert tuple(row.right for row in rows if row.right) == right
    assert {row.difference for row in align(left, left)} == {"same"}


def test_an_edition_is_compared_line_by_line_and_nothing_is_loaded(base, db, built, atf):
    built(db)
    moved = base.add_note("comment", "X000003:2", "This line moves.")
    changed = base.add_note("comment", "X000003:4", "This line changes.")
    edition = (
        tablet(2, "M702  , 1(N23)", "M801 M702 , 2(N23) 1(N14)", "M702 , 3(N01)")
        + tablet(3, "M704 , 1(N01)", "M701 , 1(N14)", "M702 , 2(N14)", "M703 , 1(N14) 1(N01)")
        + "$ rest broken\n"
        + tablet(4, "M701 , 1(N39B)")
    )
    before = whole_graph(db)
    found = base.compare_edition(atf(edition))
    assert whole_graph(db) == before
    assert found["counts"] == {"added": 1, "changed": 1, "same": 1, "not_in_the_edition": 1}
    lines = [row for row in found["lines"] if row["difference"] != "place"]
    assert [(row["line"], row["difference"]) for row in lines] == [
        ("X000003", "added"),
        ("X000003:4", "amount"),
        ("X000003", "remark"),
    ]
    edited = {row["numeral"]: row["notation"] for row in found["values"] if "edited" in row["why"]}
    assert edited == {"X000003:2:num": "1(N01)", "X000003:5:num": "1(N14) 1(N01)"}
    assert [(row["change"], row["target"]) for row in found["findings"]] == [
        ("cleared", "X000003:4:num")
    ]
    statuses = {row["note"]: row["new_status"] for row in found["notes"]}
    assert statuses == {moved: "moved", changed: "changed"}
    base.build(atf(edition))
    assert dict(base.notes()[["id", "status"]].values) == statuses


def test_only_a_value_with_lost_digits_is_a_lower_bound(embedded_db, built, atf):
    def edition(amount):
        return tablet(1, f"M701 , {amount} [...]") + f"@top\n1. M702 , {amount}\n"

    with kb.open(built(embedded_db, edition("1(N39B)"))) as base:
        values = base.compare_edition(atf(edition("2(N39B)")))["values"]
    assert [row["to"] for row in values] == ["\u2265 0.4 in C", "0.4 in C"]


def test_the_stores_own_edition_changes_nothing(embedded_db, built, atf):
    done = run_kb("compare", atf(SMALL.replace("\n", "\r\n")), "--db", built(embedded_db))
    assert "0 added, 0 changed, 3 same" in done.stdout
    assert "Values that it touches: 0" in done.stdout


@pytest.mark.parametrize(
    ("what", "said"),
    [
        (["X000001"], "Give two tablets"),
        (["X000001", "X000009"], "no tablet X000009"),
        (["X000001", "M701"], "is not a tablet"),
        (["missing.atf"], "no file or folder"),
    ],
)
def test_what_cannot_be_compared_is_refused(what, said, embedded_db, built):
    done = run_kb("compare", *what, "--db", built(embedded_db))
    assert (done.returncode, said in done.stderr) == (1, True), done.stderr


def test_an_edition_without_tablets_is_refused(embedded_db, built, atf):
    with kb.open(built(embedded_db)) as base, pytest.raises(kb.KbError, match="No proto-Elamite"):
        base.compare_edition(atf("Just some words.\n"))


@pytest.mark.parametrize(
    ("held", "edition", "was", "now"),
    [
        ("7(N01)", "1(N14) 2(N01)", "adds up", "does not close"),
        ("1(N14) 2(N01)", "7(N01)", "does not close", "adds up"),
        ("7(N01)", "[...]", "adds up", "cannot be checked"),
    ],
)
def test_an_edition_that_breaks_or_closes_a_total_says_so(held, edition, was, now, db, built, atf):
    def with_total(total):
        return tablet(9, "M701 , 3(N01)", "M701 , 4(N01)", reverse=[f"M701 , {total}"])

    with kb.open(built(db, SMALL + with_total(held))) as base:
        [row] = base.compare_edition(atf(with_total(edition)))["totals"]
    said = (row["total"], row["in_store"].split(",")[0], row["in_edition"].split(",")[0])
    assert said == ("X000009:5:num", was, now)
    assert "7 in " in row["sum"]
