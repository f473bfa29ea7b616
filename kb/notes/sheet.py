"""Notes as a table that a spreadsheet can open and save again."""

from collections.abc import Iterable
from pathlib import Path

from kb.notes.placing import Placed
from loaders.spreadsheet import spreadsheet_csv
from loaders.tables import Row, read_table

COLUMNS = ("id", "kind", "target", "text", "author", "created", "status", "line")
_HEADINGS = {name: (name,) for name in (*COLUMNS, "anchor")}


def listed(placed: Placed) -> dict[str, str]:
    fields = placed.note._asdict() | {"status": placed.status}
    if placed.applies:
        fields["target"] = placed.target
    return {name: fields[name] for name in COLUMNS}


def write_sheet(notes: Iterable[Placed]) -> bytes:
    """The target stays the id that the note was written on, which is what its anchor is for."""
    rows = (each.note._asdict() | {"status": each.status} for each in notes)
    return spreadsheet_csv(list(_HEADINGS), ([row[name] for name in _HEADINGS] for row in rows))


def read_sheet(path: str | Path, encoding: str | None) -> list[Row]:
    return read_table(path, _HEADINGS, ["kind", "target", "text"], encoding)
