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
        self.statement = _with_unique_names(statement)
        self.steps = list(_steps(self.statement))
        switches = _switches(self.statement)
        self._parameters = {key: value for key, value in parameters.items() if key not in switches}
        self._labels = _labels_by_variable(self.statement)
        self._implied = _implied_labels(self.steps)
        self._aliases = _aliases(self.statement)

    def labels_of(self, element: Tree) -> set[str]:
        """Those written on it, or elsewhere on its variable."""
        if labels := written_labels(element):
            return labels
        name = name_of(element)
        return set() if name in self._aliases else self._labels[name]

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
            for entry in inline_properties(element):
                read = self._read(name_of(element), entry["key"].value)
                read = read._replace(owners=frozenset(written_labels(element)) or read.owners)
                if (value := self.value_of(entry.last)) is not UNKNOWN:
                    yield Condition(read, "=", value)
        for test in self.statement.walk("binary"):
            if test.value not in _TESTS:
                continue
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


def _switches(statement: Tree) -> set[str]:
    """Parameters that are themselves compared with a literal, as in `$kind = 'all'`."""
    switches = set()
    for comparison in statement.walk("binary"):
        sides = {side.kind: side.value for side in comparison.parts}
        if "parameter" in sides and ("string" in sides or "list" in sides):
            switches.add(sides["parameter"])
    return switches


def _labels_by_variable(statement: Tree) -> dict[str, set[str]]:
    labels: dict[str, set[str]] = defaultdict(set)
    for element in statement.walk("node", "relationship"):
        labels[name_of(element)] |= written_labels(element)
    return labels


def _implied_labels(steps: list[Step]) -> dict[str, set[str]]:
    """In `(a)-[:HAS_ENTRY]->(b)`, the schema makes `a` a Tablet and `b` an Entry."""
    labels: dict[str, set[str]] = defaultdict(set)
    for step in steps:
        if not step.has_arrow or step.is_long:
            continue
        for kind in written_labels(step.relationship) & EDGES.keys():
            labels[name_of(step.start)].update(EDGES[kind].starts)
            labels[name_of(step.end)].update(EDGES[kind].ends or NODES)
    return labels


def _aliases(statement: Tree) -> dict[str, list[Tree]]:
    """What each name after AS stands for."""
    aliases = defaultdict(list)
    for item in statement.walk("item", "unwind"):
        if item.get("AS"):
            source = next(part for part in item.parts if part.kind != "UNWIND")
            aliases[item.last.value].append(source)
    return aliases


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
    """Empty if it may have any label."""
    expressions = element.all("labels")
    if any(any(expression.walk("label_not", "label_any")) for expression in expressions):
        return set()
    return {label.value for expression in expressions for label in expression.walk("label")}


def inline_properties(element: Tree) -> list[Tree]:
    """The entries between the braces of `(n {id: 'M701'})`."""
    return [entry for properties in element.all("map") for entry in properties.parts]


def _steps(statement: Tree) -> Iterator[Step]:
    for path in statement.walk("path", "chain", "shortest"):
        for left, middle, right in zip(path.parts, path.parts[1:], path.parts[2:], strict=False):
            if (left.kind, middle.kind, right.kind) == ("node", "relationship", "node"):
                is_in, is_out = bool(middle.get("incoming")), bool(middle.get("outgoing"))
                start, end = (right, left) if is_in and not is_out else (left, right)
                yield Step(start, middle, end, is_in != is_out)
