"""What does a total add? A *term*: an amount with every value and all the goods that it may have.

This one is surely a count, but its goods fall short of being decided:

>>> term = Term("X000001:2:num", (Value("count", 120, 1.0),), (Guess("M720", 0.6),))
>>> term.has_decided_value, term.decided_goods
(True, None)
"""

from typing import NamedTuple

from kb.analysis.numerals.systems import MODIFIER_SYSTEMS
from kb.analysis.numerals.wording import system_name
from kb.common.thresholds import DECIDED

CERTAIN = 0.99  # written goods, and a holder, are taken as certain from this probability


class Value(NamedTuple):
    unit: str  # only values of one unit may be added together
    units: int  # as in `UNITS_PER_N01`
    probability: float
    untested_units: int = 0  # those that rest on a step of the table that no sum witnesses


class Guess(NamedTuple):
    signs: str
    probability: float


class Term(NamedTuple):
    numeral: str
    values: tuple[Value, ...]  # the likeliest first
    goods: tuple[Guess, ...] = ()  # likewise; what they lack of 1 is the chance of unknown goods
    holder: Guess | None = None
    is_certain: bool = False  # whether its digits and its written goods leave no doubt
    is_noted: bool = False  # whether it rests on a scholar's word
    is_total: bool = False  # then its values are what that total leaves for lost entries

    @property
    def value(self) -> Value:
        return self.values[0]

    @property
    def has_decided_value(self) -> bool:
        return self.value.probability >= DECIDED

    @property
    def decided_goods(self) -> str | None:
        return self.goods[0].signs if self.goods and self.goods[0].probability >= DECIDED else None

    @property
    def is_decided(self) -> bool:
        return self.has_decided_value and self.decided_goods is not None


class Counted(NamedTuple):
    """What one tablet adds to any total."""

    terms: list[Term]
    is_incomplete: bool  # whether it has lost amounts, or digits


def unit_of(measure: str, system: str, modifier: str) -> str:
    """`count` or `volume`, with the marginal system after it if there is one: `volume C@b`."""
    if not modifier:
        return measure
    if modifier in MODIFIER_SYSTEMS:
        return f"{measure} {system_name(system, modifier)}"
    return f"{measure} @{modifier}"
