"""Signs as a scholar names them: one sign, its family or its compounds, and rows of those."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from kb.common.errors import KbError
from loaders.atf import names
from loaders.atf.typography import plain

Wildcard = Literal["", "~*", "+*"]

ANY_SIGN = "*"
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
    return next((str(each) for each in groups if each.include(sign)), sign)


def parse_signs(text: str) -> Signs:
    word = names.without_marks(plain(text).strip()).strip("|")
    wildcard = next((each for each in _WILDCARDS if word.endswith(each)), None) or ""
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
        return " ".join(str(each or ANY_SIGN) for each in self.slots)

    @property
    def named(self) -> list[Signs]:
        return [each for each in self.slots if each]


def parse_pattern(text: str) -> Pattern:
    """A line may be typed as it is printed: with its marks, `x`, and any amount after a comma."""
    signs = names.with_signs_joined(plain(text))
    if re.search(r", *[\[<]*(?:$|\d+\(N|\.\.\.)", signs, re.I):
        signs = signs.partition(",")[0]
    words = " ".join(map(names.without_marks, signs.split())).strip(". ").split()
    slots = (None if w == ANY_SIGN or names.is_unidentified(w) else parse_signs(w) for w in words)
    pattern = Pattern(tuple(slots))
    if not pattern.named:
        raise KbError("Name at least one sign, as in 'M124 * M288'.")
    return pattern
