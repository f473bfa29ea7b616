"""A scholar's own tables, read so that every fault names its row."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from kb.common.errors import KbError
from loaders.errors import InputError
from loaders.files import File
from loaders.records import Problem
from loaders.summaries import summed_up
from loaders.tables import Layout, Row, read_table

Source = str | Path | File  # a path, or what was uploaded or typed

_log = logging.getLogger("kb")


def rows_of(source: Source, layout: Layout, encoding: str | None) -> list[Row]:
    problems: list[Problem] = []
    try:
        rows = read_table(source, layout, problems, encoding)
    except InputError as error:
        raise KbError(str(error)) from None
    for message in summed_up(problems):
        _log.warning("%s", message)
    return rows


@contextmanager
def blaming(row: Row, outcome: str) -> Iterator[None]:
    try:
        yield
    except KbError as error:
        raise KbError(f"{row.place}: {error} {outcome}") from None
