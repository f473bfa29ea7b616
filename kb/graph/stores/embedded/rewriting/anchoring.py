"""Paths that start where little can match. In a subquery the engine starts at the left."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from kb.graph.cypher.tree import Tree
from kb.graph.stores.embedded.rewriting.patterns import ELEMENTS, lengths, variables_of

_OPPOSITE = {"incoming": Tree("outgoing"), "outgoing": Tree("incoming")}


def anchored(paths: Iterable[Tree], bound: Iterable[str]) -> Iterator[Tree]:
    known = set(bound)
    for path in paths:
        if start := _best_start(path, known):
            yield replace(path, parts=tuple(map(_turned, path.parts[start::-1])))
            if onward := path.parts[start + 1 :]:
                yield replace(
                    path, parts=(Tree("node", parts=path.parts[start].parts[:1]), *onward)
                )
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
