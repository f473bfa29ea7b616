"""What a graph holds, so that generated queries find rows and stay small."""

from typing import NamedTuple

from kb.graph.model import DECLARED, NODES
from kb.graph.model.declaration import is_public

TYPES = {"string": "str", "int": "int", "float": "float", "boolean": "bool", "string[]": "strs"}
_LONG_TEXT = ("atf", "message", "comments", "source", "sources")


class Step(NamedTuple):
    type: str
    outgoing: bool
    label: str
    fan: float  # how many rows one row becomes, allowing for hubs


class Facts:
    def __init__(self, store):
        def rows(cypher):
            return [list(row.values()) for row in store.query(cypher).rows]

        self.sizes = dict(rows("MATCH (n) RETURN labels(n)[0] AS l, count(*) ORDER BY l"))
        self.steps = {label: [] for label in self.sizes}
        for outgoing, arrow in ((True, "-[r]->"), (False, "<-[r]-")):
            for label, type, other, fan in rows(
                f"MATCH (a){arrow}(b) WITH a, type(r) AS t, labels(b)[0] AS o, count(*) AS d "
                "RETURN labels(a)[0] AS l, t, o, 1.0 * sum(d * d) / sum(d) ORDER BY l, t, o"
            ):
                self.steps[label].append(Step(type, outgoing, other, fan))
        self.properties, self.values = {}, {}
        for owner, declared in DECLARED.items():
            self.properties[owner] = {
                each.name: TYPES[each.type]
                for each in declared.properties
                if each.type in TYPES and is_public(each.name) and each.name not in _LONG_TEXT
            }
            match = f"(x:{owner})" if owner in NODES else f"()-[x:{owner}]->()"
            for name in self.properties[owner]:
                self.values[owner, name] = rows(
                    f"MATCH {match} WHERE x.{name} IS NOT NULL "
                    f"RETURN x.{name} AS v, count(*) ORDER BY v"
                )
