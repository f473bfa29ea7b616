"""Rates of a volume against the count, or the run of counts, before it, whatever is counted.

As with ratios, the search sees readings and never labels.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from scipy.special import pdtrc

from kb.accounts.account import Account, Amount
from kb.accounts.rates import Rate, Showing, corrected, count_of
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
    by_sign: dict[str, list[Showing]] = defaultdict(list)
    for account in accounts:
        for stretch in account.stretches():
            for sign, showing in _showings(account.id, stretch, signs):
                by_sign[sign].append(showing)
    tried = {sign: showings for sign, showings in by_sign.items() if _is_volume_sign(showings)}
    rates = [rate for sign, each in tried.items() for rate in _recurring(sign, each)]
    return corrected(rates, len(tried))


def _showings(tablet: str, stretch: list[Amount], signs: set[str]) -> Iterator[tuple[str, Showing]]:
    """Each possible volume against the last count, and against all since its own sign."""
    for index, volume in enumerate(stretch):
        sign = volume.numeral.counts
        if not (sign in signs and volume.is_comparable and VOLUME in volume.units):
            continue
        start = index
        while start and stretch[start - 1].numeral.counts != sign:
            start -= 1
        # A total repeats its entries, so totals are set only against totals.
        run = [each for each in stretch[start:index] if each.entry.role == volume.entry.role]
        for counts in [run[-1:], run][: len(run)]:
            units = [count_of(each) or 0 for each in counts]
            if all(units):
                value = Fraction(volume.units[VOLUME], sum(units))
                equation = (
                    f"{exact_units(volume.units[VOLUME])} for {' + '.join(map(exact_units, units))}"
                )
                yield sign, Showing(tablet, volume, tuple(counts), value, equation)


def _is_volume_sign(showings: list[Showing]) -> bool:
    return len({each.tablet for each in showings if each.volume.measure}) >= _LEAST_TABLETS


def _recurring(sign: str, showings: list[Showing]) -> Iterator[Rate]:
    by_value: dict[Fraction, list[Showing]] = defaultdict(list)
    for showing in showings:
        by_value[showing.value].append(showing)
    volumes = sorted({each.volume.id: each.volume.units[VOLUME] for each in showings}.values())
    for value, found in by_value.items():
        tablets = len({each.tablet for each in found})
        if tablets >= _LEAST_TABLETS and _varies(found):
            misses = _misses(value, showings, volumes)
            expected = len(misses) - sum(misses)
            # The rate was picked after looking, from all the values that the sign shows.
            p = min(1.0, float(pdtrc(tablets - 1, expected)) * len(by_value))
            shown = (
                each._replace(chance=_chance(each.volume.units[VOLUME], volumes)) for each in found
            )
            yield Rate("run", sign, value, tuple(shown), len(misses), p)


def _misses(value: Fraction, showings: list[Showing], volumes: list[int]) -> list[float]:
    """For each tablet that comes near the rate, the chance that it never meets it by accident."""
    misses: dict[str, float] = defaultdict(lambda: 1.0)
    low, high = value / _NEAR, value * _NEAR
    for each in showings:
        if low <= each.value <= high:
            wanted = each.volume.units[VOLUME] * value / each.value
            misses[each.tablet] *= 1 - _chance(float(wanted), volumes)
    return list(misses.values())


def _chance(wanted: float, volumes: list[int]) -> float:
    """Its share among volumes of about its size, since large counts have large volumes anyway."""
    exact, near = (
        bisect_right(volumes, wanted * factor) - bisect_left(volumes, wanted / factor)
        for factor in (1, _NEAR)
    )
    return exact / max(1, near)


def _varies(showings: list[Showing]) -> bool:
    """One pair of amounts repeated is no rate, and nor is a ratio of two counts or two volumes."""
    return (
        len({each.volume.units[VOLUME] for each in showings}) > 1
        and any(each.volume.measure for each in showings)
        and any(
            count.units.get(VOLUME) != count_of(count) for each in showings for count in each.counts
        )
    )
