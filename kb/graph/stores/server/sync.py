"""Make Neo4j's graph equal to a set of tables, writing only what differs.

All that a job writes carries the property `_kb`; whatever lacks it is a user's and is left alone.
On a node it is the digest of its properties. On Build it has the digests of the relationships.
"""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from kb.analysis.names import ids
from kb.graph.model import EDGES, NODES
from kb.graph.stores.digests import EdgeDigests, digest, edge_digests
from kb.graph.stores.manifest import BUILD_ID
from kb.graph.stores.server.transaction import Transaction
from kb.graph.tables import Edge, EdgeKind, Row, Tables, batches

_EVERY_GROUP = "every"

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

    def groups_that_differ(self, digests: EdgeDigests) -> set[tuple[str, str]]:
        """Each with its type: from the last job's, or since someone has deleted relationships."""
        try:
            old = _by_type_and_group(json.loads(self.nodes["Build"].get(BUILD_ID, "")))
        except (ValueError, TypeError, AttributeError):  # after an import or a cut-off job
            return {(name, _EVERY_GROUP) for name in EDGES}
        counts = Counter[str]()
        for (name, _, _), (_, count) in old.items():
            counts[name] += count
        edited = (name for name in EDGES if counts[name] != self.edge_counts.get(name, 0))
        new = _by_type_and_group(digests)
        changed = {key[:2] for key in {*old, *new} if old.get(key) != new.get(key)}
        return changed | {(name, _EVERY_GROUP) for name in edited}


def digests_of_edges(tables: Tables) -> EdgeDigests:
    return edge_digests(tables, _group_of)


def _group_of(start: str) -> str:
    """So few that their digests fit on the Build node, and a tablet's edges are in one."""
    return ids.tablet_of(start)[-1:]


def _by_type_and_group(digests: EdgeDigests) -> dict[tuple[str, str, str], list[Any]]:
    return {
        (kind.split()[1], group, kind): figures
        for kind, groups in digests.items()
        for group, figures in groups.items()
    }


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

    def run(self, survey: Survey, digests: EdgeDigests) -> int:
        """Returns how many nodes and relationships were written."""
        self._sync_note_nodes()
        derived = [label for label in NODES if label not in ("Note", "Build")]
        for label in derived:
            self._sync_nodes(label, self._tables.nodes[label], survey.nodes[label])
        differing = survey.groups_that_differ(digests) | {("ABOUT", _EVERY_GROUP)}
        for edge_type in EDGES:
            if groups := {group for name, group in differing if name == edge_type}:
                for label in EDGES[edge_type].starts:
                    self._sync_edges(label, edge_type, groups)
        for label in derived:
            stale = [key for key in survey.nodes[label] if not self._tables.has(label, key)]
            for batch in batches(stale, self._piece_size):
                self._remove(label, batch)
        return self._written

    def run_for_notes(self) -> None:
        self._sync_note_nodes()
        self._sync_edges("Note", "ABOUT", {_EVERY_GROUP})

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

    def _sync_edges(self, label: str, edge_type: str, groups: set[str]) -> None:
        outgoing: dict[str, list[tuple[EdgeKind, Edge]]] = defaultdict(list)
        for kind, edges in self._tables.edges.items():
            if (kind.start, kind.type) == (label, edge_type):
                for edge in edges:
                    outgoing[edge[0]].append((kind, edge))
        nodes = self._tables.nodes[label]
        in_groups = [key for key in nodes if _EVERY_GROUP in groups or _group_of(key) in groups]
        for starts in batches(in_groups, self._piece_size):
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
