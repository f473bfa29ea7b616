"""Names in a query that match nothing, which both engines pass over in silence."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from difflib import get_close_matches
from typing import NamedTuple

from kb.graph.cypher.facts import inline_properties, written_labels
from kb.graph.cypher.parsing import parse_if_possible
from kb.graph.cypher.tree import Tree
from kb.graph.model import DECLARED, EDGES, NODES
from kb.graph.model.declaration import is_public

_OWNERS = {"node": NODES.keys(), "relationship": EDGES.keys()}
_WHAT = {"node": "label", "relationship": "relationship type"}


class _Unknown(NamedTuple):
    name: str
    what: str
    known: tuple[str, ...]


def slips(cypher: str, users_names: Callable[[], set[str]]) -> list[str]:
    """A warning for each."""
    if not (statement := parse_if_possible(cypher)):
        return []
    unknown = list(dict.fromkeys(_unknown_names(statement)))
    added = users_names() if unknown else set()
    warnings = []
    for name, what, known in unknown:
        if name not in added and name != "_kb":
            by_lower = {name.lower(): name for name in known if is_public(name)}
            near = get_close_matches(name.lower(), by_lower, n=1)
            hint = f"Did you mean '{by_lower[near[0]]}'?" if near else "`kb schema` lists them."
            warnings.append(f"'{name}' is not a {what}. {hint}")
    if any(binary.value == "!=" for binary in statement.walk("binary")):
        warnings.append("Neo4j does not take !=. Write <>.")
    return warnings


def _unknown_names(statement: Tree) -> Iterator[_Unknown]:
    kinds: dict[str, str] = {}
    labels: defaultdict[str, set[str]] = defaultdict(set)
    uses: list[tuple[str, set[str], str]] = []
    for element in statement.walk(*_OWNERS):
        written = {
            label.value for labels in element.all("labels") for label in labels.walk("label")
        }
        declared = tuple(_OWNERS[element.kind])
        yield from (
            _Unknown(name, _WHAT[element.kind], declared) for name in sorted(written - {*declared})
        )
        written = written_labels(element)
        if variable := element.get("variable"):
            kinds[variable.value] = element.kind
            labels[variable.value] |= written
        keys = (entry["key"].value for entry in inline_properties(element))
        uses += [(element.kind, written, key) for key in keys]
    for test in statement.walk("label_test"):
        written = {label.value for label in test.walk("label")} - DECLARED.keys()
        yield from (_Unknown(name, "label", tuple(DECLARED)) for name in sorted(written))
    renamed = {item.last.value for item in statement.walk("item", "unwind") if item.get("AS")}
    uses += [
        (kinds[name], labels[name], key)
        for name, key in _properties_read(statement)
        if name in kinds and name not in renamed
    ]
    for kind, names, key in uses:
        if names <= DECLARED.keys():
            owners = sorted(names or _OWNERS[kind])
            known = tuple(
                declared.name for name in owners for declared in DECLARED[name].properties
            )
            if key not in known:
                owner = " or ".join(sorted(names)) or f"any {kind}"
                yield _Unknown(key, f"property of {owner}", known)


def _properties_read(statement: Tree) -> Iterator[tuple[str, str]]:
    """Each variable and key in `n.key` and `n {.key}`."""
    for tree in statement.walk("property", "map_projection"):
        subject, *rest = tree.parts
        if subject.kind == "variable":
            keys = rest if tree.kind == "property" else (p["key"] for p in tree.all("property"))
            yield from ((subject.value, key.value) for key in keys)
