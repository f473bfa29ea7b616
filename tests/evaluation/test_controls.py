import pytest

from kb.evaluation.claim_controls import claim_controls
from kb.evaluation.controls import planted_controls, shuffled_controls


@pytest.mark.slow
def test_of_twenty_shuffled_corpora_at_most_two_have_any_finding(accounts):
    rows = {row["found"]: row for row in shuffled_controls(accounts, seeds=20)}
    for name, least in (
        ("significant ratios", 3),
        ("supported rates", 2),
        ("significant sign pairs", 90),
        ("pairs together in the line", 20),
        ("significant sequences", 123),
        ("marks of the commonest seal", 3),
    ):
        assert rows[name]["as_written"] >= least
        assert (rows[name]["shuffles_with_any"] <= 2, rows[name]["shuffled_mean"] < 0.5) == (1, 1)


@pytest.mark.slow
def test_few_random_claims_of_any_kind_pass_and_planted_ones_are_found(accounts):
    rows = claim_controls(accounts, rounds=1)
    assert [row.random for row in rows] == [400] * 15
    assert all(row.supported <= 20 and row.contradicted <= 20 for row in rows)
    # Digits give a measure away too seldom for every planting to show.
    of_measures = ("is a count", "is a volume")
    assert [row.found for row in rows if not row.kind_of_claim.endswith(of_measures)] == [1] * 12


def test_what_is_planted_in_the_sample_is_recovered():
    ratios, in_ratios, in_totals = planted_controls()
    assert (ratios["planted"], ratios["recovered"]) == (3, 3)
    assert in_ratios["recovered"] == in_ratios["planted"] > 0
    # A slip in a small total cannot be told from chance, so only the larger ones are flagged.
    assert in_totals["recovered"] > in_totals["planted"] / 4 > in_totals["false_alarms"]
