"""The graph as GraphML, for Gephi, Cytoscape and the like."""

import re
from collections.abc import Mapping
from pathlib import Path

import networkx as nx

from kb.graph.declaration import is_public
from kb.graph.tables import Row, Tables
from kb.queries.rendering import cell

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write(tables: Tables, about: Mapping[str, str], path: Path) -> None:
    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    graph.graph.update(_attributes(dict(about)))
    for label, rows in tables.nodes.items():
        graph.add_nodes_from(
            (key, _attributes(row) | {"labels": label}) for key, row in rows.items()
        )
    edges = ((link.type, *edge) for link, edges in tables.edges.items() for edge in edges)
    for number, (edge_type, start, end, properties) in enumerate(edges):
        graph.add_edge(start, end, key=number, type=edge_type, **_attributes(properties or {}))
    nx.write_graphml_xml(graph, path, prettyprint=False)


def _attributes(row: Row) -> Row:
    values = ((name, cell(value)) for name, value in row.items() if is_public(name))
    return {name: _NOT_XML.sub("\ufffd", v) if isinstance(v, str) else v for name, v in values}
