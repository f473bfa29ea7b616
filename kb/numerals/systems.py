"""The number systems, read from `systems.toml`."""

import math
import tomllib
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple


class Rung(NamedTuple):
    """A digit's place in one system."""

    value: Fraction
    max_count: int | None


class System(NamedTuple):
    id: str
    name: str
    measure: str  # count or volume: equal values across that line are different quantities
    digits: Mapping[str, Rung]  # from small to large


def _system(system_id: str, data: dict[str, Any]) -> System:
    digits = {
        digit["name"]: Rung(Fraction(digit["value"]), digit.get("max_count"))
        for digit in data["digits"]
    }
    return System(system_id, data["name"], data["measure"], digits)


_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))

SYSTEMS = {key: _system(key, data) for key, data in sorted(_DATA["systems"].items())}
SYSTEM_IDS = tuple(SYSTEMS)
COUNTING = tuple(key for key, system in SYSTEMS.items() if system.measure == "count")
ALIASES: Mapping[str, str] = _DATA["aliases"]
MODIFIER_SYSTEMS: Mapping[str, list[str]] = _DATA["modifiers"]

# Every value is a whole number of units, so sums and ratios can work in integers.
UNITS_PER_N01 = math.lcm(
    *(rung.value.denominator for system in SYSTEMS.values() for rung in system.digits.values())
)


def either(systems: Iterable[str]) -> str:
    """`B, D or S`."""
    *others, last = systems
    return f"{', '.join(others)} or {last}" if others else last
