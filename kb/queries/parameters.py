"""A question's parameters, read from what a user typed."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from kb.analysis.names import ids
from kb.analysis.numerals.readings import parse_notation
from kb.analysis.signs.patterns import parse_pattern
from kb.common.errors import KbError
from loaders.atf.typography import plain

Identify = Callable[[str], str]

EVERY_ROW = 2**31 - 1  # the highest limit
_TRUTH = {"true": True, "yes": True, "on": True, "1": True, "false": False, "no": False, "0": False}
_EXPECTED = {
    "int": "a whole number from 0 up",
    "float": "a number such as 0.9",
    "bool": "true or false",
    "sign": "a sign such as M056~f",
    "sign?": "a sign such as M056~f, or nothing",
    "tablet": "a tablet such as P008791",
    "tablet?": "a tablet such as P008791, or nothing",
    "ratio": "a ratio such as M056~f:M288:5/2",
    "rate": "a rate such as run:M288:1/2",
    "notation": "a numeral such as '2(N14) 3(N01)'",
    "signs": "signs such as 'M124 * M288', where * is any sign",
}


class Parameter(NamedTuple):
    name: str
    type: str  # text, a key of `_EXPECTED`, or choices such as `entry|tablet`
    default: str
    description: str

    @property
    def choices(self) -> list[str]:
        return self.type.split("|") if "|" in self.type else []

    def parse(self, given: object, identify: Identify) -> Any:
        text = plain(str(given)).strip()
        try:
            value = self._convert(text, identify)
        except ValueError:
            value = None
        if value is None:
            expected = _EXPECTED.get(self.type) or f"one of {', '.join(self.choices)}"
            raise KbError(f"{self.name}={text[:40]} will not do. Give {expected}.")
        return value

    def _convert(self, text: str, identify: Identify) -> Any:
        if not text and self.type.endswith("?"):
            return ""
        match self.type.removesuffix("?"):
            case "int":
                return int(text) if 0 <= int(text) <= EVERY_ROW else None
            case "float":
                return float(text) if math.isfinite(float(text)) else None
            case "bool":
                return _TRUTH.get(text.lower())
            case "sign" | "tablet" | "ratio" | "rate" as kind:
                node_id = identify(text) if kind == "tablet" else ids.canonical(text)
                return node_id if ids.label_of(node_id) == kind.capitalize() else None
            case "signs":
                return sign_pattern(text)
            case "notation":
                return notation(text)
            case "text":
                return text
        return next((choice for choice in self.choices if choice.lower() == text.lower()), None)


def sign_pattern(text: str) -> str | None:
    """A sequence of signs with wildcards, spelt as the graph spells it."""
    try:
        return str(parse_pattern(text))
    except KbError:
        return None


def meant_as_notation(text: str) -> str | None:
    """`2(N01)` is that notation, where `N01` by itself is the digit."""
    label = ids.label_of(ids.canonical(text))
    is_counted = label == "Digit" and text.lstrip("'\" ")[:1].isdigit()
    return notation(text) if is_counted or not label else None


def notation(text: str) -> str | None:
    """`2(N14) 3(N01)` from `2N14 3N1`."""
    try:
        return parse_notation(text).notation
    except KbError:
        return None
