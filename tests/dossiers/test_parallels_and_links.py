from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.dossiers.links import carried_runs, carried_totals
from kb.analysis.dossiers.parallels import parallels
from tests.parts import accounts_of, tablet

LONG = "7(N14) 5(N01) 4(N39B) 1(N24) 1(N30C)"
RUN = ("M288 , 7(N14) 1(N39B)", "M346 , 4(N14) 3(N01)", "M297 , 3(N39B) 1(N30D)", "M376 , 9(N01)")


def test_the_tablets_most_like_one_of_m056f_and_m288(accounts, real_results):
    objects = {each.id: {a.numeral.counts for a in each.amounts} for each in accounts}
    found = [each for each in real_results.dossiers.parallels if each.tablet == "P008791"]
    assert all("M056~f" in objects[each.other] for each in found)
    assert sum("M056~f then M288" in each.shared for each in found) >= 6
    assert [each.score for each in found] == sorted((each.score for each in found), reverse=True)


def test_order_counts_and_scraps_are_not_twins():
    signs = [f"M7{number:02} , 1(N01)" for number in range(8)]
    others = (tablet(n, "M157 , 1(N01)") for n in range(10, 60))
    accounts = accounts_of(tablet(1, *signs), tablet(2, *signs[::-1]), tablet(3, *signs), *others)
    found = list(parallels(accounts, Arithmetic()))
    assert [each.other for each in found if each.tablet == "X000001"] == ["X000003", "X000002"]
    assert {each.tablet for each in found} == {"X000001", "X000002", "X000003"}


def test_a_planted_total_and_run_are_the_surest_links(accounts):
    planted = accounts + accounts_of(
        tablet(1, "M288 , 1(N01)", reverse=[f"M288 , {LONG}"]),
        tablet(2, f"M288 , {LONG}", "M001 , 1(N01)", *RUN),
        tablet(3, *RUN),
    )
    total, run = (
        min(find(planted), key=lambda x: x.chance) for find in (carried_totals, carried_runs)
    )
    assert (total.source, total.target) == ("X000001:4:num", "X000002:2:num")
    assert (run.source, run.target, run.entries) == ("X000003:2:num", "X000002:4:num", 4)
    assert run.q < 0.05


def test_the_herd_that_is_listed_twice(real_results):
    best = min(real_results.dossiers.links, key=lambda each: each.chance)
    assert (best.source, best.target, best.entries) == ("P008389:6:num", "P008294:30:num", 7)


def test_restored_lines_link_nothing(accounts):
    restored = (f"[{line}]" for line in RUN)
    planted = accounts + accounts_of(
        tablet(1, *restored, reverse=[f"M288 , [{LONG}]"]), tablet(2, *RUN, f"M288 , {LONG}")
    )
    links = [*carried_totals(planted), *carried_runs(planted)]
    assert [each for each in links if each.source.startswith("X")] == []
