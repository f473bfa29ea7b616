"""Arrows in a query that the graph does not have, which both engines pass over in silence."""

from collections import Counter
from collections.abc import Iterator

from kb.graph.cypher.facts import Facts, Step, name_of, written_labels
from kb.graph.cypher.operators import conjuncts
from kb.graph.cypher.tree import Tree
from kb.graph.model import EDGES, NODES
from kb.graph.model.declaration import EdgeType


def wrong_arrows(facts: Facts) -> Iterator[str]:
    """Labels and types that are not ours are left alone."""
    for step in facts.steps:
        types = written_labels(step.relationship)
        starts, ends = facts.labels_of(step.start), facts.labels_of(step.end)
        if not (types <= EDGES.keys() and starts | ends <= NODES.keys()):
            continue
        edges = [EDGES[name] for name in sorted(types)] or list(EDGES.values())
        if step.is_long and (len(edges) > 1 or _may_be_empty(step)):
            continue
        forwards, backwards = (
            [edge for edge in edges if _joins(edge, *way)]
            for way in ((starts, ends), (ends, starts))
        )
        undirected = [name for name in sorted(types) if EDGES[name].is_symmetric]
        if backwards and not forwards and step.has_arrow:
            yield f"An arrow points the wrong way. The graph has {_pattern(backwards[0])}."
        elif not (forwards or backwards):
            sides = " to ".join(
                " or ".join(sorted(labels)) or "a node" for labels in (starts, ends)
            )
            yield (
                f"{edges[0].type} never joins {sides}. The graph has {_pattern(edges[0])}."
                if types
                else f"No relationship of ours joins {sides}. `kb schema` lists the ways between."
            )
        elif step.has_arrow and undirected and _favours_an_end(facts, step):
            yield (
                f"{undirected[0]} has no direction, and is stored once for each pair, so an arrow "
                f"misses some. Write -[:{undirected[0]}]- without one."
            )


def _joins(edge: EdgeType, starts: set[str], ends: set[str]) -> bool:
    sides = (starts, edge.starts), (ends, edge.ends or NODES)
    return all(not written or not written.isdisjoint(allowed) for written, allowed in sides)


def _pattern(edge: EdgeType) -> str:
    start, end = (":" + "|".join(labels) if labels else "" for labels in (edge.starts, edge.ends))
    return f"({start})-[:{edge.type}]->({end})"


def _may_be_empty(step: Step) -> bool:
    lengths = step.relationship.all("hops", "quantifier")
    least = [bound.value for length in lengths for bound in length.all("least", "exactly", "plus")]
    return least == ["0"] or (not least and lengths[0].kind == "quantifier")


def _favours_an_end(facts: Facts, step: Step) -> bool:
    """An arrow rightly lists each pair once, so long as its two ends are treated alike."""
    return step.is_long or _uses(facts, step.start, step.end) != _uses(facts, step.end, step.start)


def _uses(facts: Facts, node: Tree, other: Tree) -> Counter[str]:
    """What the query does with a node but not with the other, with its name left out."""
    name, statement = name_of(node), facts.statement
    tests = (condition for where in statement.walk("where") for condition in conjuncts(where.last))
    items = (item.parts[0] for item in statement.walk("item"))
    uses = Counter(
        _without(name, tree)
        for tree in (*tests, *items)
        if name in tree.variables() and name_of(other) not in tree.variables()
    )
    for mention in (node for node in statement.walk("node") if name_of(node) == name):
        uses.update(properties.text for properties in mention.all("map"))
    ways = (step for step in facts.steps if name in (name_of(step.start), name_of(step.end)))
    return uses + Counter(str(sorted(written_labels(way.relationship))) for way in ways)


def _without(name: str, tree: Tree) -> str:
    if tree.kind == "variable" and tree.value == name:
        return "_"
    return f"{tree.value}({' '.join(_without(name, part) for part in tree.parts)})"
