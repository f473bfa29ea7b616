"""Totals in grain of counted goods, solved across tablets for what one of each holds."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from scipy.special import pdtrc

from kb.accounts.account import Account, Amount
from kb.accounts.ceilings import Ceiling, ceiling_of
from kb.accounts.rates import Rate, RatePlace, corrected, count_of
from kb.numerals.readings import exact, exact_units
from kb.numerals.systems import UNITS_PER_N01, VOLUME


class _Equation(NamedTuple):
    """total = volumes + the sum of each good's count times its content."""

    tablet: str
    total: Amount
    volumes: int  # units
    goods: Mapping[str, list[Amount]]


def find_conversions(accounts: Sequence[Account]) -> list[Rate]:
    """Every content that closes some tablet. One tablet always gives a content, and proves none."""
    ceilings = [(each, ceiling) for each in accounts if (ceiling := ceiling_of(each))]
    totals = Counter(total.units[VOLUME] for _, ceiling in ceilings for total in ceiling.totals)
    equations = [
        equation
        for account, ceiling in ceilings
        if account.is_whole
        for equation in _equations(account, ceiling)
    ]
    alone = _solved(equations, {}, totals)
    known = {rate.sign: rate.value for rate in reversed(alone) if rate.supported}
    return _solved(equations, known, totals)


def _equations(account: Account, ceiling: Ceiling) -> Iterator[_Equation]:
    entries = [each for each in account.amounts if each.entry.surface == "obverse"]
    entries = [each for each in entries if not each.numeral.modifier]
    if not all(each.is_witness for each in entries):
        return
    for total in (each for each in ceiling.totals if each.is_witness):
        elsewhere = {each.numeral.counts for each in ceiling.totals} - {total.numeral.counts, None}
        own = [each for each in entries if each.numeral.counts not in elsewhere]
        counts = [each for each in own if count_of(each)]
        volumes = sum(each.units[VOLUME] for each in own if each.measure == "volume")
        as_volumes = volumes + sum(each.units.get(VOLUME, ceiling.units) for each in counts)
        if as_volumes > total.units[VOLUME] and (goods := _goods(counts)):
            # Beside a second total, the volumes may be under either.
            for under_it in {volumes, 0} if len(ceiling.totals) > 1 else {volumes}:
                yield _Equation(account.id, total, under_it, goods)


def _goods(counts: list[Amount]) -> dict[str, list[Amount]]:
    """By object. A lone line among many of one good is taken to leave that good unwritten."""
    lines = Counter(each.numeral.counts for each in counts)
    main, most = max(lines.items(), key=lambda item: item[1], default=(None, 0))
    if main and most >= 3 * (len(counts) - most):
        return {main: counts}
    goods = defaultdict(list)
    for each in counts:
        if each.numeral.counts is None:
            return {}
        goods[each.numeral.counts].append(each)
    return goods


def _number(counts: list[Amount]) -> Fraction:
    return Fraction(sum(count_of(each) or 0 for each in counts), UNITS_PER_N01)


def _solved(
    equations: list[_Equation], known: Mapping[str, Fraction], totals: Counter[int]
) -> list[Rate]:
    """Solve each equation for any good that is its only unknown."""
    by_sign: dict[str, list[tuple[_Equation, Fraction]]] = defaultdict(list)
    for equation in equations:
        for sign in equation.goods:
            others = {key: counts for key, counts in equation.goods.items() if key != sign}
            if others.keys() <= known.keys():
                held = sum(_number(counts) * known[key] for key, counts in others.items())
                by_sign[sign].append((equation, equation.volumes + Fraction(held) * UNITS_PER_N01))
    rates = [rate for sign, tried in by_sign.items() for rate in _contents(sign, tried, totals)]
    repeated = sum(len({each.tablet for each, _ in tried}) > 1 for tried in by_sign.values())
    proofs = corrected([rate for rate in rates if rate.q < 1], repeated)
    return [*proofs, *sorted((rate for rate in rates if rate.q == 1), key=lambda rate: rate.id)]


def _contents(
    sign: str, tried: list[tuple[_Equation, Fraction]], totals: Counter[int]
) -> Iterator[Rate]:
    """`tried` has each equation with the units of its total that are already accounted for."""
    by_value: dict[Fraction, list[RatePlace]] = defaultdict(list)
    for equation, rest in tried:
        total, counts = equation.total.units[VOLUME], equation.goods[sign]
        content = (total - rest) / _number(counts)
        if content > 0 and content.denominator == 1:  # a content that scribes could write
            value = content / UNITS_PER_N01
            besides = f", with {exact(rest / UNITS_PER_N01)} besides" if rest else ""
            text = f"{exact_units(total)} for {exact(_number(counts))}{besides}"
            chance = totals[total] / totals.total()
            by_value[value].append(
                RatePlace(equation.tablet, equation.total, tuple(counts), value, text, chance)
            )
    tablets = len({equation.tablet for equation, _ in tried})
    for value, places in by_value.items():
        wanted = (rest + _number(each.goods[sign]) * value * UNITS_PER_N01 for each, rest in tried)
        expected = sum(totals[int(units)] for units in wanted) / totals.total()
        # The first tablet only proposes the content; any of those tried could have done so.
        confirming = len({each.volume.units[VOLUME] for each in places}) - 1
        p = min(1.0, float(pdtrc(confirming - 1, expected)) * len(by_value)) if confirming else 1.0
        yield Rate("conversion", sign, value, tuple(places), tablets, p)
