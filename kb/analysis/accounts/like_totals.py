"""If a total had nothing to do with its entries, how likely would it still equal their sum?

It would then be some other total of about its size. Small ones are often alike by accident, and
large ones seldom:

>>> from kb.analysis.examples import account
>>> notations = ["2(N01)", "2(N01)", "3(N01)", "2(N34) 3(N14) 7(N01)"]
>>> totals = account(*(f"M720 , {notation}" for notation in notations)).amounts
>>> like = LikeTotals(totals)
>>> [round(like.chance(total, [("S", total.units["S"])]), 3) for total in (totals[0], totals[3])]
[0.361, 0.004]
"""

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
        self._readings = Counter(tuple(total.units.items()) for total in totals)

    def chance(self, total: Amount, values: Iterable[Value]) -> float:
        """That another total, of like size to this one among them, would have one of the values."""
        least, most = size_of(total) / LIKE, size_of(total) * LIKE
        others = bisect_right(self._sizes, most) - bisect_left(self._sizes, least) - 1
        # One notation may close in several systems, and is then one chance.
        even_share: dict[tuple[Value, ...], float] = {}  # by the readings of each that fits
        for system, units in values:
            digits = write_units(units, system, total.numeral.modifier)
            readings = read(digits).units if digits else {}
            if digits and readings and least <= min(readings.values()) <= most:
                even_share[tuple(readings.items())] = _step(digits, system) / (most - least)
        is_itself_fitting = tuple(total.units.items()) in even_share
        fitting = sum(self._readings[readings] for readings in even_share) - is_itself_fitting
        fitting_of_even = _EVEN_TOTALS * sum(even_share.values())
        return min(1.0, (fitting + fitting_of_even) / (others + _EVEN_TOTALS))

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
