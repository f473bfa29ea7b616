"""Catalogue fields by tablet, from either of CDLI's column sets or a bare list of find sites."""

import re
from collections import Counter
from pathlib import Path

from loaders.atf import names
from loaders.atf.typography import plain
from loaders.errors import InputError
from loaders.records import Problem
from loaders.tables import Cells, read_table

_HEADINGS = {
    "designation": ("designation",),
    "museum_no": ("museum_no", "museum_number"),
    "provenience": ("provenience", "provenance", "find_site"),
    "period": ("period",),
    "collection": ("collection", "collections"),
    "height": ("height",),
    "width": ("width",),
    "thickness": ("thickness",),
}
FIELDS = tuple(_HEADINGS)
SIZES = ("height", "width", "thickness")
_ID_HEADINGS = ("artifact_id", "id_text", "tablet", "id")
_WHOLE_ID = re.compile(r"[PX]\d{6}", re.I)
_MILLIMETRES = re.compile(r"(\d{1,4}(?:[.,]\d{1,2})?|\d[.,]\d+E\+?0?[0-3])(?: ?mm)?", re.A | re.I)

Catalogue = dict[str, dict[str, str]]


def read_catalogue(
    path: str | Path, problems: list[Problem], encoding: str | None = None
) -> Catalogue:
    rows = read_table(path, {"id": _ID_HEADINGS, **_HEADINGS}, ["id"], encoding, _site_list_header)
    if rows and len(rows[0].cells) == 1:
        raise InputError(f"{path} has none of the columns {', '.join(FIELDS)}. Check its header.")
    catalogue: Catalogue = {}
    for source, line, cells in rows:
        written = cells.pop("id")
        tablet_id = names.tablet_id(plain(written).removesuffix(".0"))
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


def _site_list_header(cells: Cells) -> list[str] | None:
    """A list of find sites has no header. The ids are in one of its first two columns."""
    rows = [row for _, row in cells]
    unread = [""] * (Counter(map(len, rows)).most_common(1)[0][0] - 2) if rows else []
    for column, header in ((0, ["id", "provenience"]), (1, ["provenience", "id"])):
        with_id = sum(len(row) >= 2 and bool(_WHOLE_ID.fullmatch(row[column])) for row in rows)
        # With ids first and several columns after them, there is no telling which is the site.
        if with_id > len(rows) / 2 and (column or not unread):
            return header + unread
    return None
