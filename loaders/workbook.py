"""The sheets of an Excel workbook, as the values that it showed when it was saved."""

import io
import re
import warnings
import zipfile
from contextlib import closing
from datetime import date
from typing import Any

from loaders import limits
from loaders.decoding import normalised
from loaders.delimited import Record
from loaders.errors import InputError
from loaders.files import File

_MERGED = re.compile(rb'mergeCell ref="(\w+:\w+)"')


def sheets(file: File) -> dict[str, list[Record] | None]:
    """By name. A hidden one is not read, and is None."""
    from openpyxl import load_workbook

    try:
        _require_few_merged_cells(file)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            # Only a whole load tells what is merged, hidden or struck out. But walking that would
            # make a cell for every gap, so the values come from a second, streaming one.
            whole = load_workbook(io.BytesIO(file.data), data_only=True, rich_text=True)
            streamed = load_workbook(io.BytesIO(file.data), data_only=True, read_only=True)
            with closing(streamed):
                return {
                    sheet.title: _records(sheet, _rows(streamed[sheet.title]))
                    if sheet.sheet_state == "visible"
                    else None
                    for sheet in whole.worksheets
                }
    except Exception as error:  # whatever its zip, XML and number parsers raise
        raise InputError(
            f"Cannot read the workbook {file.name} ({error}). Save it again, or as CSV UTF-8."
        ) from None


def _require_few_merged_cells(file: File) -> None:
    """openpyxl makes an object for each, and a sheet that is merged whole has billions."""
    from openpyxl.worksheet.cell_range import CellRange

    with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
        parts = map(archive.read, archive.namelist())
        ranges = [cell_range.decode() for part in parts for cell_range in _MERGED.findall(part)]
    sizes = (CellRange(cells).size for cells in ranges)
    if sum(size["rows"] * size["columns"] for size in sizes) > limits.MERGED_CELLS:
        raise ValueError(f"it is over the limit of {limits.MERGED_CELLS:,} merged cells")


def _rows(streamed: Any) -> dict[int, list[str]]:
    """By line, those that are not empty."""
    streamed.reset_dimensions()  # some programs record too few rows, and some a million
    return {
        line: list(map(_text, values))
        for line, values in enumerate(streamed.iter_rows(values_only=True), 1)
        if any(value is not None for value in values)
    }


def _records(sheet: Any, rows: dict[int, list[str]]) -> list[Record]:
    struck = {line: _struck_columns(sheet, line, cells) for line, cells in rows.items()}
    for merged in sheet.merged_cells.ranges:
        _fill_down(rows, merged.min_col - 1, merged.min_row, merged.max_row)
    hidden_lines = {line for line, row in sheet.row_dimensions.items() if row.hidden}
    hidden_columns = frozenset(
        column
        for span in sheet.column_dimensions.values()
        if span.hidden
        for column in range(span.min - 1, span.max)
    )
    return [
        Record(
            line,
            cells,
            is_hidden=line in hidden_lines,
            hidden_columns=hidden_columns,
            struck_columns=struck[line],
        )
        for line, cells in rows.items()
    ]


def _fill_down(rows: dict[int, list[str]], column: int, top: int, bottom: int) -> None:
    """A merged cell counts in each of its rows."""
    if shared := rows.get(top, [])[column : column + 1]:
        for cells in filter(None, map(rows.get, range(top + 1, bottom + 1))):
            cells += [""] * (column - len(cells))
            cells[column : column + 1] = shared


def _struck_columns(sheet: Any, line: int, cells: list[str]) -> frozenset[int]:
    return frozenset(
        column
        for column, text in enumerate(cells)
        if text and _is_struck(sheet.cell(line, column + 1))
    )


def _is_struck(cell: Any) -> bool:
    """In whole, or in one of the runs of a text that has several fonts."""
    runs = cell.value if isinstance(cell.value, list) else ()
    return any(part.font.strike for part in (cell, *runs) if not isinstance(part, str))


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, date):
        return value.isoformat()
    # Excel writes a carriage return in a cell so.
    return "" if value is None else normalised(str(value).replace("_x000D_", ""))
