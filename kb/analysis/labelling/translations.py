"""Does an editor's translation give another number than ours?

`6(N14)` is 60 as a count, so "6 female kids" is a slip in the line or in its translation. A
translation is only checked against our values, and never weighs on them.

>>> numbers_in("(total) +1,260 sheep, and 2 1/2 jars of M376")
[Fraction(1260, 1), Fraction(5, 2)]
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from kb.analysis.accounts.account import Amount
from kb.analysis.accounts.findings import Finding
from kb.analysis.labelling.combine import Label, Quantity
from kb.analysis.numerals.readings import exact, exact_units
from kb.analysis.numerals.systems import UNITS_PER_N01, either
from kb.common.thresholds import DECIDED

# Not the number in a sign's name or in a notation such as 2(N14).
_NUMBER = re.compile(
    r"(?<![\w~@/.,])(?:(\d{1,9}) )??(\d{1,9}/[1-9]\d{0,8}|\d{1,9}(?:,\d{3})*(?:\.\d{1,9})?)"
    r"(?![\w(/]|[.,]\d| \d+/)",
    re.ASCII,
)
_OWN_UNIT = re.compile(r"\d units?\b")


def numbers_in(translation: str) -> list[Fraction]:
    return [
        int(whole or 0) + Fraction(rest.replace(",", ""))
        for whole, rest in _NUMBER.findall(translation)
    ]


def translation_findings(amounts: Sequence[Amount], labels: Sequence[Label]) -> Iterator[Finding]:
    for amount, label in zip(amounts, labels, strict=True):
        entry = amount.entry
        is_whole_line = len(entry.numerals) == 1
        if entry.translation and is_whole_line and (finding := _finding(amount, label.quantity)):
            yield finding


def _finding(amount: Amount, quantity: Quantity | None) -> Finding | None:
    translation = amount.entry.translation
    is_decided = quantity is not None and quantity.confidence >= DECIDED
    ours = [quantity.units] if quantity and is_decided else sorted({*amount.units.values()})
    theirs = numbers_in(translation)
    if not (ours and theirs):
        return None
    if any(_agrees(amount, units, number) for units in ours for number in theirs):
        return None
    least = "" if amount.numeral.damage == "none" else "at least "
    message = (
        f"Check {amount.numeral.notation}: we read {least}{either(map(exact_units, ours))}, but "
        f"the editor translates \u201c{translation}\u201d."
    )
    for number in theirs:
        if systems := [key for key, units in amount.units.items() if units == _units(number)]:
            message += f" It is {exact(number)} in {either(systems)}."
    return Finding("translation", (amount.id,), message, 0.55)


def _agrees(amount: Amount, units: int, translated: Fraction) -> bool:
    if units % UNITS_PER_N01 and _OWN_UNIT.search(amount.entry.translation):
        return True  # the editor counts a fraction as one of a smaller unit
    has_lost_digits = amount.numeral.damage != "none"
    return units == _units(translated) or (has_lost_digits and units < _units(translated))


def _units(number: Fraction) -> Fraction:
    return number * UNITS_PER_N01
