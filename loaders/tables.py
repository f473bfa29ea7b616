"""Tables as spreadsheets save them: any delimiter, a title above, columns in any order."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice, zip_longest
from pathlib import Path
from typing import NamedTuple

from loaders.delimited import Record, records
from loaders.errors import InputError
from loaders.files import File, is_workbook, read_files
from loaders.records import Problem
from loaders.spreadsheet import unescaped, unguard
from loaders.wording import first_of
from loaders.workbook import sheets

_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
_DELIMITERS = ",;\t"
_HEADER_WITHIN_ROWS = 30
_MOST_NAMED = 12
_FORMAT_WITHIN = 2_000  # characters
_OTHER_FORMATS = {
    "JSON": r'[\[{]\s*(?:[\[{]\s*)*"',
    "a Markdown table": r"(?:[^\n]*\n)+? *\|? *:?-+:? *\| *:?-+",
    "HTML or XML": r"<(?:!doctype|html|table|\?xml)",
    "LaTeX": r".*\\begin\{(?:long)?tab",
}
_CONTROL = re.compile("[\0-\x08\x0e-\x1f\x7f-\x9f]")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!)")


class Layout(NamedTuple):
    headings: Mapping[str, Sequence[str]]  # for each of our names, the best first
    required: Sequence[str]
    is_row: Callable[[Mapping[str, str]], bool]  # whether cells look like one of this table's
    guess_header: Callable[[Sequence[Record]], list[str] | None] = lambda rows: None

    def header(self, cells: Sequence[str]) -> list[str]:
        """Our name for each column, or '' for one that we do not read."""
        keys, header = list(map(_key, cells)), [""] * len(cells)
        for name, known in self.headings.items():
            if key := next((heading for heading in map(_key, known) if heading in keys), None):
                header[keys.index(key)] = name
        return header


class Row(NamedTuple):
    source: str
    line: int
    cells: dict[str, str]

    @property
    def place(self) -> str:
        return f"{self.source}:{self.line}"


class _Table(NamedTuple):
    source: str
    header: list[str]
    headings: list[str]  # as written; empty if the header is a guess
    body: list[Record]
    is_tabbed: bool = False


def read_table(
    path: str | Path | File, layout: Layout, problems: list[Problem], encoding: str | None = None
) -> list[Row]:
    """The rows of a CSV file, or of every sheet of a workbook that has the required columns."""
    files = list(read_files(path, _SUFFIXES))
    if len(files) != 1:
        name = path.name if isinstance(path, File) else path
        raise InputError(f"{name} holds {len(files)} tables. Name one CSV file or workbook.")
    [file] = files
    tables = (
        list(_in_workbook(file, layout, problems))
        if is_workbook(file.data)
        else list(islice(_in_text(file, layout, encoding), 1))
    )
    if not tables:
        wanted = " and ".join(f"'{layout.headings[name][0]}'" for name in layout.required)
        raise InputError(f"{file.name} has no header row with the column {wanted}. Add one.")
    for table in tables:
        problems += _unused_columns(table)
    return [_row(table, record, layout, problems) for table in tables for record in table.body]


def _key(heading: str) -> str:
    """`Museum No.`, `museum_number` and `MuseumNo` are one heading, and `Height (mm)` is height."""
    words = unicodedata.normalize("NFKC", heading).lower().replace("#", " no")
    return re.sub(r"(?:number|nr)$", "no", re.sub(r"[\W_]+", "", words)).removesuffix("mm")


def _in_text(file: File, layout: Layout, encoding: str | None) -> Iterator[_Table]:
    # A word processor's line break in a cell does not end the row.
    text = file.text(encoding, soft_breaks=True).rstrip("\x1a")
    if not text.strip():
        raise InputError(f"{file.name} is empty. Export it again.")
    for name, shape in _OTHER_FORMATS.items():
        if re.match(shape, text[:_FORMAT_WITHIN].lstrip(), re.I | re.S):
            raise InputError(
                f"{file.name} is {name}, which we do not read. Save it as CSV, or as a workbook."
            )
    for find in (_with_header, _without_header):
        for delimiter in _DELIMITERS:
            if table := find(file.name, _filled(records(text, delimiter)), layout):
                yield table._replace(is_tabbed=delimiter == "\t")


def _in_workbook(file: File, layout: Layout, problems: list[Problem]) -> Iterator[_Table]:
    for name, sheet in sheets(file).items():
        source = f"{file.name}[{name}]"
        if sheet is None:
            problems.append(Problem("skipped", source, 0, "passed over the sheet: it is hidden"))
            continue
        tables = (find(source, _filled(sheet), layout) for find in (_with_header, _without_header))
        if table := next(filter(None, tables), None):
            _require_all_shown(table, problems)
            yield table
        elif sheet:
            message = "passed over the sheet: it lacks the columns"
            problems.append(Problem("skipped", source, 0, message))


def _require_all_shown(table: _Table, problems: list[Problem]) -> None:
    """Nobody can tell whether what a workbook hides or strikes out is meant."""
    from openpyxl.utils import get_column_letter

    used = {index for index, name in enumerate(table.header) if name}
    if hidden := [str(record.line) for record in table.body if record.is_hidden]:
        raise InputError(
            f"{table.source} has the hidden {'rows' if hidden[1:] else 'row'} "
            f"{first_of(hidden, _MOST_NAMED)}. Clear any filter, and unhide or delete them."
        )
    for record in table.body:
        for column in sorted(used & record.struck_columns):
            if any(record.cells[column : column + 1]):
                raise InputError(
                    f"{table.source}:{record.line} has struck-out text in the cell "
                    f"{get_column_letter(column + 1)}{record.line}. Delete it, or unstrike it."
                )
    if not table.body:
        return
    for column in sorted(used & table.body[0].hidden_columns):
        letter = get_column_letter(column + 1)
        message = f"read the {table.header[column]} from the hidden column {letter}"
        problems.append(Problem("repair", table.source, 0, message))


def _filled(all_records: Iterable[Record]) -> Iterator[Record]:
    for record in all_records:
        cells = [cell.replace("\v", "\n").strip() for cell in record.cells]
        if any(cells) and not cells[0].startswith("```"):
            yield record._replace(cells=cells)


def _with_header(source: str, rest: Iterator[Record], layout: Layout) -> _Table | None:
    for record in islice(rest, _HEADER_WITHIN_ROWS):
        header = layout.header(record.cells)
        if set(layout.required) <= set(header):
            body = [later for later in rest if later.cells != record.cells]
            return _Table(source, header, record.cells, body)
    return None


def _without_header(source: str, rest: Iterator[Record], layout: Layout) -> _Table | None:
    body = list(rest)
    header = layout.guess_header(body)
    return _Table(source, header, [], body) if header else None


def _unused_columns(table: _Table) -> Iterator[Problem]:
    unused = [
        f"'{heading[:30]}'" if heading else f"number {index + 1}"
        for index, (name, heading) in enumerate(zip_longest(table.header, table.headings))
        if not name and any(any(record.cells[index : index + 1]) for record in table.body)
    ]
    if unused:
        columns = "columns" if unused[1:] else "column"
        message = f"did not use the {columns} {first_of(unused, _MOST_NAMED)}"
        yield Problem("skipped", table.source, 0, message)


def _row(table: _Table, record: Record, layout: Layout, problems: list[Problem]) -> Row:
    _require_whole(table, record, layout)
    cells = _named(table.header, record.cells)
    for name, cell in cells.items():
        if _SPREADSHEET_ERROR.fullmatch(cell):
            cells[name], message = "", f"passed over the {name} {cell}, a spreadsheet's error"
            problems.append(Problem("skipped", table.source, record.line, message))
        elif control := _CONTROL.search(cell):
            cells[name] = _CONTROL.sub("", cell).strip()
            message = f"dropped the control character U+{ord(control[0]):04X} from the {name}"
            problems.append(Problem("repair", table.source, record.line, message))
    return Row(table.source, record.line, {name: unescaped(cell) for name, cell in cells.items()})


def _named(header: list[str], cells: list[str]) -> dict[str, str]:
    padded = cells + [""] * (len(header) - len(cells))
    return {name: unguard(cell) for name, cell in zip(header, padded, strict=False) if name}


def _require_whole(table: _Table, record: Record, layout: Layout) -> None:
    place, width = f"{table.source}:{record.line}", len(table.header)
    cure = 'Close it, or put the cell in quotes and write each " inside as "".'
    # Such a line is read as typed if its quotes cannot have been meant to hold a delimiter.
    are_paired = table.is_tabbed or all(cell.count('"') % 2 == 0 for cell in record.cells)
    if record.has_stray_quote and not (are_paired and len(record.cells) <= width):
        raise InputError(f"{place} opens a quote that is not closed with its cell. {cure}")
    for line, cells in enumerate(record.later_lines, record.line + 1):
        if len(cells) == width and layout.is_row(_named(table.header, cells)):
            raise InputError(f"{place} opens a quote that takes in the row on line {line}. {cure}")
    if any(record.cells[width:]):
        raise InputError(
            f"{place} has more cells than the header has columns. "
            "Put quotes around a cell that holds the separator."
        )
