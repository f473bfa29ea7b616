"""The sheets of an Excel workbook, as the values that it showed when it was saved."""

import io
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from typing import Any

from loaders.decoding import normalised
from loaders.delimited import Record
from loaders.errors import InputError
from loaders.files import File


def sheets(file: File) -> dict[str, list[Record]]:
    """By name, without those that are hidden."""
    from openpyxl import load_workbook

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            book = load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
            with closing(book):
                shown = (each for each in book.worksheets if each.sheet_state == "visible")
                return {each.title: _records(each) for each in shown}
    except Exception as error:  # whatever its zip, XML and number parsers raise
        raise InputError(
            f"Cannot read the workbook {file.name} ({error}). Save it again, or as CSV UTF-8."
        ) from None


def _records(sheet: Any) -> list[Record]:
    sheet.reset_dimensions()  # some programs record too few rows, and some a million
    rows = {
        line: list(map(_text, values))
        for line, values in enumerate(sheet.iter_rows(values_only=True), 1)
        if any(value is not None for value in values)
    }
    for column, top, bottom in _merges(sheet):
        if shared := rows.get(top, [])[column : column + 1]:
            for cells in filter(None, map(rows.get, range(top + 1, bottom + 1))):
                cells += [""] * (column - len(cells))
                cells[column : column + 1] = shared
    return [Record(line, cells) for line, cells in rows.items()]


def _merges(sheet: Any) -> Iterator[tuple[int, int, int]]:
    """The index of each merged cell's first column, and its first and last lines."""
    from openpyxl.utils import range_boundaries
    from openpyxl.xml.functions import iterparse

    # openpyxl lists them only if it loads a whole sheet, making an object of every cell in them.
    with sheet._get_source() as source:
        for _, element in iterparse(source):
            if element.tag.endswith("}mergeCell"):
                left, top, _, bottom = range_boundaries(element.get("ref"))
                yield (left or 1) - 1, top or 1, bottom or 1
            element.clear()


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, date):
        return value.isoformat()
    # Excel writes a carriage return in a cell so.
    return "" if value is None else normalised(str(value).replace("_x000D_", ""))
