import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import hypergeom, mannwhitneyu

from kb.analysis.chance.arrays import numbered
from kb.analysis.chance.correction import false_discovery_rates
from kb.analysis.chance.permutations import SHUFFLES, all_permutations
from kb.analysis.chance.ranks import Ranks
from kb.analysis.chance.rows import Rows
from kb.analysis.chance.tails import Draw, at_least, by_drawing, by_mean_chance

CHANCES = st.lists(st.floats(0, 1), max_size=6)


@given(st.lists(st.integers(0, 3), max_size=12))
def test_a_shuffle_moves_each_item_within_its_stratum_and_is_always_the_same(strata):
    strata = np.array(strata, int)
    orders = all_permutations(strata, 5)
    assert (np.sort(orders) == np.arange(len(strata))).all()
    assert (strata[orders] == strata).all()
    assert (orders == all_permutations(strata, 5)).all()


def test_every_order_of_a_stratum_is_as_likely():
    _, times = np.unique(all_permutations(np.array([1, 0, 1, 1]), 6000), axis=0, return_counts=True)
    assert times.tolist() == pytest.approx([1000] * 6, rel=0.1)


@given(CHANCES, st.integers(0, 7))
def test_the_tail_is_that_of_all_outcomes(chances, successes):
    outcomes = (each for each in product((0, 1), repeat=len(chances)) if sum(each) >= successes)
    shares = (zip(each, chances, strict=True) for each in outcomes)
    expected = sum(math.prod(p if hit else 1 - p for hit, p in each) for each in shares)
    assert at_least(successes, chances) == pytest.approx(expected)


@given(
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 4)), min_size=1, max_size=6),
    st.integers(0, 9),
)
def test_so_is_the_tail_of_trials_that_score_several_points(trials, score):
    expected = sum(
        math.prod(p if hit else 1 - p for hit, (p, _) in zip(hits, trials, strict=True))
        for hits in product((0, 1), repeat=len(trials))
        if sum(hit * points for hit, (_, points) in zip(hits, trials, strict=True)) >= score
    )
    assert at_least(score, *zip(*trials, strict=True)) == pytest.approx(expected)


@given(CHANCES.filter(len))
def test_the_mean_chance_never_flatters_a_finding(chances):
    seen = np.arange(math.ceil(sum(chances)) + 1, len(chances) + 1)
    found = by_mean_chance(np.full_like(seen, len(chances)), seen, np.full(len(seen), sum(chances)))
    assert all(p >= at_least(n, chances) - 1e-12 for n, p in zip(seen, found, strict=True))


def test_drawing_from_two_piles():
    first, second = hypergeom(30, 10, 8), hypergeom(20, 5, 4)
    found = by_drawing(7, (Draw(30, 10, 8), Draw(20, 5, 4)))
    assert found.p == pytest.approx(sum(first.pmf(n) * second.sf(6 - n) for n in range(9)))
    assert (found.tablets, found.expected) == (12, pytest.approx(first.mean() + second.mean()))


def ranked(values, strata, is_own):
    return Ranks(Rows(np.arange(len(values)), strata, 1 - is_own, numbered(values))).by_group()[0]


def test_in_one_pile_ranks_are_mann_and_whitneys():
    values = np.random.default_rng(0).integers(0, 9, 60) + (np.arange(60) < 25)
    found = ranked(values, np.zeros(60, int), np.arange(60) < 25)
    theirs = mannwhitneyu(values[:25], values[25:], False, "greater", method="asymptotic")
    assert (found.is_larger, found.p) == (True, pytest.approx(theirs.pvalue))


def test_what_the_piles_explain_is_no_difference_in_size():
    strata = np.repeat([0, 1], 40)
    values, is_own = strata * 100 + np.arange(80) % 2, np.arange(80) % 40 < 4 + 32 * strata
    assert ranked(values, strata, is_own).p > 0.4 > 0.001 > ranked(values, 0 * strata, is_own).p


def test_without_shuffles_q_is_benjamini_and_hochbergs():
    assert false_discovery_rates([0.04, 0.001, 0.03], 5) == pytest.approx([0.2 / 3, 0.005, 0.2 / 3])


def test_with_shuffles_q_pays_only_for_the_accidents_that_they_give():
    real, shuffled = [1e-4] * 10 + [0.3], [np.array([1e-5] * 9), np.full(SHUFFLES * 11, 0.2)]
    assert false_discovery_rates(real, 10**6, shuffled) == pytest.approx([0.013] * 10 + [1])
    repeated = false_discovery_rates(real, 10**6, shuffled, [True] + [False] * 10)
    assert repeated[0] == pytest.approx(0.13)


def test_beating_every_shuffle_is_not_certainty():
    assert false_discovery_rates([1e-5], 10**6, []) == [0.01]
    assert false_discovery_rates([1e-15], 10**6, []) == [pytest.approx(1e-9)]


@given(st.lists(st.floats(1e-9, 1), min_size=1, max_size=8), st.lists(st.floats(1e-9, 1)))
def test_q_follows_p_and_is_never_bolder(real, shuffled):
    found = sorted(zip(real, false_discovery_rates(real, 100, [np.array(shuffled)]), strict=True))
    assert all(p <= q <= 1 for p, q in found)
    assert [q for _, q in found] == sorted(q for _, q in found)
