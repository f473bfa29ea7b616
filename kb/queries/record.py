"""The base of every answer that the terminal, the pages and notebooks lay out."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, Self

import msgspec

from kb.common.errors import KbError
from kb.graph.tables import Row


class Record(msgspec.Struct, frozen=True, kw_only=True):
    """Its fields are what a layout may use. A program gets all of `stored` as well."""

    stored: Mapping[str, Any] = {}  # the node or the row that it was made from

    @classmethod
    def from_row(cls, stored: Mapping[str, Any], /, **worded: object) -> Self:
        try:
            return msgspec.convert({**stored, **worded, "stored": stored}, cls)
        except msgspec.ValidationError as error:
            raise KbError(
                f"The graph is not as a job left it, at {stored.get('id', 'one node')}: {error}. "
                "docs/stores.md says how to undo hand edits."
            ) from error

    @classmethod
    def from_rows(cls, rows: Iterable[Mapping[str, Any]]) -> list[Self]:
        return [cls.from_row(row) for row in rows]

    def as_row(self) -> Row:
        """A field that is left at its default is absent, like a property that a node lacks."""
        fields = ((name, getattr(self, name), default) for name, default in _defaults(type(self)))
        return {**self.stored, **{name: own for name, own, default in fields if own != default}}


def as_rows(records: Iterable[Record | Mapping[str, Any]]) -> list[Row]:
    return [each.as_row() if isinstance(each, Record) else dict(each) for each in records]


@cache
def _defaults(kind: type[Record]) -> list[tuple[str, object]]:
    return [(f.name, f.default) for f in msgspec.structs.fields(kind) if f.name != "stored"]
