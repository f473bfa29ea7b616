"""The graph as plain rows, ready for any store or export."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

_T = TypeVar("_T")

Row = dict[str, Any]
Edge = tuple[str, str, Row | None]  # the ids of its ends, and its properties


class EdgeKind(NamedTuple):
    """A relationship type between two labels."""

    start: str
    type: str
    end: str


@dataclass
class Tables:
    nodes: dict[str, dict[str, Row]] = field(default_factory=lambda: defaultdict(dict))
    edges: dict[EdgeKind, list[Edge]] = field(default_factory=lambda: defaultdict(list))

    def set(self, label: str, node_id: str, properties: Mapping[str, Any]) -> None:
        """Add a node, or properties to one. None means that a property is absent."""
        rows = self.nodes[label]
        # A new row each time, so that a copy of the tables can share the old one.
        row = rows[node_id] = rows[node_id].copy() if node_id in rows else {"id": node_id}
        for name, value in properties.items():
            if value is not None:
                row[name] = value
            else:
                row.pop(name, None)

    def edges_of(self, start: str, edge_type: str, end: str) -> list[Edge]:
        """The list to append these relationships to."""
        return self.edges[EdgeKind(start, edge_type, end)]

    def copy(self) -> "Tables":
        return self.since(Tables())

    def since(self, earlier: "Tables") -> "Tables":
        """The rows that were added, or added to, after the copy `earlier` was made."""
        new = Tables()
        for label, rows in self.nodes.items():
            old = earlier.nodes[label]
            new.nodes[label] = {key: row for key, row in rows.items() if old.get(key) is not row}
        for edge_kind, edges in self.edges.items():
            new.edges[edge_kind] = edges[len(earlier.edges[edge_kind]) :]
        return new

    def size(self) -> int:
        return sum(map(len, self.nodes.values())) + sum(map(len, self.edges.values()))

    def has(self, label: str | None, node_id: str) -> bool:
        return label is not None and node_id in self.nodes[label]


def present(**properties: Any) -> Row:
    return {name: value for name, value in properties.items() if value is not None}


def batches(rows: Sequence[_T], size: int) -> Iterator[Sequence[_T]]:
    return (rows[start : start + size] for start in range(0, len(rows), size))
