from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kb.accounts.shuffling import shuffle_numerals
from kb.accounts.subsets import find_subset, subset_totals
from kb.accounts.sums import find_sums
from kb.evaluation.counted_claims import as_the_paper_reads, papers_subset_sums
from tests.parts import accounts_of, tablet


@given(st.lists(st.integers(1, 60), max_size=9), st.integers(1, 200), st.integers(1, 5))
def test_subset_sums_against_brute_force(terms, total, scale):
    terms = [term * scale for term in terms]
    exists = any(sum(some) == total for n in range(10) for some in combinations(terms, n))
    found = find_subset(terms, total)
    assert subset_totals(terms)(total) == exists == (found is not None)
    if found:
        assert sum(terms[index] for index in set(found)) == total


def test_a_long_tablet_is_no_explosion():
    assert find_subset([2 * n for n in range(1, 500)], 70_001) is None


@pytest.mark.parametrize(
    ("obverse", "reverse", "expected"),
    [
        (["M700 , 4(N01)", "M701 , 3(N01)"], [", 1(N14) 1(N01)"], [("full", "C", 2)]),
        (["M700 , 5(N01)", "M701 , 5(N01)"], [", 1(N14)"], [("full", "BDS", 2)]),
        (
            ["M700 , 1(N01)", "M701 , 5(N01)", "M700 , 2(N01)"],
            ["M700 , 3(N01)"],
            [("object", "BCDS", 2)],
        ),
        (
            ["M700 , 1(N01)", "M800 , 2(N01)", "M701 , 4(N01)", "M801 , 4(N01)"],
            ["M700 , 3(N01)", "M701 , 8(N01)", "M702 ,"],
            [("implicit", "BCDS", 2), ("implicit", "BDS", 2)],
        ),
        ([", 1(N39B)", ", 8(N01)", ", 2(N39B)"], [", 3(N39B)"], [("system", "C", 2)]),
        ([", 1(N01)", ", 5(N01)", ", 2(N01)"], [", 3(N01)"], [("subset", "BCDS", 2)]),
        ([", 1(N01)", ", 2(N01) [...]"], [", 3(N01)"], []),
        ([", 1(N01)", ", 2(N01@b)"], [", 3(N01)"], []),
    ],
)
def test_kinds_of_sum(obverse, reverse, expected):
    sums = find_sums(accounts_of(tablet(1, *obverse, reverse=reverse)))
    assert [(each.kind, "".join(each.systems), len(each.terms)) for each in sums] == expected
    assert not any(each.accepted for each in sums), "one tablet cannot show that it beats chance"


@pytest.mark.parametrize(
    ("obverse", "skips"),
    [
        (["M700 , 1(N01)", "M700 , [...]", "M700 , 2(N01)"], "X000001:3"),
        (["M700 , 1(N01)", "M700 , 2(N01)", "x , 1(N01) [...]"], "X000001:4"),
        (["M700 , 1(N01)\n$ n lines broken", "M700 , 2(N01)"], "X000001:4"),
        (["M700 , 1(N01)", "M700 , 2(N01)\n$ rest broken"], "X000001:6"),
        (["M700 , 1(N01)", "M701 , 5(N01)", "M701 , [...]", "M700 , 2(N01)"], None),
        (["[...] ,", "M700 , 1(N01)\n$ blank space", "M700 , 2(N01)"], None),
    ],
)
def test_a_sum_that_skips_a_lost_amount_is_no_evidence(obverse, skips):
    [found] = find_sums(accounts_of(tablet(1, *obverse, reverse=["M700 , 3(N01)"])))
    assert (found.skips, found._replace(chance=0).accepted) == (skips, not skips)


def test_the_papers_rule(accounts):
    assert papers_subset_sums(list(map(as_the_paper_reads, accounts))) == (425, 151, 53)


def test_known_sums_are_accepted_and_shuffled_ones_are_not(accounts):
    accepted = {each.total.id: each for each in find_sums(accounts) if each.accepted}
    for total, systems, value in [
        ("P008014:18:num", "C", 25.6),
        ("P008173:13:num", "S", 7.5),
        ("P008179:14:num", "D", 1412),
        ("P008243:15:num", "D", 591),
        ("P008012:16:num", "BDS", 65),
        ("P009371:13:num", "D", 13_600),
    ]:
        assert "".join(accepted[total].systems) == systems
        assert accepted[total].total.units[systems[0]] == value * 120
    assert "P008713:13:num" not in accepted
    shuffled = [find_sums(shuffle_numerals(accounts, seed)) for seed in range(5)]
    assert sum(each.accepted for sums in shuffled for each in sums) / 5 <= 0.05 * len(accepted)
