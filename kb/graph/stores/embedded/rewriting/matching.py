"""MATCH and OPTIONAL MATCH."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from kb.graph.cypher.tree import Tree, keyword
from kb.graph.stores.embedded.rewriting import types
from kb.graph.stores.embedded.rewriting.patterns import (
    ELEMENTS,
    Pattern,
    bind,
    lengths,
    variables_of,
)
from kb.graph.stores.embedded.rewriting.scope import Scope, listed
from kb.graph.stores.embedded.rewriting.shortest import is_shortest, shortest_match

_OPPOSITE = {"incoming": Tree("outgoing"), "outgoing": Tree("incoming")}


def matching(match: Tree, scope: Scope, clauses: list[str]) -> Scope:
    paths = match["pattern"].parts
    pattern = Pattern(scope, bind(match["pattern"], scope))
    _guard_against_null(match, scope, pattern, clauses)
    if match.get("OPTIONAL"):
        _require_new_parts(paths, scope)
    if any(map(is_shortest, paths)):
        clauses += shortest_match(match, scope, pattern)
        return pattern.scope
    text = ", ".join(map(pattern.path, _anchored(paths, scope.variables)))
    if where := match.get("where"):
        pattern.add_condition(where.last)
    clauses.append(f"{keyword(match, 'OPTIONAL')}MATCH {text}{pattern.where()}")
    return pattern.scope


def _guard_against_null(match: Tree, scope: Scope, pattern: Pattern, clauses: list[str]) -> None:
    """In a pattern, the engine takes a variable that is null for one that may be anything."""
    never_null, is_optional = scope.statement.never_null, bool(match.get("OPTIONAL"))
    used = [pattern.scope.lookup(variable) for variable in variables_of(match["pattern"])]
    unsure = [code for code in used if code in scope.variables.values() and code not in never_null]
    if unsure:
        present = scope.fresh("present", types.BOOLEAN).text
        test = " AND ".join(f"{code.text} IS NOT NULL" for code in unsure)
        clauses.append(f"WITH {listed(scope.variables.values())}, {test} AS {present}")
        pattern.conditions.append(f"{present} = true")
    if not is_optional:
        never_null.update(code for code in used if code not in unsure)


def _require_new_parts(paths: tuple[Tree, ...], scope: Scope) -> None:
    """Neo4j gives a path of known parts even where the OPTIONAL MATCH fails."""
    for path in paths:
        known = [variable for variable in variables_of(path) if variable.value in scope.variables]
        if path.get("variable") and len(known) == len(path.all(*ELEMENTS)) > 0:
            raise path.error("This optional path has no part of its own", "Name it in a MATCH.")


def _anchored(paths: Iterable[Tree], bound: Iterable[str]) -> Iterator[Tree]:
    """Paths that start where little can match. In a subquery the engine starts at the left."""
    known = set(bound)
    for path in paths:
        if start := _best_start(path, known):
            yield replace(path, parts=tuple(map(_turned, path.parts[start::-1])))
            if onward := path.parts[start + 1 :]:
                same_node = Tree("node", parts=path.parts[start].parts[:1])
                yield replace(path, parts=(same_node, *onward))
        else:
            yield path
        known |= {variable.value for variable in variables_of(path)}


def _best_start(path: Tree, known: set[str]) -> int:
    """The place of a node that is known, or else of one with given properties."""
    places: list[tuple[bool, int]] = []
    for index, part in enumerate(path.parts):
        variable = part.get("variable")
        if part.kind not in ELEMENTS or (variable and lengths(part)):
            break  # a named path or list cannot be turned round
        if part.kind == "node" and variable and (variable.value in known or part.get("map")):
            places.append((variable.value not in known, index))
    return min(places, default=(False, 0))[1]


def _turned(element: Tree) -> Tree:
    return replace(element, parts=tuple(_OPPOSITE.get(part.kind, part) for part in element.parts))
