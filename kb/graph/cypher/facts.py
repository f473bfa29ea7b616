"""What a query says of its variables, as far as advice on it needs."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from kb.graph.cypher.columns import given_name
from kb.graph.cypher.operators import COMPARISONS
from kb.graph.cypher.tree import Tree
from kb.graph.model import DECLARED, EDGES, NODES
from kb.graph.model.declaration import Property

UNKNOWN: Any = object()  # the value of what is no literal

_TESTS = (*COMPARISONS, "IN", "STARTS WITH", "ENDS WITH", "CONTAINS", "=~")
_CONSTANTS = {"TRUE": True, "FALSE": False, "NULL": None}


class Step(NamedTuple):
    """A relationship in a pattern, with its nodes in the order of its arrow."""

    start: Tree
    relationship: Tree
    end: Tree
    has_arrow: bool

    @property
    def is_long(self) -> bool:
        return bool(self.relationship.get("hops", "quantifier"))


class Read(NamedTuple):
    """A property of a node or relationship."""

    variable: str
    owners: frozenset[str]  # its labels or types, if they are known
    key: str

    @property
    def declared(self) -> list[Property]:
        """As each possible owner has it."""
        owners = (DECLARED[name] for name in sorted(self.owners or DECLARED) if name in DECLARED)
        return [
            declared
            for owner in owners
            for declared in owner.properties
            if declared.name == self.key
        ]


class Condition(NamedTuple):
    read: Read
    operator: str  # `HAS` where the value is on the left of IN
    value: Any


class Facts:
    def __init__(self, statement: Tree, parameters: Mapping[str, Any]) -> None:
        self.statement = statement = _with_unique_names(statement)
        # One that is itself compared with a literal, as in `$kind = 'all'`, may be a switch.
        sides = (
            {part.kind: part.value for part in test.parts} for test in statement.walk("binary")
        )
        switches = {side.get("parameter") for side in sides if side.keys() & {"string", "list"}}
        self._parameters = {key: value for key, value in parameters.items() if key not in switches}
        self.steps = list(_steps(statement))
        self._labels: dict[str, set[str]] = defaultdict(set)
        for element in statement.walk("node", "relationship"):
            self._labels[name_of(element)] |= written_labels(element)
        self._aliases: dict[str, list[Tree]] = defaultdict(list)
        for item in statement.walk("item", "unwind"):
            if item.get("AS"):
                source = next(part for part in item.parts if part.kind != "UNWIND")
                self._aliases[item.last.value].append(source)
        self._implied: dict[str, set[str]] = defaultdict(set)
        for step in (step for step in self.steps if step.has_arrow and not step.is_long):
            for edge in (
                EDGES[name] for name in written_labels(step.relationship) if name in EDGES
            ):
                self._implied[name_of(step.start)].update(edge.starts)
                self._implied[name_of(step.end)].update(edge.ends or NODES)

    def labels_of(self, element: Tree) -> set[str]:
        """Those written on it, or elsewhere on its variable."""
        name = name_of(element)
        return written_labels(element) or (set() if name in self._aliases else self._labels[name])

    def read(self, tree: Tree) -> Read | None:
        """If it is a property, or another name for one."""
        reads = list(self.reads_in(tree))
        is_plain = all(source.kind in ("property", "variable") for source in self.sources_of(tree))
        return reads[0] if len(reads) == 1 and is_plain else None

    def reads_in(self, tree: Tree) -> Iterator[Read]:
        """All that its value is made from."""
        for source in self.sources_of(tree):
            for lookup in source.walk("property"):
                name = lookup.parts[0].value if lookup.parts[0].kind == "variable" else ""
                if name in self._labels and name not in self._aliases:
                    yield self._read(name, lookup.last.value)

    def conditions(self) -> Iterator[Condition]:
        """Each property that is compared with a literal or a parameter."""
        for element in self.statement.walk("node", "relationship"):
            for entry in (part for properties in element.all("map") for part in properties.parts):
                read = self._read(name_of(element), entry["key"].value)
                read = read._replace(owners=frozenset(written_labels(element)) or read.owners)
                if (value := self.value_of(entry.last)) is not UNKNOWN:
                    yield Condition(read, "=", value)
        for test in (binary for binary in self.statement.walk("binary") if binary.value in _TESTS):
            turned = "HAS" if test.value == "IN" else test.value
            for (side, other), operator in ((test.parts, test.value), (test.parts[::-1], turned)):
                if (its_read := self.read(side)) and (value := self.value_of(other)) is not UNKNOWN:
                    yield Condition(its_read, operator, value)

    def value_of(self, tree: Tree) -> Any:
        match tree.kind:
            case "parameter":
                return self._parameters.get(tree.value, UNKNOWN)
            case "string" if "\\" not in tree.value:
                return tree.value[1:-1]
            case "number" if tree.value.replace(".", "", 1).isdigit():
                return json.loads(f"{float(tree.value):.15g}")
            case "constant":
                return _CONSTANTS.get(tree.text.upper(), UNKNOWN)
            case "list":
                return [value for value in map(self.value_of, tree.parts) if value is not UNKNOWN]
        return UNKNOWN

    def origin_of(self, tree: Tree) -> Tree:
        """What a variable is another name for, if it was given one and only one; else itself."""
        sources = self._aliases.get(tree.value, []) if tree.kind == "variable" else []
        is_plain = len(sources) == 1 and tree.value not in self._variables_behind(sources[0])
        return sources[0] if is_plain else tree

    def _variables_behind(self, tree: Tree) -> set[str]:
        return {name for source in self.sources_of(tree) for name in source.variables()}

    def owners_of(self, variable: str) -> frozenset[str]:
        """Its labels or types as written, or else as its relationships imply."""
        return frozenset(self._labels.get(variable) or self._implied[variable])

    def _read(self, variable: str, key: str) -> Read:
        return Read(variable, self.owners_of(variable), key)

    def sources_of(self, tree: Tree) -> list[Tree]:
        """It, and all that its variables were given as names for."""
        sources, seen = [tree], set[str]()
        for pending in sources:  # which grows
            names = pending.variables() - seen
            seen |= names
            sources += (source for name in sorted(names) for source in self._aliases.get(name, ()))
        return sources


def _with_unique_names(statement: Tree) -> Tree:
    """A name that WITH or UNION has dropped may come back for something else. It gains a space."""
    spaces = Counter[str]()

    def renamed(tree: Tree) -> Tree:
        value = tree.value + " " * spaces[tree.value] if tree.kind == "variable" else tree.value
        return replace(tree, value=value, parts=tuple(map(renamed, tree.parts)))

    branches = []
    for branch in statement["query"].all("branch"):
        clauses = []
        for clause in branch.parts:
            clauses.append(renamed(clause))
            if clause.kind in ("with", "return") and not clause.get("star"):
                kept = {given_name(item) for item in clause.all("item") if clause.kind == "with"}
                spaces.update(branch.variables() - kept)
        branches.append(replace(branch, parts=tuple(clauses)))
    return replace(statement, parts=(replace(statement["query"], parts=tuple(branches)),))


def name_of(element: Tree) -> str:
    """One without a variable is named by its place."""
    variable = element.get("variable")
    return variable.value if variable else f"@{element.start}"


def written_labels(element: Tree) -> set[str]:
    """None if it may have any."""
    if any(
        mark for labels in element.all("labels") for mark in labels.walk("label_not", "label_any")
    ):
        return set()
    return {label.value for labels in element.all("labels") for label in labels.walk("label")}


def _steps(statement: Tree) -> Iterator[Step]:
    for path in statement.walk("path", "chain", "shortest"):
        for left, middle, right in zip(path.parts, path.parts[1:], path.parts[2:], strict=False):
            if (left.kind, middle.kind, right.kind) == ("node", "relationship", "node"):
                is_in, is_out = (
                    bool(middle.get(direction)) for direction in ("incoming", "outgoing")
                )
                start, end = (right, left) if is_in and not is_out else (left, right)
                yield Step(start, middle, end, is_in != is_out)
