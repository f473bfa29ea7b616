"""Rows read back from a store."""

from kb.graph.model import EDGES, NODES
from kb.graph.stores.store import Store
from kb.graph.tables import EdgeKind, Tables, present


def read_tables(store: Store) -> Tables:
    """All that jobs wrote, without anything that users added."""
    tables = Tables()
    for label, node in NODES.items():
        names = [each.name for each in node.properties]
        values = ", ".join(f"n.`{name}`" for name in names)
        cypher = f"MATCH (n:{label}) WHERE {store.ours('n')} RETURN [{values}] AS v ORDER BY n.id"
        for row in store.query(cypher).rows:
            tables.set(label, row["v"][0], dict(zip(names, row["v"], strict=True)))
    for edge in EDGES.values():
        names = [each.name for each in edge.properties]
        values = ", ".join(["labels(a)", "a.id", "labels(b)", "b.id", *(f"r.`{n}`" for n in names)])
        cypher = f"MATCH (a)-[r:{edge.type}]->(b) WHERE {store.ours('r')} RETURN [{values}] AS v"
        for row in store.query(cypher).rows:
            start_labels, start, end_labels, end, *rest = row["v"]
            properties = present(**dict(zip(names, rest, strict=True))) or None
            edge_kind = EdgeKind(_our_label(start_labels), edge.type, _our_label(end_labels))
            tables.edges[edge_kind].append((start, end, properties))
    for edges in tables.edges.values():
        edges.sort(key=lambda edge: (edge[0], edge[1], repr(edge[2])))
    return tables


def _our_label(labels: list[str]) -> str:
    return next((label for label in labels if label in NODES), "")
