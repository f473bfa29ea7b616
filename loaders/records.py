"""What the loaders hand on: frozen records that know nothing of number systems or graphs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Literal, NamedTuple

Damage = Literal["none", "start", "end", "both"]
Role = Literal["header", "entry", "summary", "subscript", "edge"]
AsideKind = Literal["place", "loss", "remark"]
ProblemKind = Literal[
    "repair", "unreadable", "structure", "left-out", "duplicate", "skipped", "numeral"
]
Remark = tuple[ProblemKind, str]  # a problem that does not yet know its place

# By whether digits are lost at the start, and at the end.
DAMAGE: dict[tuple[bool, bool], Damage] = {
    (False, False): "none",
    (True, False): "start",
    (False, True): "end",
    (True, True): "both",
}
_MODIFIER: Callable[["Digit"], str] = attrgetter("modifier")
AMOUNT = ","  # stands among a line's tokens for an amount between two of its signs
SYNTHETIC_MARK = "# synthetic: generated, not a real tablet"


@dataclass(frozen=True, slots=True)
class Problem:
    """Something in the input that was repaired, passed over or not understood."""

    kind: ProblemKind
    source: str
    line: int
    message: str
    about: str = ""  # the id of an entry or tablet

    def __str__(self) -> str:
        place = f"{self.source}:{self.line}" if self.line else self.source
        return f"{place}: {self.message}"


@dataclass(frozen=True, slots=True)
class TabletText:
    """One tablet as its file has it. A store keeps these and derives the rest."""

    id: str
    atf: str
    source: str
    line: int
    catalogue: Mapping[str, str] = field(default_factory=dict)

    @property
    def synthetic(self) -> bool:
        return SYNTHETIC_MARK in self.atf


class Digit(NamedTuple):
    """`3(N14@b)`: the digit N14, written three times, with the modifier b."""

    times: int
    name: str
    modifier: str = ""

    def __str__(self) -> str:
        return f"{self.times}({self.name}{'@' if self.modifier else ''}{self.modifier})"


class SignUse(NamedTuple):
    name: str
    position: int
    damaged: bool
    uncertain: bool
    restored: bool
    written: str | None = None  # the sign on the tablet, if a merge has given it another name


@dataclass(frozen=True, slots=True)
class Numeral:
    id: str
    digits: tuple[Digit, ...]
    damage: Damage
    counts: str | None  # the sign just before it, if that is readable
    uncertain: bool = False
    restored: bool = False

    @property
    def notation(self) -> str:
        return " ".join(map(str, self.digits))

    @property
    def modifier(self) -> str:
        return max(map(_MODIFIER, self.digits), default="")


@dataclass(frozen=True, slots=True)
class Entry:
    id: str
    label: str
    surface: str
    column: int
    role: Role
    line: int  # in its file
    atf: str
    body: str  # the line without its label, after repairs
    text: str  # the part of the body before the numeral
    tokens: tuple[str, ...]  # sign names, with `x` and `...` for what is lost, and any `AMOUNT`
    signs: tuple[SignUse, ...]
    numerals: tuple[Numeral, ...]
    amount_lost: bool
    translation: str = ""
    comments: tuple[str, ...] = ()
    break_before: str = ""  # the editor's words for lines lost since the entry above
    original: "Entry | None" = None  # the entry as transliterated, if this one corrects it

    @property
    def amount(self) -> str:
        """The rest of the body after the text and its comma, with the editor's marks."""
        return self.body.removeprefix(self.text).lstrip(" ,")

    def has_doubtful_object(self, numeral: Numeral) -> bool:
        """Whether the editor restores or queries the sign just before that numeral."""
        signs = [sign for sign in self.signs if sign.name == numeral.counts]
        return bool(signs) and (signs[-1].restored or signs[-1].uncertain)

    def is_corrected(self, numeral: Numeral) -> bool:
        """Whether a correction has made or changed that numeral, or its object."""
        return self.original is not None and numeral not in self.original.numerals


class Aside(NamedTuple):
    """A line that is no entry: a new face or column, a loss, or an editor's remark."""

    number: int  # counted as in the ids of entries
    kind: AsideKind
    text: str
    surface: str
    column: int


@dataclass(frozen=True, slots=True)
class Tablet:
    text: TabletText
    designation: str
    entries: tuple[Entry, ...]
    comments: tuple[str, ...]
    asides: tuple[Aside, ...]
    broken_surfaces: frozenset[str]
    problems: tuple[Problem, ...]

    @property
    def id(self) -> str:
        return self.text.id
