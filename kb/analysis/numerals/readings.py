"""What is a notation worth in each system? This is Algorithm 1 of the paper.

A system is ruled out if it lacks one of the digits, or never writes that digit so often:

>>> readings = read(parse_notation("1(N14) 8(N01)").digits)
>>> {system: exact(value) for system, value in readings.values.items()}
{'B': '18', 'D': '18', 'S': '18'}
>>> readings.ruled_out
{'C': "8(N01) is over C's limit of 6"}
"""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

from kb.analysis.numerals.systems import (
    MODIFIER_SYSTEMS,
    SYSTEMS,
    TABLE,
    UNITS_PER_N01,
    Rung,
    SystemTable,
)
from kb.common.errors import KbError, sentence
from loaders.atf.body import parse_body
from loaders.atf.tokens import words
from loaders.atf.typography import plain
from loaders.records import Digit, Numeral

Digits = tuple[Digit, ...]


class Readings(NamedTuple):
    values: Mapping[str, Fraction]  # by system, where there is a reading
    ruled_out: Mapping[str, str]  # by system, why there is none
    units: Mapping[str, int]  # the readings that the modifier allows, in whole units

    @property
    def possible(self) -> tuple[str, ...]:
        """The systems that the numeral may be labelled with."""
        return tuple(self.units)


def digit_name(digit: Digit, table: SystemTable = TABLE) -> str:
    return table.aliases.get(digit.name, digit.name)


@lru_cache(maxsize=2**16)
def read(digits: Digits) -> Readings:
    return read_by(TABLE, digits)


def read_by(table: SystemTable, digits: Digits) -> Readings:
    values, ruled_out = {}, {}
    for system in table.systems.values():
        rungs = [system.digits.get(digit_name(digit, table)) for digit in digits]
        if objection := _objection(digits, rungs, system.id):
            ruled_out[system.id] = objection
        else:
            with_rungs = zip(digits, rungs, strict=True)
            terms = (digit.times * rung.value for digit, rung in with_rungs if rung)
            values[system.id] = sum(terms, Fraction())
    units = {
        system: int(value * UNITS_PER_N01)
        for system, value in values.items()
        if all(system in MODIFIER_SYSTEMS.get(digit.modifier, SYSTEMS) for digit in digits)
    }
    return Readings(values, ruled_out, units)


def _objection(digits: Digits, rungs: list[Rung | None], system: str) -> str | None:
    for digit, rung in zip(digits, rungs, strict=True):
        if rung is None:
            return f"{digit.name} is not a digit of {system}"
        if rung.max_count is not None and digit.times > rung.max_count:
            return f"{digit} is over {system}'s limit of {rung.max_count}"
    return None


def foreign_digits(digits: Digits, table: SystemTable = TABLE) -> list[str]:
    """The digits that belong to no system."""
    return [
        digit.name
        for digit in digits
        if not any(digit_name(digit, table) in system.digits for system in table.systems.values())
    ]


@lru_cache(maxsize=2**16)
def in_order(digits: Digits, system: str) -> bool:
    """Whether the digits descend in `system`, which Algorithm 1 does not ask."""
    rungs = SYSTEMS[system].digits
    values = (rungs[digit_name(digit)].value for digit in digits)
    return all(left > right for left, right in pairwise(values))


def parse_amounts(text: str) -> tuple[Numeral, ...]:
    """One unbroken run of digits, which is several numerals if only some are modified."""
    body = parse_body(", " + " ".join(plain(text).split()))
    unread = [message for kind, message in body.remarks if kind == "unreadable"]
    are_digits = (word.kind == "digit" for word in words(body.tidied))
    runs = sum(is_digit for is_digit, _ in groupby(are_digits))
    if unread or body.signs or runs != 1:
        cause = unread[0] if unread else f"'{text[:60]}' is not one numeral"
        raise KbError(f"{sentence(cause)} Write a numeral such as '1(N45) 2(N14) 7(N01)'.")
    return body.numerals


@lru_cache(maxsize=2**12)
def parse_notation(text: str) -> Numeral:
    """As one numeral, even if it mixes plain and modified digits."""
    first, *rest = parse_amounts(text)
    return replace(
        first, digits=tuple(digit for numeral in (first, *rest) for digit in numeral.digits)
    )


def exact(value: Fraction) -> str:
    """A value as people write it, and never rounded: `44.6`, but `2 1/60`."""
    whole, part = divmod(value, 1)
    if not part:
        return str(whole)
    if 1000 % part.denominator == 0:
        return f"{whole}.{int(part * 1000):03}".rstrip("0")
    return f"{whole} {part}" if whole else str(part)


@lru_cache(maxsize=2**12)
def exact_units(units: int) -> str:
    return exact(Fraction(units, UNITS_PER_N01))
