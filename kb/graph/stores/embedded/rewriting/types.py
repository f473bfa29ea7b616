"""What is known of a value before the query runs."""

from collections.abc import Mapping
from typing import NamedTuple

from kb.graph.model import DECLARED, EDGES, NODES


class Type(NamedTuple):
    name: str
    of: "Type | None" = None  # what a list or map holds
    labels: frozenset[str] = frozenset()  # those that a node or relationship may have, if known

    @property
    def element(self) -> "Type":
        return self.of or ANY

    def may_be(self, *names: str) -> bool:
        if self.name == "number":
            return "integer" in names or "float" in names
        return self.name in ("any", "null", *names)

    def holds(self, *names: str) -> bool:
        return self.name in names or bool(self.of and self.of.holds(*names))


ANY, NULL, BOOLEAN, STRING = map(Type, ("any", "null", "boolean", "string"))
INTEGER, FLOAT, NUMBER = map(Type, ("integer", "float", "number"))
NODE, RELATIONSHIP, PATH, MAP = map(Type, ("node", "relationship", "path", "map"))
DATE = Type("date")

_DECLARED = {"string": STRING, "int": INTEGER, "float": FLOAT, "boolean": BOOLEAN}
_PYTHON = {type(None): NULL, bool: BOOLEAN, int: INTEGER, float: FLOAT, str: STRING}


def list_of(element: Type) -> Type:
    return Type("list", element)


def common(*types: Type) -> Type:
    known = {one for one in types if one != NULL}
    names = {one.name for one in known}
    if len(known) <= 1:
        return next(iter(known), NULL)
    if names <= {"integer", "float", "number"}:
        return NUMBER
    if len(names) > 1:
        return ANY
    [name] = names
    return Type(name, common(*(one.element for one in known)) if name == "list" else None)


def type_of(value: object) -> Type:
    if isinstance(value, list | tuple):
        return list_of(common(*map(type_of, value)))
    return MAP if isinstance(value, Mapping) else _PYTHON.get(type(value), ANY)


def property_type(owner: Type, key: str) -> Type:
    if owner.name not in ("node", "relationship"):
        return ANY
    labels = owner.labels or (NODES if owner.name == "node" else EDGES)
    declared = {
        declared.type
        for label in labels
        if label in DECLARED
        for declared in DECLARED[label].properties
        if declared.name == key
    }
    return common(
        *(list_of(_DECLARED[name[:-2]]) if "[" in name else _DECLARED[name] for name in declared)
    )
