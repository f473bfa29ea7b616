"""Catalogue fields by tablet, from either of CDLI's column sets or a bare list of find sites."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from loaders.atf import names
from loaders.atf.typography import plain
from loaders.delimited import Record
from loaders.errors import InputError
from loaders.records import Problem
from loaders.tables import Layout, read_table

_HEADINGS = {
    "designation": ("designation", "primary publication", "publication"),
    "museum_no": ("museum no", "museum nos", "museum numbers", "inventory no", "mus no"),
    "provenience": (
        *("provenience", "provenance", "proveniences", "find site", "site"),
        *("findspot", "find place", "origin"),
    ),
    "period": ("period", "periods"),
    "collection": ("collection", "collections"),
    "height": ("height",),
    "width": ("width",),
    "thickness": ("thickness",),
}
FIELDS = tuple(_HEADINGS)
SIZES = ("height", "width", "thickness")
_ID_HEADINGS = (
    *("artifact_id", "id_text", "artefact id", "cdli no", "cdli id", "cdli p no", "p no"),
    *("tablet id", "text id", "cdli", "tablet", "id"),
)
_WHOLE_ID = re.compile(r"[PX]\d{6}", re.I)
_MILLIMETRES = re.compile(r"(\d{1,4}(?:[.,]\d{1,2})?|\d[.,]\d+E\+?0?[0-3])(?: ?mm)?", re.A | re.I)

Catalogue = dict[str, dict[str, str]]


def read_catalogue(
    path: str | Path, problems: list[Problem], encoding: str | None = None
) -> Catalogue:
    rows = read_table(path, _LAYOUT, problems, encoding)
    if rows and len(rows[0].cells) == 1:
        raise InputError(f"{path} has none of the columns {', '.join(FIELDS)}. Check its header.")
    catalogue: Catalogue = {}
    for source, line, cells in rows:
        written = cells.pop("id")
        tablet_id = _tablet_id(written)
        if tablet_id is None:
            message = f"passed over the row: '{written[:40]}' is not a tablet id"
            problems.append(Problem("skipped", source, line, message))
            continue
        fields = {name: " ".join(value.split()) for name, value in cells.items() if value}
        for name in (size for size in SIZES if size in fields):
            value = fields.pop(name)
            if size := _MILLIMETRES.fullmatch(plain(value)):
                fields[name] = str(float(size[1].replace(",", ".")))
            elif value != "?":
                message = f"passed over the {name} '{value[:20]}': it is not a size in millimetres"
                problems.append(Problem("skipped", source, line, message))
        if catalogue.get(tablet_id, fields) != fields:
            message = f"{tablet_id} has an earlier row that differs; this later one is kept"
            problems.append(Problem("duplicate", source, line, message))
        catalogue[tablet_id] = fields
    if not catalogue:
        raise InputError(f"{path} has no row for any tablet. Export it again.")
    return catalogue


def _tablet_id(cell: str) -> str | None:
    return names.tablet_id(plain(cell).removesuffix(".0"))


def _guessed_header(records: Sequence[Record]) -> list[str] | None:
    rows = [each.cells for each in records if sum(map(bool, each.cells)) > 1]
    return (_ids_by_content(rows) or _site_list_header(rows)) if rows else None


def _has_id(rows: list[list[str]], column: int) -> list[bool]:
    return [column < len(row) and bool(_WHOLE_ID.fullmatch(row[column])) for row in rows]


def _ids_by_content(rows: list[list[str]]) -> list[str] | None:
    """Beside headings that we know, a column of ids may be called anything."""
    header = _LAYOUT.header(rows[0])
    for column in range(len(header)) if any(header) else ():
        has_id = _has_id(rows, column)
        if sum(has_id) >= len(rows) / 2 and not has_id[0]:
            return [*header[:column], "id", *header[column + 1 :]]
    return None


def _site_list_header(rows: list[list[str]]) -> list[str] | None:
    """A list of find sites has no header. The ids are in one of its first two columns."""
    unread = [""] * (Counter(map(len, rows)).most_common(1)[0][0] - 2)
    for column, header in ((0, ["id", "provenience"]), (1, ["provenience", "id"])):
        has_id = _has_id(rows, column)
        # A first row with no id is a header that we do not know, and its column may be no site.
        # With ids first and several columns after them, there is no telling which is the site.
        if sum(has_id) > len(rows) / 2 and has_id[0] and (column or not unread):
            return header + unread
    return None


_LAYOUT = Layout(
    headings={"id": _ID_HEADINGS, **_HEADINGS},
    required=("id",),
    is_row=lambda cells: bool(_tablet_id(cells["id"])),
    guess_header=_guessed_header,
)
