"""Changing a copy of the last graph, where little differs, in place of writing it all again."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from kb.analysis.names import ids
from kb.graph.stores.digests import digest, edge_digests, node_digests
from kb.graph.stores.embedded.starting import arcadedb
from kb.graph.stores.embedded.writer import engine_errors, execute, require_whole, schema, updating
from kb.graph.tables import Edge, EdgeKind, Tables

# The engine removes things one by one, so past this many a bulk load is quicker.
_MOST_REPLACED = 3_000

Digests = Mapping[str, Any]


def digests_of(tables: Tables) -> Digests:
    return {
        "schema": digest(schema()),
        "nodes": node_digests(tables),
        "edge_groups": edge_digests(tables, _group_of),
    }


# Edges are replaced by where they start: on one tablet, or at one sign or other node.
_group_of = ids.tablet_of


def with_notes(digests: Digests, tables: Tables) -> Digests:
    """Those of the same graph, with the Note and Build nodes of `tables` in place of its own."""
    others = {
        kind: groups for kind, groups in digests["edge_groups"].items() if kind.split()[0] != "Note"
    }
    return {
        "schema": digests["schema"],
        "nodes": {**digests["nodes"], "Note": {}, **node_digests(tables)},
        "edge_groups": {**others, **edge_digests(tables, _group_of)},
    }


class Patch(NamedTuple):
    tables: Tables  # with all the rows that differ, as they are to be
    whole_size: int  # of the graph then
    removed: dict[str, list[str]]  # each of these is ids by label
    changed: dict[str, list[str]]
    added: dict[str, list[str]]
    edge_groups: dict[EdgeKind, set[str]]  # whose edges are all replaced

    @classmethod
    def between(cls, old: Digests, new: Digests, tables: Tables) -> "Patch | None":
        """None if it would be no quicker."""
        edges = sum(count for groups in new["edge_groups"].values() for _, count in groups.values())
        size = sum(map(len, new["nodes"].values())) + edges
        patch, replaced = cls(tables, size, {}, {}, {}, {}), 0
        for label in {**old["nodes"], **new["nodes"]}:
            before, after = (digests["nodes"].get(label, {}) for digests in (old, new))
            patch.removed[label] = [key for key in before if key not in after]
            patch.changed[label] = [
                key for key in after if before.get(key, after[key]) != after[key]
            ]
            patch.added[label] = [key for key in after if key not in before]
            replaced += len(patch.removed[label]) + len(patch.added[label])
        for kind in {**old["edge_groups"], **new["edge_groups"]}:
            before, after = (digests["edge_groups"].get(kind, {}) for digests in (old, new))
            if differing := {key for key in before | after if before.get(key) != after.get(key)}:
                patch.edge_groups[EdgeKind(*kind.split())] = differing
                replaced += max(
                    sum(groups[key][1] for key in differing & groups.keys())
                    for groups in (before, after)
                )
        return patch if old["schema"] == new["schema"] and replaced <= _MOST_REPLACED else None

    def size(self) -> int:
        nodes = (
            ids
            for by_label in (self.removed, self.changed, self.added)
            for ids in by_label.values()
        )
        return sum(map(len, nodes)) + sum(len(self._new_edges(kind)) for kind in self.edge_groups)

    def apply(self, folder: Path) -> None:
        """Raises OSError if the engine fails."""
        nodes = self.tables.nodes
        with engine_errors():
            with arcadedb().open_database(str(folder)) as database:
                for kind, groups in self.edge_groups.items():
                    starts = [key for key in nodes[kind.start] if _group_of(key) in groups]
                    pattern = f"(:{kind.start} {{id: row}})-[r:{kind.type}]->(:{kind.end})"
                    execute(database, f"MATCH {pattern} DELETE r", starts)
                for label, keys in self.removed.items():
                    execute(database, f"MATCH (n:{label} {{id: row}}) DETACH DELETE n", keys)
                for label, keys in self.changed.items():
                    execute(database, updating(label), [nodes[label][key] for key in keys])
                for label, keys in self.added.items():
                    rows = [nodes[label][key] for key in keys]
                    execute(database, f"CREATE (n:{label}) SET n = row", rows)
                for kind in self.edge_groups:
                    edges = self._new_edges(kind)
                    execute(
                        database,
                        f"MATCH (a:{kind.start} {{id: row.a}}) MATCH (b:{kind.end} {{id: row.b}}) "
                        f"CREATE (a)-[r:{kind.type}]->(b) SET r = row.properties",
                        [{"a": a, "b": b, "properties": row or {}} for a, b, row in edges],
                    )
            require_whole(folder, self.whole_size)

    def _new_edges(self, kind: EdgeKind) -> list[Edge]:
        groups = self.edge_groups[kind]
        return [edge for edge in self.tables.edges[kind] if _group_of(edge[0]) in groups]
