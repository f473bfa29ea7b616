"""Nodes as their properties."""

from collections.abc import Iterable

from kb.analysis.names import ids
from kb.common.errors import NotFoundError
from kb.graph.tables import Row
from kb.queries.reader import Reader


def properties(reader: Reader, cypher: str, **parameters: object) -> list[Row]:
    """Of the node that `cypher` returns as `n`, for each row."""
    return [row["n"]["properties"] for row in reader.rows(cypher, **parameters)]


def node(reader: Reader, label: str, node_id: str) -> Row:
    for row in properties(reader, f"MATCH (n:{label} {{id: $id}}) RETURN n", id=node_id):
        return row
    cure = (
        f"`kb show {ids.tablet_of(node_id)}` lists its ids"
        if label in ("Entry", "Numeral")
        else "Check the id"
    )
    raise NotFoundError(f"There is no {label.lower()} {node_id} in this store. {cure}.")


def nodes(reader: Reader, node_ids: Iterable[str]) -> dict[str, Row]:
    """By id, those that the graph has."""
    found: dict[str, Row] = {}
    for label, wanted in ids.by_label(node_ids).items():
        cypher = f"UNWIND $ids AS id MATCH (n:{label} {{id: id}}) RETURN n"
        found |= {row["id"]: row for row in properties(reader, cypher, ids=wanted)}
    return found
