"""`@` lines: which object, surface and column the entries below them are on."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from loaders.records import Remark

FACES = ("obverse", "reverse")
EDGES = ("top", "bottom", "left", "right", "edge")
_OBJECTS = ("tablet", "envelope", "bulla", "prism", "object")
_NUMBERED = ("column", "seal", "fragment", "surface", "face", "edge", "object")
_TAGS = tuple(dict.fromkeys((*FACES, *EDGES, *_OBJECTS, *_NUMBERED)))
_TAG = re.compile(r"([a-z]*)[#?!*.:']* ?(.*?)[#?!*.:']*")
_CURE = ", so the lines below keep the face above. Write @obverse, @reverse, @column 2 or the like"
_STATUS = "#?!*'"
# Headings and milestones part the document, and leave the place on the object as it is.
_DIVISION = re.compile(
    r"(?:h\d|m ?=|(?:body|catchline|colophon|composite|date|div|docket|end|endvariants|include"
    r"|locator|score|sealings|sender|signatures?|summary|variants?|witnesses)\b)",
    re.I,
)
ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")


class Place(NamedTuple):
    object: str = "tablet"
    surface: str = "obverse"
    column: int = 1

    @property
    def is_outside_the_account(self) -> bool:
        return self.surface.partition(" ")[0] in (*EDGES, "seal")

    @property
    def name(self) -> str:
        """An envelope's surfaces are named apart, so that its amounts are not added twice."""
        on_envelope = self.object == "envelope" and not self.surface.startswith("seal")
        return f"envelope {self.surface}" if on_envelope else self.surface


def is_bare_tag(text: str) -> bool:
    """Whether `text` names a face or column, so that it is a tag even without its `@`."""
    return bool(re.fullmatch(r"tablet|obverse|reverse|column \d+", text, re.I))


def is_division(tag: str) -> bool:
    return bool(_DIVISION.match(tag))


def move(place: Place, tag: str, remarks: list[Remark], has_lines: bool = False) -> Place | None:
    """The place after the line `@tag`, or None if that is no tag. `has_lines` is of `place`."""
    match = _TAG.fullmatch(tag.lower())
    word, rest = match.groups() if match else ("", "")
    name = _nearest_tag(word)
    argument = rest if name in _NUMBERED else ""
    if name == "column" and not argument:
        argument = str(place.column + has_lines)
    number = _column_number(argument)
    if name is None or (name == "column" and number is None):
        remarks.append(("unreadable", f"'@{tag[:40]}' is not a tag{_CURE}"))
        return None
    proper = f"{name} {argument}".strip()
    if not tag.startswith(name) or tag.lower().rstrip(_STATUS) != proper:
        remarks.append(("repair", f"read '@{tag[:40]}' as '@{proper[:40]}'"))
    if name == "column":
        return place._replace(column=number or 1)
    if name == place.object == "tablet" and (has_lines or place != Place()):
        remarks.append(("repair", "passed over a stray '@tablet'"))
        return place
    if name in _OBJECTS:
        return Place(object=name)
    if name == "fragment":
        return Place(object=place.object)
    return Place(place.object, proper)


def _nearest_tag(word: str) -> str | None:
    if word in _TAGS:
        return word
    abbreviated = [tag for tag in _TAGS if len(word) >= 3 and tag.startswith(word)]
    candidates = abbreviated or get_close_matches(word, _TAGS, n=2, cutoff=0.75)
    # `@everse` is one letter from reverse and two from obverse; `@verse` could be either.
    if len(candidates) == 2 and set(candidates) == set(FACES) and word.endswith("verse"):
        return {"o": "obverse", "b": "obverse", "r": "reverse", "e": "reverse"}.get(word[0])
    return candidates[0] if candidates else None


def _column_number(text: str) -> int | None:
    if text in ROMAN:
        return ROMAN.index(text) + 1
    number = re.match(r"\d{1,4}\b", text, re.A)
    return int(number[0]) if number else None
