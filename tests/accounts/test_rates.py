import random
from fractions import Fraction

from kb.analysis.accounts.conversions import find_conversions
from kb.analysis.accounts.rates import rate_constraints
from kb.analysis.accounts.ratios import find_ratios
from kb.analysis.accounts.runs import find_run_rates
from kb.analysis.numerals.notation import spell, write
from tests.parts import accounts_of, tablet


def line(sign, value, system):
    return f"{sign} , {spell(write(Fraction(value), system))}"


def rations(between=""):
    """Twelve tablets give 3/5 for each of two groups; forty give grain at no rate."""
    chance, texts = random.Random(0), []
    for number in range(52):
        first, second = chance.randint(7, 30), chance.randint(1, 9)
        grain = 3 * (first + second) if number < 12 else chance.randint(20, 130)
        lines = line(f"M{800 + number}", first, "S") + between, line("M701", second, "S")
        texts.append(tablet(number + 1, *lines, line("M700", Fraction(grain, 5), "C")))
    return accounts_of(*texts)


def test_a_rate_over_runs_is_found_whatever_is_counted():
    [rate] = [each for each in find_run_rates(rations()) if each.supported]
    assert (rate.id, len(rate.tablets)) == ("run:M700:3/5", 12)
    said = {each.amount.id: each.systems for each in rate_constraints([rate])}
    assert (said["X000001:3:num"], said["X000001:4:num"]) == (("B", "D", "S"), ("C",))


def test_a_run_does_not_cross_lost_lines():
    assert not any(each.supported for each in find_run_rates(rations("\n$ n lines broken")))


def test_one_pair_of_amounts_repeated_is_no_rate():
    texts = (tablet(n, "M701 , 7(N01)", "M700 , 1(N39B)") for n in range(1, 20))
    assert find_run_rates(accounts_of(*texts)) == []


def goods(number, counts, total):
    lines = (line(sign, count, "S") for sign, count in counts.items())
    return tablet(number, *lines, reverse=[line("M700", total, "C")])


def test_contents_are_solved_across_tablets_and_carried_to_the_next():
    others = [goods(100 + n, {}, Fraction(2 * n + 1, 120)) for n in range(150)]
    jars = [goods(n, {"M701": n}, Fraction(n, 15)) for n in (4, 7, 9, 11)]
    mixed = goods(20, {"M701": 3, "M702": 8}, Fraction(3, 15) + Fraction(8, 60))
    rates = find_conversions(accounts_of(*others, *jars, mixed))
    assert [(each.id, each.supported) for each in rates] == [
        ("conversion:M701:1/15", True),
        ("conversion:M702:1/60", False),
    ]
    assert rates[1].places[0].equation == "1/3 for 8, with 0.2 besides"


def test_the_real_rates(accounts):
    half, other = [each for each in find_run_rates(accounts) if each.supported]
    assert (half.id, other.id) == ("run:M288:1/2", "run:M288:2/5")
    assert ("P008185", "11 for 11 + 11") in {(each.tablet, each.equation) for each in half.places}
    best = find_conversions(accounts)[0]
    assert (best.id, best.tablets) == ("conversion:M263~a:1/15", {"P008987", "P009028"})
    assert not best.supported


def test_a_marginal_total_shows_what_a_vessel_holds(accounts):
    rates = {each.id: each for each in find_conversions(accounts)}
    assert rates["conversion:M036+1(N30D):1/60"].tablets == {"P008999"}


def test_no_pair_breaks_a_ratio_where_its_run_of_lines_bears_it_out(accounts):
    held = {place.volume.id for rate in find_run_rates(accounts) for place in rate.places}
    [ratio] = [each for each in find_ratios(accounts) if each.id == "M056~f:M288:5/2"]
    assert "P008761:8:num" in held
    assert held.isdisjoint(pair.per.id for pair in ratio.exceptions)
