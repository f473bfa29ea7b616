"""One CSV file for each label and relationship type, for spreadsheets."""

from collections.abc import Iterable

from kb.graph.model import EDGES, NODES
from kb.graph.model.declaration import Property, is_public
from kb.graph.tables import Row, Tables
from kb.queries.rendering import cell
from loaders.spreadsheet import spreadsheet_csv


def files(tables: Tables) -> dict[str, bytes]:
    written = {
        f"{label}.csv": _sheet(_names(node.properties), tables.nodes[label].values())
        for label, node in NODES.items()
    }
    for name, edge in EDGES.items():
        rows = (
            {"start": start, "end": end, **(properties or {})}
            for edge_kind, edges in tables.edges.items()
            if edge_kind.type == name
            for start, end, properties in edges
        )
        written[f"{name}.csv"] = _sheet(["start", "end", *_names(edge.properties)], rows)
    return written


def _names(properties: Iterable[Property]) -> list[str]:
    return [declared.name for declared in properties if is_public(declared.name)]


def _sheet(columns: list[str], rows: Iterable[Row]) -> bytes:
    return spreadsheet_csv(columns, ([cell(row.get(name)) for name in columns] for row in rows))
