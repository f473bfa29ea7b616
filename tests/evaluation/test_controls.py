import pytest

from kb.evaluation.controls import planted_controls, shuffled_controls


@pytest.mark.slow
def test_a_shuffled_corpus_has_next_to_nothing(accounts):
    rows = {row["found"]: row for row in shuffled_controls(accounts, seeds=3)}
    for name, fewer in (
        ("significant ratios", 3),
        ("significant sign pairs", 5),
        ("significant sequences", 50),
    ):
        assert rows[name]["shuffled_mean"] < 0.5 < fewer < rows[name]["as_written"]
    assert rows["supported rates"]["shuffled_mean"] < 0.5 < rows["supported rates"]["as_written"]


def test_what_is_planted_in_the_sample_is_recovered():
    ratios, in_ratios, in_totals = planted_controls()
    assert (ratios["planted"], ratios["recovered"]) == (3, 3)
    assert in_ratios["recovered"] == in_ratios["planted"] > 0
    # A slip in a small total cannot be told from chance, so only the larger ones are flagged.
    assert in_totals["recovered"] > in_totals["planted"] / 4 > in_totals["false_alarms"]
