"""The base of every answer that the terminal, the pages and notebooks lay out."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, Self

import msgspec

from kb.common.errors import KbError
from kb.graph.tables import Row


class Record(msgspec.Struct, frozen=True, kw_only=True):
    """Its fields are all that a layout may use, and all that a program gets."""

    @classmethod
    def from_row(cls, row: Mapping[str, Any], /, **more: object) -> Self:
        """From a node's properties or a query's row, and what has been worked out from that."""
        try:
            return msgspec.convert({**row, **more}, cls)
        except msgspec.ValidationError as error:
            raise KbError(
                f"The graph is not as a job left it, at {row.get('id', 'one node')}: {error}. "
                "docs/stores.md says how to undo hand edits."
            ) from error

    @classmethod
    def from_rows(cls, rows: Iterable[Mapping[str, Any]]) -> list[Self]:
        return [cls.from_row(row) for row in rows]

    def as_row(self) -> Row:
        """An optional field that is empty is absent, like a property that a node lacks."""
        optional = _optional_fields(type(self))
        fields = msgspec.structs.asdict(self).items()
        return {
            name: value for name, value in fields if not (name in optional and value in (None, ()))
        }


def as_rows(records: Iterable[Record | Mapping[str, Any]]) -> list[Row]:
    return [record.as_row() if isinstance(record, Record) else dict(record) for record in records]


@cache
def _optional_fields(kind: type[Record]) -> set[str]:
    return {field.name for field in msgspec.structs.fields(kind) if not field.required}
