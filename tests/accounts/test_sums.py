from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kb.analysis.accounts.misses import misses
from kb.analysis.accounts.subsets import find_subset, subset_totals
from kb.analysis.accounts.sums import find_sums
from kb.evaluation.controls import like_size_controls
from kb.evaluation.counted_claims import as_the_paper_reads, papers_subset_sums
from kb.evaluation.shuffling import shuffle_numerals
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
        ([", 1(N39B)", ", 8(N01)", ", 2(N39B)"], [", 3(N39B)"], [("volumes", "C", 2)]),
        ([", 1(N01)", ", 5(N01)", ", 2(N01)"], [", 3(N01)"], [("subset", "BCDS", 2)]),
        ([", 1(N01)", ", 2(N01) [...]"], [", 3(N01)"], []),
        ([", 1(N01)", ", 2(N01@b)"], [", 3(N01)"], [("mixed", "BC", 2)]),
        ([", 1(N01)", ", 2(N01)"], [", 3(N01@c)"], [("mixed", "C", 2)]),
        ([", 1(N01)", ", 2(N01)", ", 1(N01@b)"], [", 3(N01)"], [("full", "BCDS", 2)]),
        ([", 2(N01)", ", 2(N01)", ", 2(N01)"], [", 5(N01)", ", 1(N01)"], [("together", "BCDS", 3)]),
        (
            ["M800 , 1(N01)", "M701 , 4(N01)", "M801 , 2(N01)"],
            ["M700 , 3(N01)", "M701 , 4(N01)"],
            [("rest", "BCDS", 2), ("object", "BCDS", 1)],
        ),
        (["|M700+1(N39B)| , 2(N01)", ", 1(N24)"], [", 2(N39B) 1(N24)"], [("contents", "C", 2)]),
        # Counts are not left out of a total that may itself be a count.
        ([", 1(N14)", ", 8(N01)", ", 4(N01)", ", 2(N01)"], [", 2(N14)"], [("subset", "BDS", 3)]),
        (
            ["M700 , 1(N39B)", "M800 , 2(N01)", "M700 , 2(N39B)"],
            ["x , 3(N39B)", "M700 , 3(N39B)"],
            [("object", "C", 2)],
        ),
    ],
)
def test_kinds_of_sum(obverse, reverse, expected):
    sums = find_sums(accounts_of(tablet(1, *obverse, reverse=reverse)))
    assert [(each.kind, "".join(each.systems), len(each.terms)) for each in sums] == expected
    assert not any(each.accepted for each in sums), "so small a total fits too often by chance"


@pytest.mark.parametrize(
    ("obverse", "skips"),
    [
        (["M700 , 1(N01)", "M700 , [...]", "M700 , 2(N01)"], "X000001:3"),
        (["M700 , 1(N01)", "M700 , 1(N02)", "M700 , 2(N01)"], "X000001:3"),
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


def test_small_totals_are_evidence_together_and_not_alone():
    lines = [f"M70{kind} , {kind}(N01)" for _ in range(2) for kind in (1, 2, 3, 4)]
    totals = [f"M70{kind} , {2 * kind}(N01)" for kind in (1, 2, 3, 4)]
    together = find_sums(accounts_of(tablet(1, *lines, reverse=totals)))
    assert [each.accepted for each in together] == [True] * 4
    assert all(each.chance < 0.05 < each.chance_alone for each in together)
    assert not any(
        each.accepted for each in find_sums(accounts_of(tablet(1, *lines, reverse=totals[:1])))
    )


def test_chance_comes_from_totals_of_like_size():
    def chance(*totals):
        others = (tablet(n, ", 1(N01)", reverse=[f", {each}"]) for n, each in enumerate(totals, 2))
        own = tablet(1, ", 1(N14)", ", 1(N14)", reverse=[", 2(N14)"])
        return find_sums(accounts_of(own, *others))[0].chance

    assert chance(*["1(N01)", "5(N34)"] * 20) == chance()
    assert chance(*["2(N14)"] * 20) > chance() > chance(*["3(N14)"] * 20)


def test_a_subset_is_never_evidence():
    lines = (", 7(N23) 1(N01)", ", 1(N23)", ", 2(N23) 3(N14)")
    [found] = find_sums(accounts_of(tablet(1, *lines, reverse=[", 9(N23) 3(N14) 1(N01)"])))
    assert (found.kind, found._replace(chance=0).accepted) == ("subset", False)


@pytest.fixture(scope="module")
def real(accounts):
    return {each.total.id: each for each in find_sums(accounts)}


@pytest.mark.parametrize(
    ("total", "kind", "equation"),
    [
        ("P008310:46:num", "object", " + ".join("1" * 12) + " = 12 in B"),
        ("P008310:48:num", "object", "1 + 1 + 1 = 3 in B"),
        ("P008310:49:num", "object", "1 + 2 + 1 + 1 + 1 + 1 + 1 + 1 = 9 in B"),
        ("P008844:12:num", "rest", "1456 + 973 + 102 = 2531 in D"),
        ("P008844:13:num", "object", "728 + 486.5 + 51 = 1265.5 in C"),
        ("P009525:14:num", "mixed", "2 + 4.7 + 1/30 + 2/3 + 7.8 + 1.95 + 0.4 = 17.55 in C"),
        ("P008617:20:num", "mixed", "2 + 2 + 2 + 2 + 4 + 2 + 2 + 1 + 2 + 2 + 2 + 4 = 27 in C"),
        ("P008035:15:num", "together", "24 + 18 + 5 + 9 + 9 + 20 + 35 = 85 + 35 in C"),
        ("P009219:12:num", "volumes", "7/30 + 7/30 + 7/30 = 0.7 in C"),
        ("P008999:17:num:2", "contents", "10 \u00d7 1/60 + 10 \u00d7 1/60 = 1/3 in C"),
        ("P009041:21:num", "object", "0.2 + 0.4 + 0.4 + 0.2 = 1.2 in C"),
    ],
)
def test_real_sums_by_each_rule(total, kind, equation, real):
    found = real[total]
    assert (found.kind, found.equation(found.systems[0]), found.accepted) == (kind, equation, True)


def test_a_list_of_workers_is_not_made_into_volumes(real, real_results):
    assert not real["P008739:16:num"].accepted
    said = real_results.arithmetic.all_constraints()
    assert [each for each in said if each.amount.tablet == "P008739"] == []


def test_a_whole_tablet_that_does_not_close_says_by_how_much(accounts, real):
    found = misses(accounts, list(real.values()))
    assert found["P008004:16:num"][0] == (
        "The 8 amounts above it make 49 in B, D or S (27 too much), or 37 in C (23 too much)."
    )
    assert found["P008164:15:num"] == [
        "No system reads P008164:12, so the sums that need it cannot be made."
    ]
    assert not {"P008014:18:num", "P008035:16:num", "P008185:37:num"} & found.keys()


def test_far_more_whole_tablets_close_than_with_totals_of_like_size(accounts):
    closing = like_size_controls(accounts, seeds=3)[0]
    assert "151 whole" in closing["with_totals_swapped"]
    assert closing["as_written"] >= 68
    assert closing["shuffled_mean"] <= 12
