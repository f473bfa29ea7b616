"""Make Neo4j's graph equal to a set of tables, writing only what differs.

All that a job writes carries the property `_kb`; whatever lacks it is a user's and is left alone.
On a node it holds two hashes: of its properties, and of the relationships that start there.
"""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from kb.graph.model import EDGES, NODES
from kb.graph.server.connection import Connection
from kb.graph.tables import Edge, EdgeKind, Row, Tables

_BATCH = 10_000
# Notes are made and removed by users alone, and the store writes Build first and last.
_NEVER_CREATED = ("Note",)
_SYNCED = [label for label in NODES if label != "Build"]


def _hash(value: object) -> str:
    return hashlib.blake2b(repr(value).encode(), digest_size=6).hexdigest()


def _with_absent(row: Row | None, names: Iterable[str]) -> Row:
    """Setting null removes a property that the row no longer has, and touches no other."""
    return dict.fromkeys(names) | (row or {})


class Sync:
    def __init__(self, connection: Connection, tables: Tables, before_write: Callable[[], None]):
        self._connection = connection
        self._tables = tables
        self._before_write = before_write
        self._written = 0

    def run(self, trust_hashes: bool) -> int:
        """Hashes are written before the relationships, so after a crash they cannot be trusted."""
        held = {label: self._held_hashes(label) for label in _SYNCED}
        rewired = {label: self._sync_nodes(label, held[label]) for label in _SYNCED}
        for label in _SYNCED:
            recheck = rewired[label] if trust_hashes else set(held[label])
            self._sync_edges(label, recheck, held[label])
        for label in _SYNCED:
            if label not in _NEVER_CREATED:
                self._remove(
                    label, [key for key in held[label] if not self._tables.has(label, key)]
                )
        if trust_hashes and self._edges_are_missing():
            return self.run(trust_hashes=False)
        return self._written

    def _held_hashes(self, label: str) -> dict[str, str]:
        cypher = (  # a note that is being removed may have lost either, and `collect` skips nulls
            f"MATCH (n:{label}) WHERE n._kb IS NOT NULL AND n.id IS NOT NULL "
            "RETURN collect(n.id), collect(n._kb)"
        )
        return dict(zip(*self._connection.read(cypher)[0], strict=True))

    def _write(self, cypher: str, rows: Sequence[Any], **parameters: Any) -> None:
        for offset in range(0, len(rows), _BATCH):
            self._before_write()
            batch = rows[offset : offset + _BATCH]
            self._connection.write(f"UNWIND $rows AS row {cypher}", {"rows": batch, **parameters})

    def _outgoing(self, label: str) -> dict[EdgeKind, list[Edge]]:
        return {
            edge_kind: edges
            for edge_kind, edges in self._tables.edges.items()
            if edge_kind.start == label
        }

    def _sync_nodes(self, label: str, held: Mapping[str, str]) -> set[str]:
        """Returns the held nodes whose relationships differ."""
        outgoing = defaultdict(list)
        for edge_kind, edges in self._outgoing(label).items():
            for start, end, properties in edges:
                outgoing[start].append(
                    f"{edge_kind.type} {end} {sorted((properties or {}).items())}"
                )
        names = [each.name for each in NODES[label].properties]
        new, changed, rewired = [], [], set()
        for key, row in self._tables.nodes[label].items():
            edges_hash = _hash(sorted(outgoing.pop(key, ())))
            marked = row | {"_kb": f"{_hash(sorted(row.items()))} {edges_hash}"}
            if key not in held:
                new.append(marked)
            elif held[key] != marked["_kb"]:
                changed.append(_with_absent(marked, names))
                if not held[key].endswith(edges_hash):
                    rewired.add(key)
        if label in _NEVER_CREATED:
            new = []
        self._revive(label, new)
        self._write(f"MERGE (n:{label} {{id: row.id}}) SET n += row", new)
        self._write(f"MATCH (n:{label} {{id: row.id}}) SET n += row", changed)
        self._written += len(new) + len(changed)
        return rewired

    def _sync_edges(self, label: str, recheck: set[str], held: Mapping[str, str]) -> None:
        existing = self._held_edges(label, sorted(recheck))
        for edge_kind, edges in self._outgoing(label).items():
            names = [each.name for each in EDGES[edge_kind.type].properties]
            new, changed = [], []
            for start, end, properties in edges:
                if start in held and start not in recheck:
                    continue
                twins = existing.get((edge_kind.type, start, end))
                if not twins:
                    new.append([start, end, *(map((properties or {}).get, names))])
                    continue
                wanted = _with_absent(properties, names)
                same = (
                    key for key, had in twins.items() if all(had.get(n) == wanted[n] for n in names)
                )
                if (element := next(same, None)) is None:
                    changed.append([element := next(iter(twins)), wanted])
                del twins[element]
            self._create_edges(edge_kind, names, new)
            self._write("MATCH ()-[r]->() WHERE elementId(r) = row[0] SET r += row[1]", changed)
            self._written += len(new) + len(changed)
        surplus = [element for twins in existing.values() for element in twins]
        self._write("MATCH ()-[r]->() WHERE elementId(r) = row DELETE r", surplus)
        self._written += len(surplus)

    def _create_edges(self, edge_kind: EdgeKind, names: list[str], rows: list[list[Any]]) -> None:
        values = "".join(f", `{name}`: row[{index}]" for index, name in enumerate(names, 2))
        self._write(
            f"MATCH (a:{edge_kind.start} {{id: row[0]}}) MATCH (b:{edge_kind.end} {{id: row[1]}}) "
            f"CREATE (a)-[:{edge_kind.type} {{_kb: true{values}}}]->(b)",
            rows,
        )

    def _held_edges(self, label: str, starts: list[str]) -> dict[tuple[str, ...], dict[str, Row]]:
        cypher = (
            f"UNWIND $starts AS start MATCH (:{label} {{id: start}})-[r]->(b) "
            "WHERE r._kb IS NOT NULL RETURN type(r), start, b.id, elementId(r), properties(r)"
        )
        edges: dict[tuple[str, ...], dict[str, Row]] = defaultdict(dict)
        for offset in range(0, len(starts), _BATCH):
            batch = {"starts": starts[offset : offset + _BATCH]}
            for *key, element, properties in self._connection.read(cypher, batch):
                edges[tuple(key)][element] = properties
        return edges

    def _edges_are_missing(self) -> bool:
        """Whether someone deleted our relationships, or a retried batch made some twice."""
        cypher = "MATCH ()-[r]->() WHERE r._kb IS NOT NULL RETURN count(r)"
        return bool(
            self._connection.read(cypher)[0][0] != sum(map(len, self._tables.edges.values()))
        )

    def _remove(self, label: str, stale: list[str]) -> None:
        """A stale node that a user has added to is kept as `:Retired`, with their part only."""
        ours = [*(each.name for each in NODES[label].properties), "_kb"]
        match = f"MATCH (n:{label} {{id: row}})"
        self._write(f"{match}-[r]-() WHERE r._kb IS NOT NULL DELETE r", stale)
        self._write(
            f"{match} WHERE NOT (n)--() AND size(labels(n)) = 1 "
            "AND all(key IN keys(n) WHERE key IN $ours) DELETE n",
            stale,
            ours=ours,
        )
        self._write(
            f"{match} REMOVE n:{label} SET n:Retired, n += $cleared, n.id = row",
            stale,
            cleared=dict.fromkeys(ours) | {"retired_from": label},
        )
        self._written += len(stale)

    def _revive(self, label: str, new: list[Row]) -> None:
        if new and self._connection.read("MATCH (n:Retired) RETURN count(n)")[0][0]:
            self._write(
                "WITH collect(row) AS ids MATCH (n:Retired {retired_from: $label}) "
                f"WHERE n.id IN ids SET n:{label} REMOVE n:Retired, n.retired_from",
                [row["id"] for row in new],
                label=label,
            )
