"""What a total would be if it had nothing to do with its entries: another of about its size."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable

from kb.analysis.accounts.account import Amount
from kb.analysis.numerals.notation import write_units
from kb.analysis.numerals.readings import Digits, digit_name, read
from kb.analysis.numerals.systems import SYSTEMS, UNITS_PER_N01

Value = tuple[str, int]  # a system, and an amount in its units

LIKE = 2  # within this factor, two totals are of like size
# Large totals have few of their like. So we add this many more, spread evenly over their range.
_EVEN_TOTALS = 10


def size_of(amount: Amount) -> int:
    return min(amount.units.values())


class LikeTotals:
    def __init__(self, totals: Iterable[Amount]) -> None:
        totals = list(totals)
        self._sizes = sorted(map(size_of, totals))
        self._readings = Counter(tuple(each.units.items()) for each in totals)

    def chance(self, total: Amount, values: Iterable[Value]) -> float:
        """That another total, of like size to this one among them, would have one of the values."""
        least, most = size_of(total) / LIKE, size_of(total) * LIKE
        others = bisect_right(self._sizes, most) - bisect_left(self._sizes, least) - 1
        # One notation may close in several systems, and is then one chance.
        fitting: dict[tuple[Value, ...], float] = {}
        for system, units in values:
            digits = write_units(units, system, total.numeral.modifier)
            readings = read(digits).units if digits else {}
            if digits and readings and least <= min(readings.values()) <= most:
                fitting[tuple(readings.items())] = _step(digits, system) / (most - least)
        found = sum(self._readings[each] - (each == tuple(total.units.items())) for each in fitting)
        return min(1.0, (found + _EVEN_TOTALS * sum(fitting.values())) / (others + _EVEN_TOTALS))

    def share_where(self, total: Amount, fits: Callable[[Value], bool]) -> float:
        """Of those of like size, itself included, the share with a reading that fits."""
        least, most = size_of(total) / LIKE, size_of(total) * LIKE
        alike = [
            (any(map(fits, readings)), times)
            for readings, times in self._readings.items()
            if least <= min(units for _, units in readings) <= most
        ]
        return sum(times for is_fit, times in alike if is_fit) / sum(times for _, times in alike)


def _step(digits: Digits, system: str) -> float:
    """The units between one amount and the next that is written as finely."""
    smallest = SYSTEMS[system].digits[digit_name(digits[-1])].value
    return min(float(smallest), 1) * UNITS_PER_N01
