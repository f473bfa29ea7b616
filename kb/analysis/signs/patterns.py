"""Which signs does a scholar mean: one sign, its family or its compounds, or a row of those?

>>> family = parse_signs("m700~*")
>>> family.include("M700~a"), family.include("M701")
(True, False)
>>> print(parse_pattern("M801# x M700+*"))
M801 * M700+*

Signs that follow each other in one entry, with nothing lost between them, are a *string*:

>>> from kb.analysis.examples import tablet
>>> [entry] = tablet("M801 M802 M803 x M700 , 1(N01)").entries
>>> [string for string, _ in strings_in(entry.signs)]
[('M801', 'M802'), ('M801', 'M802', 'M803'), ('M802', 'M803')]
"""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from kb.common.errors import KbError
from loaders.atf import names
from loaders.atf.typography import plain
from loaders.records import SignUse

Wildcard = Literal["", "~*", "+*"]
String = tuple[str, ...]

ANY_SIGN = "*"
LONGEST = 12  # of a string: far above any that recurs, it bounds the work on an endless line
_WILDCARDS: tuple[Wildcard, ...] = ("~*", "+*")


class Signs(NamedTuple):
    """A sign; with `~*`, its variants too; with `+*`, the compounds that start with it."""

    name: str
    wildcard: Wildcard = ""

    def __str__(self) -> str:
        return self.name + self.wildcard

    def include(self, sign: str | None) -> bool:
        if sign is None:
            return False
        if self.wildcard == "+*":
            return sign.startswith(f"{self.name}+")
        return self.name == (names.base(sign) if self.wildcard else sign)

    def overlap(self, other: "Signs") -> bool:
        return self == other or self.include(other.name) or other.include(self.name)


def name_among(groups: Sequence[Signs], sign: str) -> str:
    """That of the first group that includes it, or else its own."""
    return next((str(group) for group in groups if group.include(sign)), sign)


def parse_signs(text: str) -> Signs:
    word = names.without_marks(plain(text).strip()).strip("|")
    wildcard = next((ending for ending in _WILDCARDS if word.endswith(ending)), None) or ""
    if not (sign := names.sign(word.removesuffix(wildcard))):
        raise KbError(
            f"'{word[:40]}' is not a sign. Write M288 or M056~f; M263~* is a sign with its "
            "variants, and M362+* the compounds that start with it."
        )
    return Signs(names.base(sign) if wildcard == "~*" else sign, wildcard)


class Pattern(NamedTuple):
    """Signs in a row. None stands for any one sign, readable or not."""

    slots: tuple[Signs | None, ...]

    def __str__(self) -> str:
        return " ".join(str(slot or ANY_SIGN) for slot in self.slots)

    @property
    def named(self) -> list[Signs]:
        return [slot for slot in self.slots if slot]


def parse_pattern(text: str) -> Pattern:
    """A line may be typed as it is printed: with its marks, `x`, and any amount after a comma."""
    signs = names.with_signs_joined(plain(text))
    if re.search(r", *[\[<]*(?:$|\d+\(N|\.\.\.)", signs, re.I):
        signs = signs.partition(",")[0]
    words = " ".join(map(names.without_marks, signs.split())).strip(". ").split()
    pattern = Pattern(tuple(map(_slot, words)))
    if not pattern.named:
        raise KbError("Name at least one sign, as in 'M124 * M288'.")
    return pattern


def _slot(word: str) -> Signs | None:
    return None if word == ANY_SIGN or names.is_unidentified(word) else parse_signs(word)


def strings_in(signs: Sequence[SignUse]) -> Iterator[tuple[String, Sequence[SignUse]]]:
    """Each of two signs or more: its names, and its signs."""
    in_a_row = tuple(sign.name for sign in signs)
    for start, first in enumerate(signs):
        for end in range(start + 1, min(len(signs), start + LONGEST)):
            if signs[end].position - first.position != end - start:
                break
            yield in_a_row[start : end + 1], signs[start : end + 1]
