"""Notes as a table that a spreadsheet can open and save again."""

from collections.abc import Iterable
from typing import get_args

from kb.notes.claims import remarks_of
from kb.notes.corrections import as_it_reads
from kb.notes.note import NoteKind
from kb.notes.placing import Placed
from loaders.spreadsheet import spreadsheet_csv
from loaders.tables import Layout

_SHARED = ("id", "kind", "target", "text", "author", "created", "status", "line")
COLUMNS = (*_SHARED, "remarks")
_EXPORTED = (*_SHARED, "anchor")
_ALSO_CALLED = {
    "kind": ("type",),
    "target": ("about",),
    "text": ("note", "comment"),
    "author": ("by",),
    "created": ("date",),
}
LAYOUT = Layout(
    headings={name: (name, *_ALSO_CALLED.get(name, ())) for name in _EXPORTED},
    required=("kind", "target", "text"),
    is_row=lambda cells: cells["kind"].lower() in get_args(NoteKind),
)


def listed(placed: Placed) -> dict[str, str]:
    fields = placed.note._asdict() | {"status": placed.status, "text": as_it_reads(placed.note)}
    fields["remarks"] = " ".join(remarks_of(placed.note))
    if placed.applies:
        fields["target"] = placed.target
    return {name: fields[name] for name in COLUMNS}


def write_sheet(notes: Iterable[Placed]) -> bytes:
    """The target stays the id that the note was written on, which is what its anchor is for."""
    rows = (note.note._asdict() | {"status": note.status} for note in notes)
    return spreadsheet_csv(_EXPORTED, ([row[name] for name in _EXPORTED] for row in rows))
