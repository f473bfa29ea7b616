"""Short fingerprints of a graph's rows, by which a store writes only what differs."""

import hashlib
from typing import Any

import msgspec

from kb.graph.tables import Tables

Digests = dict[str, list[Any]]

# A row that is read back from a store has its properties in another order.
_ENCODER = msgspec.msgpack.Encoder(order="deterministic")


def digest(value: Any) -> str:
    return hashlib.blake2b(_ENCODER.encode(value), digest_size=8).hexdigest()


def node_digests(tables: Tables) -> dict[str, dict[str, str]]:
    """By label and id."""
    return {
        label: {key: digest(row) for key, row in rows.items()}
        for label, rows in tables.nodes.items()
    }


def edge_digests(tables: Tables) -> Digests:
    """One for all the edges of each kind, with their number."""
    return {
        " ".join(kind): [digest(edges), len(edges)] for kind, edges in tables.edges.items() if edges
    }
