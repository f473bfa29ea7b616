"""Which notations should be checked, whatever else their tablets say?

A *finding* is any thing to check. Here no system lets N01 be written twelve times:

>>> from kb.analysis.numerals.readings import parse_notation
>>> [finding] = notation_findings([parse_notation("12(N01) 1(N39B)")])
>>> finding.kind, finding.suggestion
('invalid-notation', '2(N14) 1(N39B)')
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

from kb.analysis.numerals.notation import spell, write
from kb.analysis.numerals.readings import Digits, digit_name, foreign_digits, in_order, read
from kb.analysis.numerals.systems import SYSTEMS
from loaders.records import Numeral


class Finding(NamedTuple):
    kind: str
    about: tuple[str, ...]  # ids; the first is where to look
    message: str
    score: float  # for ranking only, from 0 to 1: not a probability
    suggestion: str | None = None
    details: Mapping[str, object] = MappingProxyType({})  # further properties of its node


def notation_findings(numerals: Iterable[Numeral]) -> Iterator[Finding]:
    """A digit of no system is one finding, however often it is written."""
    by_digit: dict[str, list[str]] = defaultdict(list)
    for numeral in numerals:
        if foreign := foreign_digits(numeral.digits):
            by_digit[foreign[0]].append(numeral.id)
        else:
            # A notation in the place of a broken or restored one would pass it off as whole.
            is_whole = numeral.damage == "none" and not numeral.restored
            for fault in _faults(numeral):
                yield fault if is_whole else fault._replace(suggestion=None)
    for digit, about in by_digit.items():
        message = f"Check {digit}: it is a digit of no proto-Elamite system."
        if len(about) > 1:
            message += f" {len(about):,} numerals have it."
        yield Finding("invalid-notation", tuple(about), message, 0.4)


def _faults(numeral: Numeral) -> Iterator[Finding]:
    digits, readings = numeral.digits, read(numeral.digits)
    about = (numeral.id,)
    if not readings.values:
        reasons = "; ".join(readings.ruled_out.values())
        message = f"Check {numeral.notation}, which no system can read: {reasons}."
        yield Finding("invalid-notation", about, message, 0.5, _sole(_bundled(digits)))
    elif not readings.possible:
        message = f"Check {numeral.notation}: no system that takes @{numeral.modifier} can read it."
        yield Finding("invalid-notation", about, message, 0.4)
    elif not any(in_order(digits, system) for system in readings.values):
        message = f"Check {numeral.notation}: its digits do not descend. It may be two numerals."
        ordered = {_descending(digits, system) for system in readings.values}
        yield Finding("digit-order", about, message, 0.35, _sole(ordered))


def _bundled(digits: Digits) -> set[Digits | None]:
    """The usual spelling of an overfull numeral, in each system that has its digits."""
    spellings = set()
    for system in SYSTEMS.values():
        if all(digit_name(digit) in system.digits for digit in digits):
            values = (digit.times * system.digits[digit_name(digit)].value for digit in digits)
            spellings.add(write(sum(values, Fraction()), system.id, digits[0].modifier))
    return spellings


def _descending(digits: Digits, system: str) -> Digits | None:
    rungs = SYSTEMS[system].digits
    ordered = tuple(sorted(digits, key=lambda digit: -rungs[digit_name(digit)].value))
    return ordered if in_order(ordered, system) else None


def _sole(options: set[Digits | None]) -> str | None:
    only = next(iter(options)) if len(options) == 1 else None
    return spell(only) if only else None
