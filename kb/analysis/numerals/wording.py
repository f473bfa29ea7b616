"""How are a numeral's value and its doubt put in words, wherever it appears?

>>> from kb.analysis.numerals.readings import parse_notation
>>> alternatives(parse_notation("2(N14)"), {"C": 0.3, "D": 0.4, "S": 0.3})
'a count of 20 (70%) or a volume of 12 (30%)'
>>> [percent(p) for p in (0.7999, 0.9999, 1)]
['79%', '>99%', '100%']
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, NamedTuple, Protocol

from kb.analysis.numerals.readings import exact_units, read
from kb.analysis.numerals.systems import SYSTEMS
from kb.common.thresholds import DECIDED
from loaders.records import Numeral

NOTED = ("note", "assumption")  # the bases that are a scholar's word


def percent(probability: float) -> str:
    """Never 100% or 0% for something that is in doubt, nor 80% for what falls short of it."""
    if DECIDED - 0.005 <= probability < DECIDED:
        return f"{DECIDED - 0.01:.0%}"
    if 0.99 < probability < 1:
        return ">99%"
    return "<1%" if 0 < probability < 0.01 else f"{probability:.0%}"


def system_name(system: str, modifier: str | None) -> str:
    """`C@b`, as its digits are written. Scholars call that C#, but here # marks damage."""
    return f"{system}@{modifier}" if modifier else system


class Valued(Protocol):
    """Those properties of a Numeral node that say what it is worth, and how surely."""

    @property
    def role(self) -> str | None: ...
    @property
    def damage(self) -> str | None: ...
    @property
    def modifier(self) -> str | None: ...
    @property
    def restored(self) -> bool | None: ...
    @property
    def uncertain(self) -> bool | None: ...
    @property
    def basis(self) -> str | None: ...
    @property
    def system(self) -> str | None: ...
    @property
    def confidence(self) -> float | None: ...
    @property
    def exact(self) -> str | None: ...
    @property
    def measure(self) -> str | None: ...
    @property
    def value_confidence(self) -> float | None: ...
    @property
    def alternatives(self) -> str | None: ...


class Printed(NamedTuple):
    """A numeral's value and doubt, as they are shown wherever it appears."""

    amount: str  # `6`, `≥ 6`, `undecided`, `edge mark`, or nothing
    name: str | None  # a system, or `count` if that is as much as is decided
    confidence: float | None  # in that name
    alternatives: str | None  # if it is undecided
    editors_doubt: str | None
    is_given: bool  # by a note or an assumption

    @classmethod
    def of(cls, numeral: Valued) -> "Printed":
        exact, confidence = numeral.exact, numeral.confidence
        name = numeral.system and system_name(numeral.system, numeral.modifier)
        value_confidence, options = numeral.value_confidence or 0, None
        if value_confidence >= DECIDED:
            amount = f"{exact}" if numeral.damage == "none" else f"\u2265 {exact}"
            if (confidence or 0) < DECIDED:  # an open system must not read as a doubtful number
                name, confidence = numeral.measure, value_confidence
        else:
            options = numeral.alternatives or (exact and f"perhaps {exact}")
            amount = "undecided" if options else ""
            if numeral.role == "edge":
                amount = "edge mark"
        doubt = "uncertain" if numeral.uncertain else None
        if numeral.restored:
            doubt = "restored"
        return cls(amount, name, confidence, options, doubt, numeral.basis in NOTED)

    @property
    def kind(self) -> Literal["open", "undecided", "noted", "certain", "inferred"]:
        if not self.name:
            return "open"
        if self.alternatives:
            return "undecided"
        if self.is_given:
            return "noted"
        return "certain" if self.confidence == 1 and not self.editors_doubt else "inferred"

    @property
    def sureness(self) -> str | None:
        """For a column of a table."""
        if self.confidence == 1:
            return self.editors_doubt or ("given" if self.is_given else percent(1))
        if not self.confidence:
            return None
        return ", ".join(filter(None, (percent(self.confidence), self.editors_doubt)))

    @property
    def in_words(self) -> str:
        """`≥ 15 in C (91%)` or `a count of 23 (restored)`, for where it has no columns."""
        if self.alternatives:
            said = f"{self.amount}: {self.alternatives}"
            return f"{said}, {self.editors_doubt}" if self.editors_doubt else said
        if not self.name:
            return "no label"
        is_open = self.name == "count"
        said = f"a count of {self.amount}" if is_open else f"{self.amount} in {self.name}".strip()
        return said if self.kind == "certain" else f"{said} ({self.sureness})"


def with_common_fractions(text: str) -> str:
    """`44.6` as `44 3/5`, to stand beside values such as `2 1/60` that no decimal can give."""

    def common(decimal: re.Match[str]) -> str:
        whole, part = divmod(Fraction(decimal[0]), 1)
        return f"{whole} {part}" if whole else str(part)

    return re.sub(r"\d+\.\d+", common, text)


def alternatives(numeral: Numeral, p: Mapping[str, float]) -> str:
    """`a count of 50 (64%) or a volume of 30 (36%)`; without `p`, the values alone."""
    shares: dict[str, float] = defaultdict(float)
    least = "" if numeral.damage == "none" else "at least "
    for system, units in read(numeral.digits).units.items():
        shares[f"a {SYSTEMS[system].measure} of {least}{exact_units(units)}"] += p.get(system, 0)
    ranked = sorted(shares, key=lambda reading: -shares[reading])
    return " or ".join(
        f"{reading} ({_short_of_decided(shares[reading])})" if p else reading for reading in ranked
    )


def _short_of_decided(probability: float) -> str:
    rounds_up = probability < DECIDED <= round(probability, 2)
    return f"<{DECIDED:.0%}" if rounds_up else percent(probability)
