import pytest
from hypothesis import given
from hypothesis import strategies as st

import kb
from kb.analysis.signs.merging import merge_of, new_names
from tests.parts import explorer, run_kb, tablet, whole_graph

VARIANTS = (
    tablet(1, "M800 M701 , 2(N39B)", "M701 , 1(N24)")
    + tablet(2, "M800 M701~a , 2(N01)")
    + tablet(3, "M702 , 1(N23)", "M701~b , 3(N01)")
)


def test_a_merge_note_joins_signs_keeps_what_is_written_and_is_undone(base, db, built):
    built(db, VARIANTS)
    before, verdict = whole_graph(db), base.test("M701~a is a volume")
    note = base.add_note("merge", "m701~*", "m701")
    sequences = base.ask("recurring-sequences")
    assert sequences.sequence.tolist() == ["M800 M701"]
    assert "Notes merge signs (M701~* = M701)" in sequences.attrs["remarks"][0]
    assert "Note: Notes merge" in run_kb("ask", "sign-pairs", "--db", db).stderr
    [line] = base.query(
        "MATCH (e:Entry {id: 'X000002:2'})-[u:HAS_SIGN {position: 1}]->(s:Sign), "
        "(w:Sign {id: 'M701~a'}) RETURN e.text, u.written, s.id, s.count, w.merged_into, w.count"
    ).values.tolist()
    assert line == ["M800 M701~a", "M701~a", "M701", 4, "M701", 1]
    assert list(base.concordance("M800 M701").match) == ["M800 M701", "M800 M701~a"]
    assert list(base.concordance("M701~a").entry) == ["X000002:2"]
    assert base.test("M701~a is a volume") != verdict
    with explorer(db) as client:
        assert "A note merges this sign into" in client.get("/sign/M701~a").text
        assert client.get("/numeral/X000002:2:num").status_code == 200
    base.remove_note(note)
    assert whole_graph(db) == before


def test_a_trial_shows_what_the_note_would_do_and_stores_nothing(real_embedded, tmp_path):
    with kb.open(real_embedded) as base:
        trial = base.trial(merge="M263~* = M263")
        assert base.notes().empty
    alike = {row["sign"]: row["used_alike"] for row in trial.merged}
    assert (alike["M263~a"], alike["M263~h"]) == ("supported", "undecided")
    changes = [(row["sequence"], row["old_tablets"], row["new_tablets"]) for row in trial.sequences]
    assert ("M004 M263 M218", 5, 7) in changes[:2]
    assert "M263~a:M297:5" in {row["was"] for row in trial.ratios}
    assert any("a merge changes" in row["why"] for row in trial.moved)


def test_a_trial_shows_a_companion_that_only_the_merged_sign_has(embedded_db, built):
    others = "".join(tablet(n, f"M{n} M{n + 100} , 1(N01)") for n in range(100, 140))
    pairs = "".join(tablet(n, f"M800 M701~{c} , 1(N01)") for n, c in enumerate("abcdefghijkl", 1))
    with kb.open(built(embedded_db, others + pairs)) as base:
        [row] = base.trial(merge=["M701~* = M701"]).companions
    assert (row["pair"], row["old_tablets"], row["new_tablets"]) == ("M701 with M800", 1, 12)
    assert row["new_q"] < 0.05 < row["old_q"]


def test_an_assumption_is_not_widened_by_a_merge(embedded_db, built):
    with kb.open(built(embedded_db, VARIANTS)) as base:
        base.add_note("assumption", "M701~a", "D")
        base.add_note("merge", "M701~*", "M701")
        assert base.label().bases["assumption"] == 1


@pytest.mark.parametrize(
    ("merge", "said"),
    [
        ("M701~a M701", "is not a merge"),
        ("M701 = M701", "into itself"),
        ("M701 = M701~*", "into one sign"),
        ("M999 = M701", "M999 is not written"),
        ("M701 = M999", "M999 is not in this store"),
        ("sheep = M701", "is not a sign"),
    ],
)
def test_a_bad_merge_is_refused(merge, said, embedded_db, built):
    done = run_kb("try", "--merge", merge, "--db", built(embedded_db, VARIANTS))
    assert (done.returncode, said in done.stderr) == (1, True), done.stderr


SIGNS = ["M701", "M701~a", "M701~b", "M702", "M702+M701"]
MERGES = st.tuples(st.sampled_from([*SIGNS, "M701~*", "M702+*"]), st.sampled_from(SIGNS))


@given(st.lists(MERGES.filter(lambda pair: pair[0] != pair[1]), max_size=5))
def test_chains_and_circles_of_merges_leave_each_sign_one_name(pairs):
    merges = [merge_of(*each) for each in pairs]
    names = new_names(merges, SIGNS)
    assert names.keys().isdisjoint(names.values())
    for signs, into in merges:
        assert {names.get(s, s) for s in SIGNS if signs.include(s)} == {names.get(into, into)}
