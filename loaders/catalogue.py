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
from loaders.tables import Layout, Row, read_table

_HEADINGS = {
    "designation": ("designation", "primary publication", "publication"),
    "museum_no": ("museum no", "museum nos", "museum numbers", "inventory no", "mus no"),
    "provenience": (
        *("provenience", "proveniences", "find site", "site", "findspot", "find place"),
        # In a museum's catalogue these may tell how it was acquired, so they come last.
        *("provenance", "origin"),
    ),
    "period": ("period", "periods"),
    "collection": ("collection", "collections"),
    "height": ("height",),
    "width": ("width",),
    "thickness": ("thickness",),
}
_FLAGS = {
    "provenience in doubt": ("is_provenience_uncertain", "provenience uncertain", "site uncertain"),
    "period in doubt": ("is_period_uncertain", "period uncertain"),
    "fake": ("is_artifact_fake", "is_fake", "fake"),
    "retired": ("retired",),
}
_TRUE = ("1", "1.0", "true", "yes", "y", "x", "?")
FIELDS = tuple(_HEADINGS)
SIZES = ("height", "width", "thickness")
_ID_HEADINGS = (
    *("artifact_id", "id_text", "artefact id", "cdli no", "cdli id", "cdli p no", "p no"),
    *("tablet id", "text id", "cdli", "tablet", "id"),
)
_WHOLE_ID = re.compile(r"[PX]\d{6}", re.I)
_NAME = re.compile(r"[^\W\d_].*\d.*")  # a publication, such as `MDP 17, 112`
_PLACEHOLDER = re.compile(
    r"""
      [\W_0]*                                       # nothing, `?`, `-` or `0`;
    | \W* (?:unknown|unclear|uncertain|unassigned|none|null|nan|n/a|n\.a\.|tbd) \W*
    | (?:uncertain|unknown) \s \(mod\.\s(?:uncertain|unknown)\) \W*
    | [^\W\d_]+ \s [\u2013\u2014?-]+                 # a museum's mark without a number
    """,
    re.I | re.VERBOSE,
)
_MILLIMETRES = re.compile(r"(\d{1,4}(?:[.,]\d{1,2})?|\d[.,]\d+E\+?0?[0-3])(?: ?mm)?", re.A | re.I)

Catalogue = dict[str, dict[str, str]]  # by a tablet's id or, if a row has none, its name


def read_catalogue(
    path: str | Path, problems: list[Problem], encoding: str | None = None
) -> Catalogue:
    rows = read_table(path, _LAYOUT, problems, encoding)
    if rows and len(rows[0].cells) == 1:
        raise InputError(f"{path} has none of the columns {', '.join(FIELDS)}. Check its header.")
    catalogue: Catalogue = {}
    doubted: set[tuple[str, str]] = set()
    for row in rows:
        written = " ".join(row.cells.pop("id").split())
        key = _tablet_id(written) or (written if _NAME.fullmatch(written) else None)
        if key is None:
            message = f"passed over the row: '{written[:40]}' is not a tablet's id or name"
            problems.append(Problem("skipped", row.source, row.line, message))
            continue
        fields = _fields(key, row, problems)
        known = catalogue.setdefault(key, {})
        if differing := [
            name for name in fields if known.setdefault(name, fields[name]) != fields[name]
        ]:
            message = f"{key} has an earlier row with another {differing[0]}; neither is used"
            problems.append(Problem("duplicate", row.source, row.line, message))
            doubted.update((key, name) for name in differing)
    for key, name in doubted:
        del catalogue[key][name]
    if not catalogue:
        raise InputError(f"{path} has no row for any tablet. Export it again.")
    return catalogue


def _fields(tablet: str, row: Row, problems: list[Problem]) -> dict[str, str]:
    def report(message: str) -> None:
        problems.append(Problem("skipped", row.source, row.line, message))

    cells = {name: " ".join(value.split()) for name, value in row.cells.items()}
    fields = {
        key: value
        for key, value in cells.items()
        if key in FIELDS and not _PLACEHOLDER.fullmatch(value)
    }
    for name in (size for size in SIZES if size in fields):
        value = fields.pop(name)
        if not (size := _MILLIMETRES.fullmatch(plain(value))):
            report(f"passed over the {name} '{value[:20]}': it is not a size in millimetres")
        elif millimetres := float(size[1].replace(",", ".")):
            fields[name] = str(millimetres)
    flagged = {name for name in _FLAGS if cells.get(name, "").lower() in _TRUE}
    for name in ("provenience", "period"):
        if f"{name} in doubt" in flagged and name in fields and "?" not in fields[name]:
            fields[name] += " ?"
    for name in sorted(flagged & {"fake", "retired"}):
        report(f"the catalogue marks {tablet} as {name}. Its text is used all the same")
    return fields


def _tablet_id(cell: str) -> str | None:
    return names.tablet_id(plain(cell).removesuffix(".0"))


def _guessed_header(records: Sequence[Record]) -> list[str] | None:
    rows = [record.cells for record in records if sum(map(bool, record.cells)) > 1]
    return (_ids_by_content(rows) or _site_list_header(rows) or _by_name(rows)) if rows else None


def _by_name(rows: list[list[str]]) -> list[str] | None:
    """Without ids, the publications must tell which tablets are meant."""
    header = _LAYOUT.header(rows[0])
    return (
        ["id" if name == "designation" else name for name in header]
        if "designation" in header
        else None
    )


def _has_id(rows: list[list[str]], column: int) -> list[bool]:
    return [column < len(row) and bool(_WHOLE_ID.fullmatch(row[column])) for row in rows]


def _ids_by_content(rows: list[list[str]]) -> list[str] | None:
    """Beside headings that we know, a column of ids may be called anything."""
    header = _LAYOUT.header(rows[0])
    if not any(header):
        return None
    for column in range(len(header)):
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
    headings={"id": _ID_HEADINGS, **_HEADINGS, **_FLAGS},
    required=("id",),
    is_row=lambda cells: bool(_tablet_id(cells["id"])),
    guess_header=_guessed_header,
)
