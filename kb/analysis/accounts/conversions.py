"""Totals in grain of counted goods, solved across tablets for what one of each holds."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from operator import eq
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Amount, as_a_count
from kb.analysis.accounts.ceilings import Ceiling, ceiling_of
from kb.analysis.accounts.pairing import IsSign
from kb.analysis.accounts.proportions import Pairing, Pool, Series, quantities_of, search
from kb.analysis.accounts.rates import Rate, surest_first
from kb.analysis.numerals.readings import exact_units
from kb.analysis.numerals.systems import UNITS_PER_N01, VOLUME


class _Equation(NamedTuple):
    """total = volumes + the sum of each good's count times its content."""

    total: Amount
    volumes: int  # units
    goods: Mapping[str, list[Amount]]


class Conversions:
    """A good is solved for where it is the only one whose content is not yet known."""

    def __init__(self, accounts: Sequence[Account]) -> None:
        ceilings = [(each, ceiling) for each in accounts for ceiling in _ceilings(each)]
        totals = (total for _, ceiling in ceilings for total in ceiling.totals)
        self._pool = Pool((each.tablet, quantities_of(each, "volume")) for each in totals)
        self._equations = [
            equation
            for account, ceiling in ceilings
            if account.is_whole
            for equation in _equations(account, ceiling)
        ]
        self._known: dict[str, Fraction] = {}
        self._known = {rate.sign: rate.value for rate in reversed(self.rates()) if rate.supported}

    def rates(self) -> list[Rate]:
        """Every content that closes some tablet. One tablet always gives one, and proves none."""
        signs = sorted({sign for each in self._equations for sign in each.goods})
        tried = {sign: self.series(partial(eq, sign)) for sign in signs}
        # Scribes could write no content that is not in whole units.
        found = search(tried, 1, lambda each: (each.value * UNITS_PER_N01).denominator == 1)
        return surest_first(Rate.of("conversion", sign, each, _in_words) for sign, each in found)

    def series(self, is_sign: IsSign) -> Series:
        """A tablet's equations are other ways to read it, so one of them is enough."""
        pairings = []
        for total, volumes, goods in self._equations:
            counts = tuple(each for sign in goods if is_sign(sign) for each in goods[sign])
            others = [sign for sign in goods if not is_sign(sign)]
            if counts and self._known.keys() >= set(others):
                rest = volumes + int(sum(_units(goods[s]) * self._known[s] for s in others))
                bases = (("count", _units(counts)),)
                pairings.append(Pairing(total, counts, quantities_of(total, "volume"), bases, rest))
        return Series(pairings, self._pool, share=0)


def find_conversions(accounts: Sequence[Account]) -> list[Rate]:
    return Conversions(accounts).rates()


def _ceilings(account: Account) -> Iterator[Ceiling]:
    """That of its plain amounts, and that of each marginal system."""
    for modifier in sorted({each.numeral.modifier for each in account.amounts}):
        if ceiling := ceiling_of(account, modifier):
            yield ceiling


def _is_written_whole(amount: Amount) -> bool:
    return amount.is_exact and not amount.numeral.restored


def _equations(account: Account, ceiling: Ceiling) -> Iterator[_Equation]:
    modifier = ceiling.totals[0].numeral.modifier
    entries = [each for each in account.amounts if each.entry.surface == "obverse"]
    entries = [each for each in entries if each.numeral.modifier == modifier]
    if not all(map(_is_written_whole, entries)):
        return
    for total in filter(_is_written_whole, ceiling.totals):
        elsewhere = {each.numeral.counts for each in ceiling.totals} - {total.numeral.counts, None}
        own = [each for each in entries if each.numeral.counts not in elsewhere]
        counts = [each for each in own if as_a_count(each)]
        volumes = sum(each.units[VOLUME] for each in own if each.measure == "volume")
        as_volumes = volumes + sum(each.units.get(VOLUME, ceiling.units) for each in counts)
        if as_volumes > total.units[VOLUME] and (goods := _goods(counts)):
            # Beside a second total, the volumes may be under either.
            for under_it in {volumes, 0} if len(ceiling.totals) > 1 else {volumes}:
                yield _Equation(total, under_it, goods)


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


def _units(counts: Sequence[Amount]) -> int:
    return sum(as_a_count(each) or 0 for each in counts)


def _in_words(pairing: Pairing) -> str:
    total, counts = (exact_units(units) for [(_, units)] in (pairing.readings, pairing.bases))
    besides = f", with {exact_units(pairing.rest)} besides" if pairing.rest else ""
    return f"{total} for {counts}{besides}"
