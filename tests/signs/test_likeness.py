import pytest

import kb
from kb.evaluation.twins import likeness_control, twin_scores
from tests.parts import kb_json


def test_a_twin_is_found_among_signs_that_were_not_tuned_on(real_embedded):
    held_out, _ = kb_json("evaluate", "--test", "twins", "--db", real_embedded)
    assert (held_out["of"], held_out["signs"] > 40) == ("held out", True)
    assert held_out["in_first_ten"] >= 0.6


@pytest.mark.slow
def test_like_supports_twins_and_few_other_pairs(accounts):
    row = likeness_control([each.tablet for each in accounts], splits=2, pairs=60)
    assert row.found >= 0.8 * row.planted
    assert row.supported <= 0.05 * row.random


def test_a_corpus_without_frequent_signs_has_no_twins():
    assert twin_scores([]) == []


def test_similar_signs_names_the_contexts_that_they_share(real_db):
    with kb.open(real_db) as base:
        first = base.ask("similar-signs", sign="M263").iloc[0]
    assert first.sign == "M263~a"
    assert "after M131+M388" in first.strongest
    assert first.shared >= len(first.strongest)


def test_verdicts_on_likeness(real_embedded):
    with kb.open(real_embedded) as base:
        headers, names = base.test("M157 like M157~a"), base.test("m218 is used like m371")
        rare = base.test("M263~h like M263")
        assert base.test("M157~a like M157").p == headers.p
    assert (headers.verdict, headers.strength) == ("supported", "tendency")
    assert "stand in the same places" in headers.sentence
    assert names.verdict == "contradicted"
    assert names.compared["These two"] < names.compared["Halves of one sign"]
    assert (rare.verdict, "too little to tell" in rare.sentence) == ("undecided", True)
