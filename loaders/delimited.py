"""Text with commas, semicolons or tabs between its cells, as records."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

_PADDED_QUOTE = re.compile(r'" +(?=[,;\t\n])')


class Record(NamedTuple):
    line: int
    cells: list[str]
    has_stray_quote: bool = False  # then `cells` is its one line, parted at every delimiter
    later_lines: tuple[list[str], ...] = ()  # those that its quotes take in, parted likewise
    is_hidden: bool = False  # this and the next two are for a workbook's rows
    hidden_columns: frozenset[int] = frozenset()
    struck_columns: frozenset[int] = frozenset()


def records(text: str, delimiter: str) -> Iterator[Record]:
    """Python's reader would drop a stray quote, or read on to the next one, without a word."""
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    lines = [f"{line}\n" for line in text.split("\n")]
    start = 0
    while start < len(lines):
        record = _record(lines, start, delimiter)
        yield record
        start += 1 + len(record.later_lines)


def _record(lines: list[str], start: int, delimiter: str) -> Record:
    def parted(line: str) -> list[str]:
        return line.rstrip("\n").split(delimiter)

    for forgives_padding in (False, True):
        rest = (lines[index] for index in range(start, len(lines)))
        if forgives_padding:
            rest = (_PADDED_QUOTE.sub('"', line) for line in rest)
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        with suppress(csv.Error):
            cells = next(reader)
            later = map(parted, lines[start + 1 : start + reader.line_num])
            return Record(start + 1, cells, later_lines=tuple(later))
    return Record(start + 1, parted(lines[start]), has_stray_quote=True)
