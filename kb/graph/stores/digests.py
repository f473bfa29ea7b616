"""Short fingerprints of a graph's rows, by which a store writes only what differs."""

import hashlib
from collections import defaultdict
from collections.abc import Callable
from itertools import groupby
from operator import itemgetter
from typing import Any

import msgspec

from kb.graph.tables import Edge, Tables

EdgeDigests = dict[str, dict[str, list[Any]]]  # by kind and group: a digest, and how many edges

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


def edge_digests(tables: Tables, group_of: Callable[[str], str]) -> EdgeDigests:
    """A store replaces edges by the group of the id that they start from."""
    digests: EdgeDigests = {}
    for kind, edges in tables.edges.items():
        groups: dict[str, list[Edge]] = defaultdict(list)
        for start, from_there in groupby(edges, itemgetter(0)):
            groups[group_of(start)] += from_there
        if groups:
            digests[" ".join(kind)] = {
                name: [digest(group), len(group)] for name, group in groups.items()
            }
    return digests
