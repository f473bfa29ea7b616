"""What a graph holds, so that generated queries find rows and stay small."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from kb.graph.model import DECLARED
from kb.graph.model.declaration import is_public

TYPES = {"string": "str", "int": "int", "float": "float", "boolean": "bool", "string[]": "strs"}
_LONG_TEXT = ("atf", "message", "comments", "source", "sources")


class Step(NamedTuple):
    type: str
    outgoing: bool
    label: str
    fan: float  # how many rows one row becomes, allowing for hubs


class Facts:
    def __init__(self, nodes, edges):
        """From `whole_graph`, which is quicker than asking a store about each property."""
        self.sizes = {label: len(nodes[label]) for label in sorted(nodes)}
        self.steps = {label: [] for label in self.sizes}
        for outgoing in (True, False):
            for kind in sorted(edges, key=lambda kind: kind if outgoing else kind[::-1]):
                label, type, other = kind if outgoing else kind[::-1]
                degrees = Counter(start if outgoing else end for start, end, _ in edges[kind])
                fan = sum(each * each for each in degrees.values()) / degrees.total()
                self.steps[label].append(Step(type, outgoing, other, fan))
        rows = {label: list(own.values()) for label, own in nodes.items()}
        for kind, own in edges.items():
            rows.setdefault(kind.type, []).extend(row for _, _, row in own if row)
        self.properties, self.values = {}, {}
        for owner, declared in DECLARED.items():
            self.properties[owner] = {
                each.name: TYPES[each.type]
                for each in declared.properties
                if each.type in TYPES and is_public(each.name) and each.name not in _LONG_TEXT
            }
            for name in self.properties[owner]:
                found = sorted(row[name] for row in rows.get(owner, ()) if name in row)
                self.values[owner, name] = [(value, len([*same])) for value, same in groupby(found)]
