from kb.analysis.accounts.ratios import find_ratios
from kb.analysis.accounts.suspects import broken_ratios
from tests.parts import accounts_of, tablet


def test_the_papers_ratios_and_its_slip_are_found_unprompted(accounts):
    ratios = find_ratios(accounts)
    assert (ratios[0].id, ratios[0].q < 1e-6) == ("M056~f:M288:5/2", True)
    assert "M288:M376:4" in {each.id for each in ratios[:5] if each.tested.beats_chance}
    suggestions = {each.about[0]: each.suggestion for each in broken_ratios(accounts, ratios)}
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
    assert list(broken_ratios([*accounts, *other], [ratio])) == []


def test_lists_that_give_everyone_the_same_make_no_ratio_of_one_to_one(accounts):
    def equal(*others):
        signs = ("M701", "M702", *others)
        texts = (tablet(n, *(f"{s} , {n}(N01)" for s in signs)) for n in range(1, 10))
        found = find_ratios([*accounts, *accounts_of(*texts)])
        return next(each for each in found if each.id == "M701:M702:1")

    assert equal().q < 0.05 < equal("M703", "M704").tested.p


def test_the_order_of_the_tablets_changes_no_figure(accounts):
    forwards, backwards = (find_ratios(each) for each in (accounts, accounts[::-1]))
    assert [(e.id, e.tested) for e in forwards] == [(e.id, e.tested) for e in backwards]


def test_one_pair_of_amounts_repeated_is_no_ratio(accounts):
    repeated = {each.id: each.q for each in find_ratios(accounts) if each.distinct_pairs == 1}
    assert {"M297:M002~b:3", "M288:M367~i:2"} <= repeated.keys()
    assert set(repeated.values()) == {1}
