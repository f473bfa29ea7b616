"""The sum of some amounts in a tablet's table, such as the size of one herd."""

from collections import defaultdict
from collections.abc import Sequence

from kb.analysis.numerals.readings import exact_units
from kb.analysis.numerals.systems import UNITS_PER_N01
from kb.analysis.numerals.wording import percent
from kb.analysis.totals.terms import unit_of
from kb.queries.record import Record
from kb.views.numeral import NumeralView


class RowSum(Record, frozen=True):
    unit: str
    amount: float
    shown: str
    doubt: str | None

    @property
    def in_words(self) -> str:
        return f"{self.shown} {self.unit}" + (f" ({self.doubt})" if self.doubt else "")


def sums_of(numerals: Sequence[NumeralView], has_losses: bool = False) -> list[RowSum]:
    """Of the decided values, with one sum for each unit."""
    by_unit = defaultdict(list)
    for numeral in numerals:
        if numeral.decided and numeral.measure:
            by_unit[unit_of(numeral.measure, numeral.system or "", numeral.modifier or "")].append(
                numeral
            )
    is_short = has_losses or not all(
        numeral.decided and numeral.damage == "none" for numeral in numerals
    )
    sums = []
    for unit, of_unit in sorted(by_unit.items()):
        units = sum(round((numeral.value or 0) * UNITS_PER_N01) for numeral in of_unit)
        shown = ("\u2265 " if is_short else "") + exact_units(units)
        sums.append(RowSum(unit, units / UNITS_PER_N01, shown, _doubt(of_unit)))
    return sums


def _doubt(numerals: Sequence[NumeralView]) -> str | None:
    """A tablet's labels err together, so a sum is about as sure as its least sure term."""
    least_sure = min(numeral.value_confidence or 0 for numeral in numerals)
    doubts = [percent(least_sure)] if least_sure < 1 else []
    if any(numeral.is_noted for numeral in numerals):
        doubts.append("noted")
    if any(numeral.restored or numeral.uncertain for numeral in numerals):
        doubts.append("in part restored or queried")
    return ", ".join(doubts) or None
