"""Tables as spreadsheets save them: any delimiter, a title above, columns in any order."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from loaders.decoding import decode
from loaders.errors import InputError
from loaders.files import read_files
from loaders.spreadsheet import unguard

_DELIMITERS = ",;\t"
_HEADER_WITHIN_ROWS = 30

Cells = list[tuple[int, list[str]]]


class Row(NamedTuple):
    source: str
    line: int
    cells: dict[str, str]

    @property
    def place(self) -> str:
        return f"{self.source}:{self.line}"


def read_table(
    path: str | Path,
    columns: Mapping[str, Sequence[str]],
    required: Sequence[str],
    encoding: str | None = None,
    guess_header: Callable[[Cells], list[str] | None] | None = None,
) -> list[Row]:
    """The rows of a table, by the names in `columns`, which lists the headings of each.

    `guess_header` names the columns of a table that has no header row.
    """
    files = list(read_files(path, (".csv", ".tsv", ".txt")))
    if len(files) != 1:
        raise InputError(f"{path} holds {len(files)} tables. Name one CSV file.")
    source, text = files[0].name, decode(files[0].data, files[0].name, encoding)
    if not text.strip():
        raise InputError(f"{source} is empty. Export it again.")
    readings = {delimiter: _cells(text, delimiter) for delimiter in _DELIMITERS}
    for delimiter, cells in readings.items():
        for index, (_, row) in enumerate(cells[:_HEADER_WITHIN_ROWS]):
            header = _header(row, columns)
            if set(required) <= set(header):
                _require_closed_quotes(text, delimiter, source, cells[-1][0])
                body = (each for each in cells[index + 1 :] if each[1] != row)
                return _rows(source, header, body)
    for cells in readings.values():
        if guess_header and (guessed := guess_header(cells)):
            return _rows(source, guessed, cells)
    wanted = " and ".join(" or ".join(f"'{name}'" for name in columns[key]) for key in required)
    raise InputError(f"{source} has no header row with the column {wanted}. Add one.")


def _cells(text: str, delimiter: str) -> Cells:
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    cells = []
    line = 1
    for row in reader:
        stripped = [cell.strip() for cell in row]
        if any(stripped) and not stripped[0].startswith("```"):
            cells.append((line, stripped))
        line = reader.line_num + 1
    return cells


def _require_closed_quotes(text: str, delimiter: str, source: str, last_line: int) -> None:
    """A quote that is never closed swallows the rest of the file, and so a row added below."""
    if _cells(f"{text}\nend", delimiter)[-1][1] != ["end"]:
        raise InputError(f"{source}:{last_line} opens a quote that is never closed. Close it.")


def _header(row: list[str], columns: Mapping[str, Sequence[str]]) -> list[str]:
    """Our name for each column, or '' for one that we do not read."""
    headings = [re.sub(r"\W+", "_", unicodedata.normalize("NFKC", cell).lower()) for cell in row]
    headings = [heading.strip("_") for heading in headings]
    header = [""] * len(row)
    for name, known in columns.items():
        if heading := next((each for each in known if each in headings), None):
            header[headings.index(heading)] = name
    return header


def _rows(source: str, header: list[str], cells: Iterable[tuple[int, list[str]]]) -> list[Row]:
    rows = []
    for line, row in cells:
        if any(row[len(header) :]):
            raise InputError(
                f"{source}:{line} has more cells than the header has columns. "
                "Put quotes around a cell that holds the separator."
            )
        padded = row + [""] * (len(header) - len(row))
        named = {name: unguard(cell) for name, cell in zip(header, padded, strict=False) if name}
        rows.append(Row(source, line, named))
    return rows
