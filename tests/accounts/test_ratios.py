import pytest

from kb.accounts.ratios import find_ratios
from kb.accounts.suspects import broken_ratios
from kb.significance import false_discovery_rates
from tests.parts import accounts_of, tablet


def test_benjamini_hochberg():
    assert false_discovery_rates([0.04, 0.001, 0.03], 5) == pytest.approx([0.2 / 3, 0.005, 0.2 / 3])


def test_the_papers_ratios_and_its_slip_are_found_unprompted(accounts):
    ratios = find_ratios(accounts)
    assert {"M056~f:M288:5/2", "M288:M376:4"} <= {each.id for each in ratios[:10] if each.q <= 0.05}
    suggestions = {each.about[0]: each.suggestion for each in broken_ratios(ratios)}
    assert suggestions["P008791:7:num"] == "8(N14) 3(N01) 1(N39B)"


def test_nothing_pairs_across_a_loss(accounts):
    pairs = {
        frozenset((pair.of.id, pair.per.id))
        for ratio in find_ratios(accounts)
        for pair in (*ratio.pairs, *ratio.exceptions)
    }
    assert {"P008860:5:num", "P008860:7:num"} not in pairs
    assert {"P009018:6:num", "P009018:9:num"} not in pairs, "its partner's amount is lost"
    assert {"P009018:20:num", "P009018:21:num"} in pairs, "a total goes with a total"


def test_a_ratio_of_one_tablet_does_not_emend_another(accounts):
    other = accounts_of(tablet(1, "M288 , 2(N01)", "M376 , 1(N01)"))
    [ratio] = [each for each in find_ratios([*accounts, *other]) if each.id == "M288:M376:4"]
    assert ratio.strong
    assert [pair.of.id for pair in ratio.exceptions] == ["X000001:2:num"]
    assert list(broken_ratios([ratio])) == []


def test_one_pair_of_amounts_repeated_is_no_ratio(accounts):
    repeated = {each.id: each.q for each in find_ratios(accounts) if each.distinct_pairs == 1}
    assert {"M297:M002~b:3", "M288:M367~i:2"} <= repeated.keys()
    assert set(repeated.values()) == {1}
