import pytest

from kb.accounts.ratios import find_ratios
from kb.accounts.significance import false_discovery_rates
from kb.accounts.suspects import broken_ratios


def test_benjamini_hochberg():
    assert false_discovery_rates([0.04, 0.001, 0.03], 5) == pytest.approx([0.2 / 3, 0.005, 0.2 / 3])


def test_the_papers_ratios_and_its_slip_are_found_unprompted(accounts):
    ratios = find_ratios(accounts)
    assert {"M056~f:M288:5/2", "M288:M376:4", "M288:M367~i:2"} <= {
        each.id for each in ratios[:10] if each.q <= 0.05
    }
    suggestions = {each.about[0]: each.suggestion for each in broken_ratios(ratios)}
    assert suggestions["P008791:7:num"] == "8(N14) 3(N01) 1(N39B)"
