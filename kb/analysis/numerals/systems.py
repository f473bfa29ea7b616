"""Which digits does each number system have, and what are they worth? `systems.toml` says.

>>> {system: str(SYSTEMS[system].digits["N14"].value) for system in SYSTEMS}
{'B': '10', 'C': '6', 'D': '10', 'S': '10'}
"""

import math
import tomllib
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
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


class SystemTable(NamedTuple):
    systems: Mapping[str, System]
    aliases: Mapping[str, str]  # other spellings of a digit


_DATA = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _rungs(digits: list[Any]) -> dict[str, Rung]:
    return {
        listed_digit["name"]: Rung(Fraction(listed_digit["value"]), listed_digit.get("max_count"))
        for listed_digit in digits
    }


def _table(aliases: Mapping[str, str], digits: Mapping[str, list[Any]]) -> SystemTable:
    """The paper's table, with these corrections."""
    systems = {}
    for key, data in sorted(_DATA["systems"].items()):
        corrected = _rungs(digits.get(key, []))
        kept = {
            name: rung for name, rung in _rungs(data["digits"]).items() if name not in corrected
        }
        # Of two digits with one value, the paper's comes later, and so is the one that we write.
        rungs = dict(sorted((corrected | kept).items(), key=lambda item: item[1].value))
        systems[key] = System(key, data["name"], data["measure"], rungs)
    return SystemTable(systems, {**_DATA["aliases"], **aliases})


def _with_variant_spellings(table: SystemTable) -> SystemTable:
    """Sign lists also write N39B as N39~b."""
    names = {name: name for system in table.systems.values() for name in system.digits}
    lettered = {name: meant for name, meant in (names | dict(table.aliases)).items() if name[3:]}
    spellings = {f"{name[:3]}~{name[3:].lower()}": meant for name, meant in lettered.items()}
    return table._replace(aliases={**table.aliases, **spellings})


PAPERS_TABLE = _table({}, {})
TABLE = _with_variant_spellings(_table(**_DATA["corrections"]))
SYSTEMS = TABLE.systems
SYSTEM_IDS = tuple(SYSTEMS)
COUNTING = tuple(key for key, system in SYSTEMS.items() if system.measure == "count")
(VOLUME,) = (key for key in SYSTEMS if key not in COUNTING)
MODIFIER_SYSTEMS: Mapping[str, list[str]] = _DATA["modifiers"]
ABOUT_DIGITS: Mapping[str, str] = _DATA["remarks"]

# Every value is a whole number of units, so sums and ratios can work in integers.
UNITS_PER_N01 = math.lcm(
    *(rung.value.denominator for system in SYSTEMS.values() for rung in system.digits.values())
)


@cache
def shared_measure(systems: tuple[str, ...]) -> str | None:
    """Count or volume, if all these systems agree."""
    measures = {SYSTEMS[key].measure for key in systems}
    return measures.pop() if len(measures) == 1 else None


def either(systems: Iterable[str]) -> str:
    """`B, D or S`."""
    return listed(systems, "or")


def listed(words: Iterable[str], conjunction: str) -> str:
    *others, last = words
    return f"{', '.join(others)} {conjunction} {last}" if others else last
