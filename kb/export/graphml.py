"""The graph as GraphML, for Gephi, Cytoscape and the like."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from xml.etree.ElementTree import Element

import networkx as nx
from networkx.readwrite.graphml import GraphMLWriter

from kb.graph.model.appearance import APPEARANCE
from kb.graph.model.declaration import is_public
from kb.graph.tables import Row, Tables
from kb.queries.rendering import cell, fit_for_xml

# A column has one type, and under these names other nodes have numbers.
_RENAMED = {("Feature", "value"): "feature_value", ("Note", "line"): "note_line"}


def write(tables: Tables, about: Mapping[str, str], path: Path) -> None:
    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    graph.graph.update(_attributes(dict(about)))
    for label, rows in tables.nodes.items():
        graph.add_nodes_from((key, _node(label, key, row)) for key, row in rows.items())
    edges = ((edge_kind.type, *edge) for edge_kind, edges in tables.edges.items() for edge in edges)
    for number, (edge_type, start, end, properties) in enumerate(edges):
        graph.add_edge(start, end, key=number, type=edge_type, **_attributes(properties or {}))
    writer = GraphMLWriter(graph, prettyprint=False)
    _keep_parallel_edges_apart(writer.xml)
    with path.open("wb") as file:
        writer.dump(file)


def _node(label: str, key: str, row: Row) -> Row:
    named = {_RENAMED.get((label, name), name): value for name, value in row.items()}
    # Gephi takes `label` for the caption and drops its column, but a later `nodelabel` wins.
    caption = row.get(APPEARANCE[label].caption) or key
    return _attributes(
        named | {"labels": label, "line_label": row.get("label"), "nodelabel": caption}
    )


def _attributes(row: Row) -> Row:
    values = ((n, cell(value)) for n, value in row.items() if is_public(n) and value is not None)
    return {name: fit_for_xml(v) if isinstance(v, str) else v for name, v in values}


def _keep_parallel_edges_apart(document: Element) -> None:
    """Gephi merges edges that have the same ends, unless their `label` attributes differ."""
    document.set("xmlns:kb", "urn:proto-elamite-kb")
    seen = Counter[frozenset[str]]()
    for edge in document.iter("edge"):
        seen[ends := frozenset(edge.attrib[end] for end in ("source", "target"))] += 1
        if seen[ends] > 1:
            edge.set("kb:label", f"parallel {seen[ends]}")
