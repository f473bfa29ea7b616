"""Rows that the address sorts and pages, and that download as CSV."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeVar

from flask import request

from kb.analysis.names.citing import spelling
from kb.common.errors import KbError
from kb.queries.record import Record, as_rows
from kb.queries.rendering import cell, display
from kb.web.links import this_page
from kb.web.site import site, whole_number
from loaders.spreadsheet import spreadsheet_csv

_T = TypeVar("_T")

Rows = list[dict[str, Any]]
Table = Sequence[Record | dict[str, Any]]


def page_number() -> int:
    if (page := whole_number("page")) == 0:
        raise KbError("'0' is not a page. Pages are numbered from 1.")
    return page or 1


def page_slice(size: int) -> slice:
    return slice((page_number() - 1) * size, page_number() * size)


def for_all_pages(name: object, make: Callable[[], _T]) -> _T:
    """What is the same on each page of a list. Its later pages share one making of it.

    `name` tells it from the page's other parts, and holds whatever the address does not fix.
    """
    if page_number() == 1:
        return make()
    return site().reader.long_list((this_page(page=None), name), make)


def paging(total: int, size: int) -> dict[str, Any]:
    if page_number() == 1 and (publisher := site().publisher):
        # Announced together, the later pages are written together, and share their list.
        for page in range(2, math.ceil(total / size) + 1):
            publisher.link(this_page(page=page))
    return {"page": page_number(), "has_next": total > page_number() * size, "total": total}


def sorted_rows(rows: Rows, columns: Collection[str], numbered: Collection[str] = ()) -> Rows:
    """By the column that the address names; empty cells come last either way.

    In `numbered` columns, `MDP 6, 99` comes before `MDP 06, 100`.
    """
    column = request.args.get("sort", "")
    if column not in columns:
        return rows

    def key(row: Mapping[str, Any]) -> tuple[float, object]:
        value = row[column]
        if column in numbered:
            words = spelling(value).split()
            return 0, [word.zfill(9) if word.isdigit() else word for word in words]
        return (value, "") if isinstance(value, int | float) else (math.inf, display(value))

    filled = (row for row in rows if row[column] is not None)
    empty = [row for row in rows if row[column] is None]
    return sorted(filled, key=key, reverse=request.args.get("order") == "desc") + empty


def as_csv(table: Table, columns: Sequence[str] = ()) -> bytes:
    rows = as_rows(table)
    columns = columns or list(dict.fromkeys(name for row in rows for name in row))
    return spreadsheet_csv(columns, ([cell(row.get(name)) for name in columns] for row in rows))


def picked(table: Table, *columns: str) -> Rows:
    return [{name: row.get(name) for name in columns} for row in as_rows(table)]
