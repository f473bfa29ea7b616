"""Make Neo4j's graph equal to a set of tables, writing only what differs.

All that a job writes carries the property `_kb`; whatever lacks it is a user's and is left alone.
On a node it is the digest of its properties. On Build it has the digests of the relationships.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from kb.graph.model import EDGES, NODES
from kb.graph.stores.digests import Digests, digest
from kb.graph.stores.manifest import BUILD_ID
from kb.graph.stores.server.transaction import Transaction
from kb.graph.tables import Edge, EdgeKind, Row, Tables, batches

_Read = Callable[[str], list[list[Any]]]


class Survey(NamedTuple):
    """What jobs have written."""

    nodes: dict[str, dict[str, str]]  # `_kb` by label and id
    edge_counts: dict[str, int]  # by type

    @classmethod
    def of(cls, read: _Read) -> "Survey":
        counts = read("MATCH ()-[r]->() WHERE r._kb IS NOT NULL RETURN type(r), count(*)")
        nodes = {label: _held(read, label) for label in NODES if label != "Note"}
        return cls(nodes, {row[0]: row[1] for row in counts})

    def types_that_differ(self, digests: Digests) -> set[str]:
        """From those of the last job, or because someone has deleted relationships since."""
        try:
            old = dict(json.loads(self.nodes["Build"].get(BUILD_ID, "")))
        except (ValueError, TypeError):  # after an import or a cut-off job
            return set(EDGES)
        counts = Counter[str]()
        for kind, (_, count) in digests.items():
            counts[kind.split()[1]] += count
        changed = {key.split()[1] for key in {*old, *digests} if old.get(key) != digests.get(key)}
        return changed | {name for name in EDGES if counts[name] != self.edge_counts.get(name, 0)}


def _held(read: _Read, label: str) -> dict[str, str]:
    # A note that is being removed may have lost either.
    cypher = f"MATCH (n:{label}) WITH n.id AS id, n._kb AS mark WHERE id IS NOT NULL "
    return dict(read(f"{cypher} AND mark IS NOT NULL RETURN collect([id, mark])")[0][0])


def _with_absent(row: Row | None, names: Iterable[str]) -> Row:
    """Setting null removes a property that the row no longer has, and touches no other."""
    return dict.fromkeys(names) | (row or {})


class Sync:
    """All but the Build node. No element id is used beyond the piece that read it."""

    def __init__(self, transaction: Transaction, tables: Tables, piece_size: int) -> None:
        self._transaction, self._tables, self._piece_size = transaction, tables, piece_size
        self._written = 0

    def run(self, survey: Survey, digests: Digests) -> int:
        """Returns how many nodes and relationships were written."""
        self._sync_note_nodes()
        derived = [label for label in NODES if label not in ("Note", "Build")]
        for label in derived:
            self._sync_nodes(label, self._tables.nodes[label], survey.nodes[label])
        differing = survey.types_that_differ(digests) | {"ABOUT"}
        for edge in (edge_type for edge_type in EDGES.values() if edge_type.type in differing):
            for label in edge.starts:
                self._sync_edges(label, edge.type)
        for label in derived:
            stale = [key for key in survey.nodes[label] if not self._tables.has(label, key)]
            for batch in batches(stale, self._piece_size):
                self._remove(label, batch)
        return self._written

    def run_for_notes(self) -> None:
        self._sync_note_nodes()
        self._sync_edges("Note", "ABOUT")

    def _sync_note_nodes(self) -> None:
        """Users alone make and remove notes, so a survey's would be out of date."""
        notes = _held(self._transaction.run, "Note")
        present = {key: row for key, row in self._tables.nodes["Note"].items() if key in notes}
        self._sync_nodes("Note", present, notes)

    def _sync_nodes(self, label: str, rows: dict[str, Row], held: dict[str, str]) -> None:
        names = [declared.name for declared in NODES[label].properties]
        differing = [key for key, row in rows.items() if held.get(key) != digest(row)]
        for keys in batches(differing, self._piece_size):
            missing = {key for key in keys if key not in held}
            new = missing - self._revive(label, missing)
            self._transaction.create_nodes(label, [rows[key] for key in keys if key in new])
            changed = [rows[key] for key in keys if key not in new]
            self._transaction.for_each(
                [_with_absent(row, names) | {"_kb": digest(row)} for row in changed],
                f"MATCH (n:{label} {{id: row.id}}) SET n += row",
            )
            self._end_piece(len(keys))

    def _sync_edges(self, label: str, edge_type: str) -> None:
        outgoing: dict[str, list[tuple[EdgeKind, Edge]]] = defaultdict(list)
        for kind, edges in self._tables.edges.items():
            if (kind.start, kind.type) == (label, edge_type):
                for edge in edges:
                    outgoing[edge[0]].append((kind, edge))
        for starts in batches(list(self._tables.nodes[label]), self._piece_size):
            wanted = [edge for start in starts for edge in outgoing.get(start, ())]
            self._mend_edges(edge_type, wanted, self._held_edges(label, edge_type, starts))

    def _held_edges(
        self, label: str, edge_type: str, starts: Sequence[str]
    ) -> dict[tuple[str, str], dict[str, list[Any]]]:
        """The values of each, by the ids of its ends and then by its element id."""
        values = ", ".join(f"r.`{declared.name}`" for declared in EDGES[edge_type].properties)
        held: dict[tuple[str, str], dict[str, list[Any]]] = defaultdict(dict)
        for start, end, element, stored in self._transaction.for_each(
            starts,
            f"MATCH (:{label} {{id: row}})-[r:{edge_type}]->(b) WHERE r._kb IS NOT NULL "
            f"RETURN collect([row, b.id, elementId(r), [{values}]])",
        ):
            held[start, end][element] = stored
        return held

    def _mend_edges(
        self,
        edge_type: str,
        wanted: list[tuple[EdgeKind, Edge]],
        held: dict[tuple[str, str], dict[str, list[Any]]],
    ) -> None:
        names = [declared.name for declared in EDGES[edge_type].properties]
        new, changed = defaultdict(list), []
        for kind, (start, end, properties) in wanted:
            if not (twins := held.get((start, end))):
                new[kind].append((start, end, properties))
                continue
            values = list(map((properties or {}).get, names))
            element = next((key for key, had in twins.items() if had == values), None)
            if element is None:
                changed.append([element := next(iter(twins)), _with_absent(properties, names)])
            del twins[element]
        surplus = [element for twins in held.values() for element in twins]
        self._transaction.for_each(
            changed, "MATCH ()-[r]->() WHERE elementId(r) = row[0] SET r += row[1]"
        )
        self._transaction.for_each(surplus, "MATCH ()-[r]->() WHERE elementId(r) = row DELETE r")
        self._end_piece(len(changed) + len(surplus))
        for kind, edges in new.items():
            for batch in batches(edges, self._piece_size):
                self._transaction.create_edges(kind, batch)
                self._end_piece(len(batch))

    def _remove(self, label: str, stale: Sequence[str]) -> None:
        """A stale node that a user has added to is kept as `:Retired`, with their part only."""
        ours = [*(declared.name for declared in NODES[label].properties), "_kb"]
        match, for_each = f"MATCH (n:{label} {{id: row}})", self._transaction.for_each
        for_each(stale, f"{match}-[r]-() WHERE r._kb IS NOT NULL DELETE r")
        for_each(
            stale,
            f"{match} WHERE NOT (n)--() AND size(labels(n)) = 1 "
            "AND all(key IN keys(n) WHERE key IN $ours) DELETE n",
            ours=ours,
        )
        for_each(
            stale,
            f"{match} REMOVE n:{label} SET n:Retired, n += $cleared, n.id = row",
            cleared=dict.fromkeys(ours) | {"retired_from": label},
        )
        self._end_piece(len(stale))

    def _revive(self, label: str, missing: set[str]) -> set[str]:
        """Returns those that were retired."""
        cypher = (
            "WITH collect(row) AS ids MATCH (n:Retired {retired_from: $label}) WHERE n.id IN ids "
            f"SET n:{label} REMOVE n:Retired, n.retired_from RETURN collect(n.id)"
        )
        return set(self._transaction.for_each(list(missing), cypher, label=label))

    def _end_piece(self, written: int) -> None:
        self._written += written
        self._transaction.end_piece()
