"""The sheets of an Excel workbook, as the values that it showed when it was saved."""

import io
import warnings
import zipfile
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from loaders.decoding import normalised
from loaders.delimited import Record
from loaders.errors import InputError
from loaders.files import File

_TRUE = ("1", "true")
_MOST_COLUMNS = 16_384


@dataclass
class _Layout:
    """What a sheet's XML says beside its values. Columns count from 0, and lines from 1."""

    merges: list[tuple[int, int, int]] = field(default_factory=list)  # a column, top and bottom
    hidden_lines: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: dict[int, set[int]] = field(default_factory=dict)  # by line, the columns


def sheets(file: File) -> dict[str, list[Record] | None]:
    """By name. A hidden one is not read, and is None."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            book = load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
            with closing(book):
                texts = _struck_texts(file)
                return {
                    each.title: _records(each, texts) if each.sheet_state == "visible" else None
                    for each in book.worksheets
                }
    except Exception as error:  # whatever its zip, XML and number parsers raise
        raise InputError(
            f"Cannot read the workbook {file.name} ({error}). Save it again, or as CSV UTF-8."
        ) from None


def _records(sheet: Any, struck_texts: set[str]) -> list[Record]:
    sheet.reset_dimensions()  # some programs record too few rows, and some a million
    rows = {
        line: list(map(_text, values))
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1)
        if any(value is not None for value in values)
    }
    layout = _layout(sheet, struck_texts)
    for column, top, bottom in layout.merges:
        if shared := rows.get(top, [])[column : column + 1]:
            for cells in filter(None, map(rows.get, range(top + 1, bottom + 1))):
                cells += [""] * (column - len(cells))
                cells[column : column + 1] = shared
    hidden = frozenset(layout.hidden_columns)
    return [
        Record(
            line,
            cells,
            is_hidden=line in layout.hidden_lines,
            hidden_columns=hidden,
            struck_columns=frozenset(layout.struck.get(line, ())),
        )
        for line, cells in rows.items()
    ]


def _layout(sheet: Any, struck_texts: set[str]) -> _Layout:
    """openpyxl tells these only if it loads a whole sheet, making an object of every cell."""
    from openpyxl.utils import range_boundaries
    from openpyxl.xml.functions import iterparse

    book, layout, line = sheet.parent, _Layout(), 0
    fonts = (book._fonts[style.fontId] for style in book._cell_styles)
    struck_styles = {str(number) for number, font in enumerate(fonts) if font.strike}
    with sheet._get_source() as source:
        for _, element in iterparse(source):
            tag, is_hidden = element.tag.rpartition("}")[2], element.get("hidden") in _TRUE
            if tag == "mergeCell":
                left, top, _, bottom = range_boundaries(element.get("ref"))
                layout.merges.append(((left or 1) - 1, top or 1, bottom or 1))
            elif tag == "col" and is_hidden:
                last = min(int(element.get("max")), _MOST_COLUMNS)
                layout.hidden_columns.update(range(int(element.get("min")) - 1, last))
            elif tag == "row":
                line = int(float(element.get("r", line + 1)))
                if is_hidden:
                    layout.hidden_lines.add(line)
                for index, cell in enumerate(element):
                    shared = cell.findtext("{*}v") if cell.get("t") == "s" else None
                    if cell.get("s") in struck_styles or shared in struck_texts or _is_struck(cell):
                        column = range_boundaries(cell.get("r"))[0] if cell.get("r") else None
                        layout.struck.setdefault(line, set()).add((column or index + 1) - 1)
                element.clear()
    return layout


def _struck_texts(file: File) -> set[str]:
    """The numbers of the texts that cells share, and that are struck out in whole or part."""
    from openpyxl.xml.functions import fromstring

    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        names = (name for name in archive.namelist() if name.lower().endswith("sharedstrings.xml"))
        texts = (text for name in names for text in fromstring(archive.read(name)))
        return {str(number) for number, text in enumerate(texts) if _is_struck(text)}


def _is_struck(element: Any) -> bool:
    return any(each.get("val", "1") in _TRUE for each in element.iterfind(".//{*}strike"))


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, date):
        return value.isoformat()
    # Excel writes a carriage return in a cell so.
    return "" if value is None else normalised(str(value).replace("_x000D_", ""))
