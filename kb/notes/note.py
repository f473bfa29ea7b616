"""A note as it is stored."""

import hashlib
from collections.abc import Iterable
from typing import Literal, NamedTuple

NoteKind = Literal[
    "label", "goods", "correction", "comment", "assumption", "merge", "value", "dossier", "claim"
]
Status = Literal["attached", "moved", "superseded", "changed", "missing", "no-reading"]

ABOUT_SIGNS = ("assumption", "merge", "value")  # their targets may have wildcards
ABOUT_NO_NODE = ("dossier", "claim")
WITH_EFFECTS = ("label", "goods", "assumption", "correction", "merge")  # the others move nothing


class Note(NamedTuple):
    id: str
    kind: NoteKind
    target: str  # the id that it was written about; its line may have moved since
    text: str  # a system, measure or function, a line, a comment, a sign, a value or a selection
    author: str
    created: str  # ISO 8601, in UTC
    line: str = ""  # the line as it stood, or a claim's verdict then
    anchor: str = ""  # the line's place among its neighbours; see `anchors.py` and `claims.py`


def in_order(notes: Iterable[Note]) -> list[Note]:
    return sorted(notes, key=lambda note: (note.created, note.id))


def digest(notes: Iterable[Note]) -> str:
    """Changes whenever the notes do, which shows that a graph is behind them."""
    return hashlib.sha256(repr(list(map(tuple, in_order(notes)))).encode()).hexdigest()[:16]
