"""Changing a copy of the last graph, where little differs, in place of writing it all again."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from kb.graph.stores.digests import digest, edge_digests, node_digests
from kb.graph.stores.embedded.starting import arcadedb
from kb.graph.stores.embedded.writer import engine_errors, execute, require_whole, schema, updating
from kb.graph.tables import EdgeKind, Tables

# The engine removes things one by one, so past this many a bulk load is quicker.
_MOST_REPLACED = 3_000

Digests = Mapping[str, Any]


def digests_of(tables: Tables) -> Digests:
    return {
        "schema": digest(schema()),
        "nodes": node_digests(tables),
        "edges": edge_digests(tables),
    }


def with_notes(digests: Digests, tables: Tables) -> Digests:
    """Those of the same graph, with the Note and Build nodes of `tables` in place of its own."""
    others = {name: each for name, each in digests["edges"].items() if name.split()[0] != "Note"}
    return {
        "schema": digests["schema"],
        "nodes": {**digests["nodes"], "Note": {}, **node_digests(tables)},
        "edges": {**others, **edge_digests(tables)},
    }


class Patch(NamedTuple):
    tables: Tables  # with all the rows that differ, as they are to be
    whole_size: int  # of the graph then
    removed: dict[str, list[str]]  # each of these is ids by label
    changed: dict[str, list[str]]
    added: dict[str, list[str]]
    edge_kinds: list[EdgeKind]  # whose edges are all replaced

    @classmethod
    def between(cls, old: Digests, new: Digests, tables: Tables) -> "Patch | None":
        """None if it would be no quicker."""
        size = sum(map(len, new["nodes"].values())) + sum(n for _, n in new["edges"].values())
        patch, replaced = cls(tables, size, {}, {}, {}, []), 0
        for label in {**old["nodes"], **new["nodes"]}:
            before, after = (each["nodes"].get(label, {}) for each in (old, new))
            patch.removed[label] = [key for key in before if key not in after]
            patch.changed[label] = [
                key for key in after if before.get(key, after[key]) != after[key]
            ]
            patch.added[label] = [key for key in after if key not in before]
            replaced += len(patch.removed[label]) + len(patch.added[label])
        for name in {**old["edges"], **new["edges"]}:
            before, after = (each["edges"].get(name, ["", 0]) for each in (old, new))
            if before != after:
                patch.edge_kinds.append(EdgeKind(*name.split()))
                replaced += max(before[1], after[1])
        return patch if old["schema"] == new["schema"] and replaced <= _MOST_REPLACED else None

    def size(self) -> int:
        nodes = (ids for each in (self.removed, self.changed, self.added) for ids in each.values())
        return sum(map(len, nodes)) + sum(len(self.tables.edges[kind]) for kind in self.edge_kinds)

    def apply(self, folder: Path) -> None:
        """Raises OSError if the engine fails."""
        nodes = self.tables.nodes
        with engine_errors():
            with arcadedb().open_database(str(folder)) as database:
                for start, type, end in self.edge_kinds:
                    cypher = f"MATCH (:{start})-[r:{type}]->(:{end}) DELETE r"
                    with database.transaction():
                        database.command("opencypher", cypher)
                for label, keys in self.removed.items():
                    execute(database, f"MATCH (n:{label} {{id: row}}) DETACH DELETE n", keys)
                for label, keys in self.changed.items():
                    execute(database, updating(label), [nodes[label][key] for key in keys])
                for label, keys in self.added.items():
                    rows = [nodes[label][key] for key in keys]
                    execute(database, f"CREATE (n:{label}) SET n = row", rows)
                for kind in self.edge_kinds:
                    edges = self.tables.edges[kind]
                    execute(
                        database,
                        f"MATCH (a:{kind.start} {{id: row.a}}) MATCH (b:{kind.end} {{id: row.b}}) "
                        f"CREATE (a)-[r:{kind.type}]->(b) SET r = row.properties",
                        [{"a": a, "b": b, "properties": row or {}} for a, b, row in edges],
                    )
            require_whole(folder, self.whole_size)
