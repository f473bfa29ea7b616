"""Standard output: rows in each format."""

import csv
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from kb.cli.options import OutputFormat
from kb.cli.terminal import harmless, say
from kb.graph.results import Result
from kb.queries.record import Record, as_rows
from kb.queries.rendering import cell, display, to_json
from loaders.spreadsheet import defused

Rows = Sequence[Mapping[str, Any]]

FOR_PEOPLE = ("table", "markdown")
# Rich lays out about a thousand cells in a tenth of a second; longer tables are padded plainly.
_MOST_WRAPPED_CELLS = 3_000
_FIGURE = re.compile(r"(?:[<>-]|\u2265 )?\d[\d,./ e+-]*%?")


def print_rows(
    records: Iterable[Record | Mapping[str, Any]], form: OutputFormat, columns: Sequence[str] = ()
) -> None:
    rows = as_rows(records)
    columns = columns or list(dict.fromkeys(name for row in rows for name in row))
    if form == "json":
        print(to_json([{name: row.get(name) for name in columns} for row in rows]))
    elif form in ("csv", "tsv"):
        writer = csv.writer(
            sys.stdout, delimiter="," if form == "csv" else "\t", lineterminator="\n"
        )
        for line in (columns, *([cell(row.get(name)) for name in columns] for row in rows)):
            writer.writerow([defused(value) if isinstance(value, str) else value for value in line])
    elif form == "markdown":
        print(markdown(rows, columns))
    elif rows:
        _print_table(rows, columns)
    else:
        print("(no rows)")


def print_parts(parts: Mapping[str, Rows], form: OutputFormat, titles: Mapping[str, str]) -> None:
    """Several tables that make one result."""
    if form == "json":
        print_rows([parts], form)
    elif form in ("csv", "tsv"):
        print_rows([{"part": name, **row} for name in parts for row in parts[name]], form)
    else:
        for name, rows in parts.items():
            print_text(f"{titles[name]}: {len(rows):,}\n")
            if rows:
                print_rows(rows, form)
                print_text()


def print_results(results: Iterable[Result], form: OutputFormat) -> None:
    """A plan or remark goes to standard error where it would spoil a file of rows."""
    for number, result in enumerate(results):
        if number:
            print()
        if result.rows or not result.plan or form != "table":
            print_rows(result.rows, form, result.columns)
        if said := result.plan or result.remark:
            show = print_text if form == "table" else say
            show(f"\n{said}" if result.rows else said)


def print_text(text: str = "") -> None:
    print(harmless(text))


def print_prose(form: OutputFormat, *lines: str) -> None:
    """Words go around a table for people, and stay out of one for programs."""
    if form in FOR_PEOPLE and lines:
        print_text("\n" + ("\n" if form == "table" else "\n\n").join(lines))


def width_of(rows: Rows) -> int:
    """In characters, as a plain table."""
    columns = rows[0] if rows else ()
    return sum(2 + max(len(name), *(len(display(row[name])) for row in rows)) for name in columns)


def markdown(rows: Rows, columns: Sequence[str]) -> str:
    def line(values: Sequence[Any]) -> str:
        texts = (re.sub(r"([\\|<*\[`~])", r"\\\1", display(value)) for value in values)
        return "| " + " | ".join(text.replace("\n", "<br>") for text in texts) + " |"

    body = (line([row.get(name) for name in columns]) for row in rows)
    return harmless("\n".join([line(columns), line(["---"] * len(columns)), *body]))


def _print_table(rows: Rows, columns: Sequence[str]) -> None:
    texts = [[harmless(display(row.get(name))) for name in columns] for row in rows]
    numeric = [
        all(map(_FIGURE.fullmatch, filter(None, column))) for column in zip(*texts, strict=True)
    ]
    if sys.stdout.isatty() and len(rows) * len(columns) <= _MOST_WRAPPED_CELLS:
        _print_wrapped(texts, columns, numeric)
        return
    lines = [list(columns), *([" ".join(text.split("\n")) for text in row] for row in texts)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * min(width, 40) for width in widths])
    for line in lines:
        cells = zip(line, widths, numeric, strict=True)
        padded = (text.rjust(width) if right else text.ljust(width) for text, width, right in cells)
        print("  ".join(padded).rstrip())


def _print_wrapped(texts: list[list[str]], columns: Sequence[str], numeric: list[bool]) -> None:
    from rich import box
    from rich.console import Console, JustifyMethod
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    console, needed = Console(), 0
    for name, right, *cells in zip(columns, numeric, *texts, strict=True):
        # A number or id that is cut short, or split over lines, would read as another.
        longest = max(map(len, " ".join([name, *cells]).split()), default=1)
        is_prose = any(" " in cell for cell in cells)
        justify: JustifyMethod = "right" if right else "left"
        table.add_column(Text(name), justify=justify, min_width=longest, no_wrap=not is_prose)
        needed += longest + 2
    console.width = max(console.width, needed)
    for row in texts:
        table.add_row(*map(Text, row))
    console.print(table, crop=False)
