"""A scribe counts vessels, and gives their total in grain. How much does one vessel hold?

Each such tablet is an equation. Here 9 of M730 come to 1.8 measures, so one holds a fifth:

>>> from kb.analysis.examples import account
>>> invented = account("M730 , 5(N01)", "M730 , 4(N01)", "@reverse", "M700 , 1(N01) 4(N39B)")
>>> [rate] = find_conversions([invented])
>>> rate.id, rate.places[0].equation
('conversion:M730:1/5', '1.8 for 9')

One tablet always gives some content, and proves none. It is supported only if it recurs:

>>> rate.supported
False

A tablet with two kinds of vessel has two unknowns. So we solve in two rounds: first the tablets
with one kind, and then also those whose other kinds the first round has supported.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from operator import eq
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Amount, as_a_count
from kb.analysis.accounts.ceilings import Ceiling, ceiling_of
from kb.analysis.accounts.pairing import IsSign
from kb.analysis.accounts.proportions import (
    Pairing,
    Pool,
    Proportion,
    Series,
    quantities_of,
    search,
)
from kb.analysis.accounts.rates import Rate, surest_first
from kb.analysis.numerals.readings import exact_units
from kb.analysis.numerals.systems import UNITS_PER_N01, VOLUME

Contents = Mapping[str, Fraction]  # by vessel, the volume that one holds

_LINES_FOR_EACH_STRAY = 3


class _Equation(NamedTuple):
    """total = volumes + the sum of each vessel's count times its content."""

    total: Amount
    volumes: int  # units
    counts: Mapping[str, list[Amount]]  # by vessel


class Conversions:
    def __init__(self, accounts: Sequence[Account]) -> None:
        self._equations: list[_Equation] = []
        totals: list[Amount] = []
        for account in accounts:
            for ceiling in _ceilings(account):
                totals += ceiling.totals
                if account.is_whole:
                    self._equations += _equations(account, ceiling)
        self._pool = Pool((total.tablet, quantities_of(total, "volume")) for total in totals)

        first_round = self._solved(known={})
        self._known: dict[str, Fraction] = {}
        for rate in first_round:
            if rate.supported:
                self._known.setdefault(rate.sign, rate.value)

    def rates(self) -> list[Rate]:
        """Every content that closes some tablet in the second round, the surest first."""
        return self._solved(self._known)

    def series(self, is_sign: IsSign) -> Series:
        return self._series(is_sign, self._known)

    def _solved(self, known: Contents) -> list[Rate]:
        vessels = sorted({vessel for equation in self._equations for vessel in equation.counts})
        tried = {vessel: self._series(partial(eq, vessel), known) for vessel in vessels}
        contents = search(tried, least=1, is_listed=_can_be_written)
        return surest_first(
            Rate.of("conversion", vessel, content, _in_words) for vessel, content in contents
        )

    def _series(self, is_sign: IsSign, known: Contents) -> Series:
        """From the equations in which that vessel is the only unknown."""
        pairings = []
        for total, volumes, counts in self._equations:
            wanted = tuple(count for vessel in filter(is_sign, counts) for count in counts[vessel])
            others = [vessel for vessel in counts if not is_sign(vessel)]
            if not wanted or any(vessel not in known for vessel in others):
                continue
            in_others = int(sum(_units(counts[vessel]) * known[vessel] for vessel in others))
            readings, bases = quantities_of(total, "volume"), (("count", _units(wanted)),)
            pairings.append(Pairing(total, wanted, readings, bases, rest=volumes + in_others))
        # A tablet's equations are other ways to read it, so one of them is enough.
        return Series(pairings, self._pool, share=0)


def find_conversions(accounts: Sequence[Account]) -> list[Rate]:
    return Conversions(accounts).rates()


def _can_be_written(content: Proportion) -> bool:
    return (content.value * UNITS_PER_N01).denominator == 1


def _ceilings(account: Account) -> Iterator[Ceiling]:
    """That of its plain amounts, and that of each marginal system."""
    for modifier in sorted({amount.numeral.modifier for amount in account.amounts}):
        if ceiling := ceiling_of(account, modifier):
            yield ceiling


def _is_written_whole(amount: Amount) -> bool:
    return amount.is_exact and not amount.numeral.restored


def _equations(account: Account, ceiling: Ceiling) -> Iterator[_Equation]:
    modifier = ceiling.totals[0].numeral.modifier
    entries = [
        amount
        for amount in account.amounts
        if amount.entry.surface == "obverse" and amount.numeral.modifier == modifier
    ]
    if not all(map(_is_written_whole, entries)):
        return
    totalled = {total.numeral.counts for total in ceiling.totals}
    for total in filter(_is_written_whole, ceiling.totals):
        totalled_elsewhere = totalled - {total.numeral.counts, None}
        terms = [amount for amount in entries if amount.numeral.counts not in totalled_elsewhere]
        counts = [term for term in terms if as_a_count(term)]
        volumes = sum(term.units[VOLUME] for term in terms if term.measure == "volume")

        # If the counts would fit under the total as volumes, that is the simpler reading.
        counts_as_volumes = sum(count.units.get(VOLUME, ceiling.units) for count in counts)
        if volumes + counts_as_volumes <= total.units[VOLUME]:
            continue
        if by_vessel := _by_vessel(counts):
            # Beside a second total, the volumes may be under either.
            for under_it in {volumes, 0} if len(ceiling.totals) > 1 else {volumes}:
                yield _Equation(total, under_it, by_vessel)


def _by_vessel(counts: list[Amount]) -> dict[str, list[Amount]]:
    """Empty if one cannot be told. A stray line among many of one is taken to be of that too."""
    if not counts:
        return {}
    [(commonest, lines)] = Counter(count.numeral.counts for count in counts).most_common(1)
    if commonest and lines >= _LINES_FOR_EACH_STRAY * (len(counts) - lines):
        return {commonest: counts}
    by_vessel = defaultdict(list)
    for count in counts:
        if count.numeral.counts is None:
            return {}
        by_vessel[count.numeral.counts].append(count)
    return by_vessel


def _units(counts: Sequence[Amount]) -> int:
    return sum(as_a_count(count) or 0 for count in counts)


def _in_words(pairing: Pairing) -> str:
    [(_, total)], [(_, count)] = pairing.readings, pairing.bases
    besides = f", with {exact_units(pairing.rest)} besides" if pairing.rest else ""
    return f"{exact_units(total)} for {exact_units(count)}{besides}"
