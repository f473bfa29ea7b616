"""What a claim note keeps beside its claim: that day's verdict, remarks and tablets."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby

import msgspec

from kb.common.errors import KbError
from kb.notes.note import Note

_QUERY = re.compile(r"\s*(?://|/\*|(?:MATCH|OPTIONAL|WITH|UNWIND|CALL|RETURN|CYPHER)\b)", re.I)
_SPAN = re.compile(r"([PX])(\d{6,7})(?:-(\d{6,7}))?")


class Saved(msgspec.Struct, frozen=True):
    """It is the note's anchor, as JSON."""

    verdict: str
    tablets: str  # as spans, such as `P008001-008044 P008046`, so that it fits a spreadsheet's cell
    found: list[str] = []  # for a query, the rows that stood out
    remarks: list[str] = []

    def __str__(self) -> str:
        return msgspec.json.encode(self).decode()

    @classmethod
    def parse(cls, anchor: str) -> "Saved":
        try:
            saved = msgspec.json.decode(anchor, type=cls)
        except msgspec.DecodeError:
            saved = None
        if not (saved and all(map(_SPAN.fullmatch, saved.tablets.split()))):
            raise KbError(
                "The claim's record of its verdict and tablets is damaged. To save it anew, on "
                "today's tablets, clear its anchor cell."
            )
        return saved

    def new_among(self, tablets: Iterable[str]) -> list[str]:
        spans = [
            (letter + first, letter + (last or first))
            for letter, first, last in _SPAN.findall(self.tablets)
        ]
        return [
            key
            for key in sorted(tablets)
            if not any(first <= key <= last and len(key) == len(first) for first, last in spans)
        ]


def remarks_of(note: Note) -> list[str]:
    """What qualified a claim's verdict when it was saved."""
    with suppress(KbError):  # a damaged record must not keep the notes from being listed
        return Saved.parse(note.anchor).remarks if note.kind == "claim" else []
    return []


def is_a_query(text: str) -> bool:
    return bool(_QUERY.match(text))


def as_spans(tablets: Iterable[str]) -> str:
    return " ".join(_spans(sorted(tablets, key=lambda tablet: (tablet[0], len(tablet), tablet))))


def _spans(ordered: list[str]) -> Iterator[str]:

    def run_of(indexed: tuple[int, str]) -> tuple[str, int, int]:
        """Consecutive ids share their letter, their length, and their number less their place."""
        place, tablet = indexed
        return tablet[0], len(tablet), int(tablet[1:]) - place

    for _, run in groupby(enumerate(ordered), run_of):
        first, *rest = (tablet for _, tablet in run)
        yield f"{first}-{rest[-1][1:]}" if rest else first
