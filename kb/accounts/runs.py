"""Rates of a volume against the count, or the run of counts, before it, whatever is counted.

As with ratios, the search sees readings and never labels.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from operator import eq

import numpy as np
from numpy.typing import NDArray
from scipy.special import pdtrc

from kb.accounts.account import Account
from kb.accounts.pairing import runs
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
        for sign in dict.fromkeys(each.numeral.counts for each in account.amounts):
            if sign in signs:
                by_sign[sign] += _places(account, sign)
    tried = {sign: places for sign, places in by_sign.items() if _is_volume_sign(places)}
    rates = [rate for sign, each in tried.items() for rate in _recurring(sign, each)]
    return corrected(rates, len(tried))


def _places(account: Account, sign: str) -> Iterator[RatePlace]:
    """Each possible volume against its whole run and, outside any group, against the last count."""
    for volume, run, _, is_grouped in runs(account, partial(eq, sign)):
        if not (volume.is_witness and VOLUME in volume.units):
            continue
        for counts in [run] if is_grouped or len(run) == 1 else [run[-1:], run]:
            units = [count_of(each) or 0 for each in counts]
            if all(units):
                value = Fraction(volume.units[VOLUME], sum(units))
                equation = (
                    f"{exact_units(volume.units[VOLUME])} for {' + '.join(map(exact_units, units))}"
                )
                yield RatePlace(account.id, volume, tuple(counts), value, equation)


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
