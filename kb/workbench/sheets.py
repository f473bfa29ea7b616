"""A scholar's own tables, read so that every fault names its row."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from kb.common.errors import KbError
from kb.common.remarks import Remarks
from loaders.errors import InputError
from loaders.files import File
from loaders.records import Problem
from loaders.summaries import summed_up
from loaders.tables import Layout, Row, read_table

Source = str | Path | File  # a path, or what was uploaded or typed


def rows_of(source: Source, layout: Layout, encoding: str | None, remarks: Remarks) -> list[Row]:
    problems: list[Problem] = []
    try:
        rows = read_table(source, layout, problems, encoding)
    except InputError as error:
        raise KbError(str(error)) from None
    remarks.add(*summed_up(problems))
    return rows


@contextmanager
def blaming(row: Row, outcome: str) -> Iterator[None]:
    try:
        yield
    except KbError as error:
        raise KbError(f"{row.place}: {error} {outcome}") from None
