"""Invented tablets, read by what the synthetic sample teaches: M700 is a volume, M720 a count."""

from collections import Counter
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kb.analysis.chance.intervals import Doubtful, Draws
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.numerals.systems import UNITS_PER_N01
from kb.analysis.results import Results
from kb.analysis.totals.adding import UNKNOWN, added_up, by_holder, shares_by_row
from kb.analysis.totals.counting import with_lost_entries
from kb.analysis.totals.terms import Counted, Guess, Term, Value
from kb.common.settings import Settings
from kb.evaluation.coverage import coverage_scores
from kb.evaluation.held_out import sample_accounts
from tests.parts import accounts_of, tablet

GRAIN = ("M801 M700 , 2(N01) 1(N39B)", "M802 M700 , 1(N01) 2(N39B)")
LOST = "M803 M700 , [...]"
HERD = ("M801 M720 , 1(N23)", "M801 M721 , 2(N23)", "M802 M720 , [...]")
CASES = {
    "a total that closes": (GRAIN, ["M700 , 3(N01) 3(N39B)"], {"M700 volume": 3.6}),
    "one that misses, with nothing lost": (GRAIN, ["M700 , 5(N01) 1(N39B)"], {"M700 volume": 3.6}),
    "a lost entry": ((*GRAIN, LOST), ["M700 , 5(N01) 1(N39B)"], {"M700 volume": 5.2}),
    "a lost entry and no total": ((*GRAIN, LOST), [], {"M700 volume": 3.6}),
    "a total below its entries": ((*GRAIN, LOST), ["M700 , 1(N39B)"], {"M700 volume": 3.6}),
    "all entries lost": ([LOST], ["M700 , 5(N01) 1(N39B)"], {"M700 volume": 5.2}),
    "a subtotal too": (
        (*GRAIN, LOST),
        ["M700 , 4(N01) 1(N39B)", "M700 , 1(N14) 1(N39B)"],
        {"M700 volume": 6.2},
    ),
    "a total of a wider class": (
        ("M801 M702 , 2(N01) 1(N39B)", LOST),
        ["M700 , 5(N01) 1(N39B)"],
        {"M702 volume": 2.2, "M700 volume": 3},
    ),
    "a total for each goods": (
        HERD,
        ["M720 , 3(N23)", "M721 , 4(N23)"],
        {"M720 count": 300, "M721 count": 400},
    ),
    "a grand total over those": (
        HERD,
        ["M720 , 3(N23)", "M721 , 4(N23)", "M722 , 7(N23)"],
        {"M720 count": 300, "M721 count": 400},
    ),
    "units apart": (
        (GRAIN[0], "M802 M700 , 1(N39B@b)", "M803 M720 , 1(N23)"),
        [],
        {"M700 volume": 2.2, "M700 volume C@b": 0.2, "M720 count": 100},
    ),
}
EDGED = tablet(800, *GRAIN) + "@top\n1. M700 , 1(N39B)\n"


@cache
def records():
    invented, _ = sample_accounts(400)
    cases = enumerate(CASES.values(), 801)
    texts = [EDGED, *(tablet(n, *lines, reverse=totals) for n, (lines, totals, _) in cases)]
    return Results(FittedCorpus([*invented, *accounts_of(*texts)], Settings())).records


def decided(number):
    rows = shares_by_row({"X": records()[f"X{number:06}"].counted})
    return {
        f"{row.goods} {row.unit}": added_up(shares, Draws()).decided / UNITS_PER_N01
        for row, shares in rows.items()
    }


@pytest.mark.parametrize(("number", "case"), list(enumerate(CASES, 801)))
def test_each_amount_counts_once(number, case):
    assert decided(number) == pytest.approx(CASES[case][2])


def test_an_edge_stays_out_and_a_loss_makes_a_tablet_incomplete():
    assert decided(800) == pytest.approx({"M700 volume": 3.6})
    incomplete = [records()[f"X{number:06}"].counted.is_incomplete for number in (801, 802, 803)]
    assert incomplete == [False, False, True]


def test_an_interval_draws_a_tablet_together_and_tablets_apart():
    def interval(tablets):
        return Draws().interval([Doubtful(each, 1, (0, 0.5), (0, 1)) for each in tablets])

    assert interval(["X1"] * 100) == (0, 100)
    assert interval([f"X{number}" for number in range(100)]) == pytest.approx((42, 58), abs=2)


@st.composite
def terms(draw, name):
    p_count, p_goods = (draw(st.sampled_from([0.55, 0.7, 0.9, 1])) for _ in range(2))
    first, second = draw(st.permutations(["count", "volume"]))
    values = [Value(first, draw(st.integers(1, 40)), p_count)]
    if p_count < 1:
        values.append(Value(second, draw(st.integers(1, 40)), 1 - p_count))
    goods = draw(st.sampled_from([(), (Guess("M720", p_goods),), (Guess("M721", p_goods),)]))
    holder = draw(st.sampled_from([None, Guess("M801", 0.6), Guess("M801", 0.9)]))
    return Term(name, tuple(values), goods, holder)


def some_terms(name, most):
    sizes = st.integers(1, most)
    return sizes.flatmap(lambda size: st.tuples(*(terms(f"{name}{n}") for n in range(size))))


@given(some_terms("entry", 6), some_terms("total", 1))
def test_entries_that_fit_under_a_total_never_add_to_it(entries, totals):
    [total] = totals
    before, after = (
        sum(term.value.units for term in own if term.value.unit == total.value.unit)
        for own in (entries, with_lost_entries(entries, totals, is_a_total_lost=False))
    )
    assert before <= after <= total.value.units or before > total.value.units


@given(some_terms("entry", 8))
def test_no_decided_value_drops_out_however_the_rows_are_divided(own):
    expected = Counter()
    for term in (each for each in own if each.has_decided_value):
        expected[term.decided_goods or UNKNOWN, term.value.unit] += term.value.units
    tablets = {"X1": Counted(list(own), False)}
    for rows in (shares_by_row(tablets), shares_by_row(tablets, by_holder)):
        found = Counter()
        for row, shares in rows.items():
            figures = added_up(shares, Draws())
            assert figures.low <= figures.estimate <= figures.high
            found[row.goods, row.unit] += figures.decided
        assert +found == expected


@pytest.mark.slow
def test_the_intervals_cover_the_truth_of_invented_corpora():
    [overall, *_] = coverage_scores()
    assert overall["selections"] >= 200
    assert 0.85 <= overall["covered"] <= 0.98
