"""Rates of a volume against the count, or the run of counts, before it, whatever is counted.

As with ratios, the search sees readings and never labels.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import takewhile
from operator import eq, is_not

import numpy as np
from numpy.typing import NDArray
from scipy.special import pdtrc

from kb.accounts.account import Account, Amount
from kb.accounts.rates import Rate, RatePlace, corrected, count_of
from kb.numerals.readings import exact_units
from kb.numerals.systems import VOLUME

_LEAST_TABLETS = 3
_NEAR = 4  # within this factor, two volumes are of about one size


def find_run_rates(accounts: Sequence[Account]) -> list[Rate]:
    """Every rate shown on three tablets or more, the surest first."""
    tablets: dict[str | None, set[str]] = defaultdict(set)
    for account in accounts:
        for amount in account.amounts:
            if amount.measure == "volume":
                tablets[amount.numeral.counts].add(account.id)
    signs = {sign for sign, each in tablets.items() if sign and len(each) >= _LEAST_TABLETS}
    by_sign: dict[str, list[RatePlace]] = defaultdict(list)
    for account in accounts:
        for stretch in account.stretches():
            for sign, place in _places(account.id, stretch, signs):
                by_sign[sign].append(place)
    tried = {sign: places for sign, places in by_sign.items() if _is_volume_sign(places)}
    rates = [rate for sign, each in tried.items() for rate in _recurring(sign, each)]
    return corrected(rates, len(tried))


def _places(tablet: str, stretch: list[Amount], signs: set[str]) -> Iterator[tuple[str, RatePlace]]:
    """Each possible volume against the last count, and against all since its own sign."""
    for index, volume in enumerate(stretch):
        sign = volume.numeral.counts
        if not (sign in signs and volume.is_comparable and VOLUME in volume.units):
            continue
        _, run = _run_before(stretch, index, partial(eq, sign))
        for counts in [run[-1:], run][: len(run)]:
            units = [count_of(each) or 0 for each in counts]
            if all(units):
                value = Fraction(volume.units[VOLUME], sum(units))
                equation = (
                    f"{exact_units(volume.units[VOLUME])} for {' + '.join(map(exact_units, units))}"
                )
                yield sign, RatePlace(tablet, volume, tuple(counts), value, equation)


def whole_runs(
    account: Account, is_sign: Callable[[str | None], bool]
) -> Iterator[tuple[Amount, list[Amount]]]:
    """Each amount of a sign, with all amounts since its last one, if none of those can be lost."""
    first = next((e for e in account.tablet.entries if e.numerals or e.amount_lost), None)
    for stretch in account.stretches():
        above = takewhile(partial(is_not, stretch[0].entry), account.tablet.entries)
        opens = stretch[0].entry is first and not any(e.break_before for e in (*above, first))
        for index, amount in enumerate(stretch):
            if is_sign(amount.numeral.counts):
                start, run = _run_before(stretch, index, is_sign)
                if run and (start or opens):
                    yield amount, run


def _run_before(
    stretch: list[Amount], index: int, is_sign: Callable[[str | None], bool]
) -> tuple[int, list[Amount]]:
    start = index
    while start and not is_sign(stretch[start - 1].numeral.counts):
        start -= 1
    # A total repeats its entries, so totals are set only against totals.
    return start, [a for a in stretch[start:index] if a.entry.role == stretch[index].entry.role]


def share_of_its_size(
    volumes: NDArray[np.int_], wanted: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Each wanted volume's share among the sorted `volumes` of about its size.

    Large counts have large volumes anyway.
    """
    exact, near = (
        volumes.searchsorted(wanted * factor, "right") - volumes.searchsorted(wanted / factor)
        for factor in (1, _NEAR)
    )
    shares: NDArray[np.float64] = exact / np.maximum(1, near)
    return shares


def _is_volume_sign(places: list[RatePlace]) -> bool:
    return len({each.tablet for each in places if each.volume.measure}) >= _LEAST_TABLETS


def _recurring(sign: str, places: list[RatePlace]) -> Iterator[Rate]:
    by_value: dict[Fraction, list[RatePlace]] = defaultdict(list)
    for place in places:
        by_value[place.value].append(place)
    null = _Null(places)
    for value, found in by_value.items():
        tablets = len({each.tablet for each in found})
        if tablets >= _LEAST_TABLETS and _varies(found):
            hits = null.hits(value)
            # The rate was picked after looking, from all the values that the sign shows.
            p = min(1.0, float(pdtrc(tablets - 1, hits.sum())) * len(by_value))
            volumes = np.array([each.volume.units[VOLUME] for each in found], float)
            chances = share_of_its_size(null.volumes, volumes)
            shown = (
                each._replace(chance=c) for each, c in zip(found, chances.tolist(), strict=True)
            )
            yield Rate("run", sign, value, tuple(shown), len(hits), p)


class _Null:
    """How often a sign's volume fits its counts unintended."""

    def __init__(self, places: list[RatePlace]) -> None:
        self.volumes = np.sort(
            [*{each.volume.id: each.volume.units[VOLUME] for each in places}.values()]
        )
        self.counts = np.array([int(each.volume.units[VOLUME] / each.value) for each in places])
        self.values = np.array([float(each.value) for each in places])
        self.tablets = np.unique([each.tablet for each in places], return_inverse=True)[1]

    def hits(self, value: Fraction) -> NDArray[np.float64]:
        """For each tablet that comes near the rate, the chance that it meets it by accident."""
        near = (float(value / _NEAR) <= self.values) & (self.values <= float(value * _NEAR))
        wanted = self.counts[near] * value.numerator / value.denominator
        tried, tablet_of = np.unique(self.tablets[near], return_inverse=True)
        misses = np.ones(len(tried))
        np.multiply.at(misses, tablet_of, 1 - share_of_its_size(self.volumes, wanted))
        return 1 - misses


def _varies(places: list[RatePlace]) -> bool:
    """One pair of amounts repeated is no rate, and nor is a ratio of two counts or two volumes."""
    return (
        len({each.volume.units[VOLUME] for each in places}) > 1
        and any(each.volume.measure for each in places)
        and any(
            count.units.get(VOLUME) != count_of(count) for each in places for count in each.counts
        )
    )
