"""What an assumption or a claim speaks of, and what it says that those amounts are."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from kb.accounts.account import header_of
from kb.errors import KbError
from kb.numerals.systems import SYSTEMS, either
from loaders.atf import names
from loaders.atf.typography import plain
from loaders.records import Numeral, Tablet

_ANY_VARIANT = "~*"
_MEASURES = ("count", "volume")


class Signs(NamedTuple):
    """A sign, or a sign with its variants."""

    name: str
    with_variants: bool = False

    def __str__(self) -> str:
        return self.name + _ANY_VARIANT if self.with_variants else self.name

    def include(self, sign: str | None) -> bool:
        return sign is not None and self.name == (names.base(sign) if self.with_variants else sign)

    def overlap(self, other: "Signs") -> bool:
        return self.include(other.name) or other.include(self.name)


class Subject(NamedTuple):
    """The amounts of some signs, or all those on the tablets that they head."""

    signs: Signs
    is_header: bool = False

    def __str__(self) -> str:
        return f"header {self.signs}" if self.is_header else str(self.signs)

    @property
    def breadth(self) -> tuple[bool, bool]:
        return self.is_header, self.signs.with_variants

    def numerals_on(self, tablet: Tablet) -> Iterator[Numeral]:
        if self.is_header and not self.signs.include(header_of(tablet)):
            return
        for entry in tablet.entries:
            for numeral in entry.numerals if entry.role != "edge" else ():
                if self.is_header or self.signs.include(numeral.counts):
                    yield numeral


def parse_signs(text: str) -> Signs:
    word = plain(text).strip()
    if not (sign := names.sign(word.removesuffix(_ANY_VARIANT))):
        raise KbError(
            f"'{word[:40]}' is not a sign. Write M288, M056~f, or M263~* for its variants."
        )
    return Signs(names.base(sign), True) if word.endswith(_ANY_VARIANT) else Signs(sign)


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
