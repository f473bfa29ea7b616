"""What a query returns. Both stores give these shapes, which are plain JSON."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from kb.graph.model.declaration import is_public


class Limits(NamedTuple):
    seconds: float | None
    rows: int


class Result(NamedTuple):
    columns: list[str]
    rows: list[dict[str, Any]]
    truncated: bool = False
    plan: str | None = None  # for EXPLAIN and PROFILE
    remark: str | None = None  # how to read the rows


class Node(dict[str, Any]):
    """`labels` and `properties`."""

    @classmethod
    def of(cls, labels: list[str], properties: Mapping[str, Any]) -> "Node":
        return cls(labels=sorted(labels), properties=_public(properties))


class Relationship(dict[str, Any]):
    """`type`, `start` and `end` (the `id` of each node), and `properties`."""

    @classmethod
    def of(cls, type: str, start: Any, end: Any, properties: Mapping[str, Any]) -> "Relationship":
        return cls(type=type, start=start, end=end, properties=_public(properties))


class Path(dict[str, Any]):
    """`nodes` and `relationships`."""


def _public(properties: Mapping[str, Any]) -> dict[str, Any]:
    return {name: properties[name] for name in _in_order(tuple(properties))}


@lru_cache(maxsize=1024)  # most nodes of a label have the same names
def _in_order(names: tuple[str, ...]) -> list[str]:
    return sorted(filter(is_public, names), key=lambda name: (name != "id", name))
