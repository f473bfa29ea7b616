"""What an assumption or a claim speaks of, and what it says that those amounts are."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from kb.analysis.accounts.account import header_of
from kb.analysis.numerals.systems import SYSTEMS, either
from kb.analysis.signs.patterns import Signs, parse_signs
from kb.common.errors import KbError
from loaders.atf.typography import plain
from loaders.records import Numeral, Tablet

_MEASURES = ("count", "volume")


class Subject(NamedTuple):
    """The amounts of some signs, or all those on the tablets that they head."""

    signs: Signs
    is_header: bool = False

    def __str__(self) -> str:
        return f"header {self.signs}" if self.is_header else str(self.signs)

    @property
    def breadth(self) -> tuple[bool, bool]:
        return self.is_header, bool(self.signs.wildcard)

    def numerals_on(self, tablet: Tablet) -> Iterator[Numeral]:
        if self.is_header and not self.signs.include(header_of(tablet)):
            return
        for entry in tablet.entries:
            if entry.role == "edge":
                continue
            for numeral in entry.numerals:
                if self.is_header or self.signs.include(numeral.counts):
                    yield numeral


def parse_subject(text: str) -> Subject:
    word, headers = re.subn(r"^\s*header\s+", "", plain(text), flags=re.I)
    return Subject(parse_signs(word), bool(headers))


def parse_system(text: str) -> str:
    wanted = plain(text).strip(" .").lower()
    for system in SYSTEMS.values():
        if wanted in (system.id.lower(), system.name):
            return system.id
    raise KbError(f"'{text}' is not a number system. Use {either(SYSTEMS)}.")


def parse_system_or_measure(text: str) -> str:
    """A system, `count` or `volume`."""
    word = re.sub(r"^(?:an?|in) +", "", plain(text).strip(" .").lower())
    if word.removesuffix("s") in _MEASURES:
        return word.removesuffix("s")
    try:
        return parse_system(word)
    except KbError:
        raise KbError(
            f"'{text[:40]}' is not a system or a measure. Use {either([*SYSTEMS, *_MEASURES])}."
        ) from None


def systems_of(system_or_measure: str) -> tuple[str, ...]:
    return tuple(
        key for key, system in SYSTEMS.items() if system_or_measure in (key, system.measure)
    )


def in_words(system_or_measure: str) -> str:
    return f"a {system_or_measure}" if system_or_measure in _MEASURES else system_or_measure
