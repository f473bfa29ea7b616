"""Names in a query that match nothing, which both engines pass over in silence."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from kb.common.release import VERSION, is_before
from kb.graph.cypher.facts import written_labels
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
    unknown = list(dict.fromkeys(_unknown_names(statement, VERSION)))
    added = users_names() if unknown else set()
    warnings = []
    for name, what, known in unknown:
        if name not in added and name != "_kb":
            by_lower = {each.lower(): each for each in known if is_public(each)}
            near = get_close_matches(name.lower(), by_lower, n=1)
            hint = f"Did you mean '{by_lower[near[0]]}'?" if near else "`kb schema` lists them."
            warnings.append(f"'{name}' is not a {what}. {hint}")
    if any(each.value == "!=" for each in statement.walk("binary")):
        warnings.append("Neo4j does not take !=. Write <>.")
    return warnings


def added_after(cypher: str, release: str) -> list[str]:
    """The names that choose a query's rows, and that a graph written by `release` cannot have.

    There are none if some branch of a union does without them.
    """
    if not (statement := parse_if_possible(cypher)):
        return []
    added = []
    for branch in statement["query"].all("branch"):
        choosing = replace(statement, parts=tuple(p for p in branch.parts if p.kind != "return"))
        then, now = ({n.name for n in _unknown_names(choosing, r)} for r in (release, VERSION))
        added.append(then - now)
    return sorted({name for names in added for name in names}) if all(added) else []


@cache
def _properties(release: str) -> dict[str, list[str]]:
    """By label and relationship type, the names that `release` writes."""
    return {
        name: [each.name for each in declared.properties if not is_before(release, each.since)]
        for name, declared in DECLARED.items()
        if not is_before(release, declared.since)
    }


def _unknown_names(statement: Tree, release: str) -> Iterator[_Unknown]:
    properties = _properties(release)
    kinds: dict[str, str] = {}
    labels: defaultdict[str, set[str]] = defaultdict(set)
    uses: list[tuple[str, set[str], str]] = []
    for element in statement.walk(*_OWNERS):
        written = {label.value for each in element.all("labels") for label in each.walk("label")}
        declared = tuple(name for name in _OWNERS[element.kind] if name in properties)
        yield from (
            _Unknown(n, _WHAT[element.kind], declared) for n in sorted(written - {*declared})
        )
        written = written_labels(element)
        if variable := element.get("variable"):
            kinds[variable.value] = element.kind
            labels[variable.value] |= written
        keys = (entry["key"].value for each in element.all("map") for entry in each.parts)
        uses += [(element.kind, written, key) for key in keys]
    for test in statement.walk("label_test"):
        written = {label.value for label in test.walk("label")} - properties.keys()
        yield from (_Unknown(name, "label", tuple(properties)) for name in sorted(written))
    renamed = {each.last.value for each in statement.walk("item", "unwind") if each.get("AS")}
    uses += [
        (kinds[name], labels[name], key)
        for name, key in _properties_read(statement)
        if name in kinds and name not in renamed
    ]
    for kind, names, key in uses:
        if names <= properties.keys():
            owners = sorted(names or _OWNERS[kind] & properties.keys())
            known = tuple(each for name in owners for each in properties[name])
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
