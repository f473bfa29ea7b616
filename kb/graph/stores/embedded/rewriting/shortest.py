"""Shortest paths. The engine finds one and then tests it; Neo4j finds the shortest that passes."""

from kb.graph.cypher.operators import conjuncts
from kb.graph.cypher.tree import Tree, called, keyword, quoted
from kb.graph.stores.embedded.rewriting.expressions import condition, expression
from kb.graph.stores.embedded.rewriting.failing import failure
from kb.graph.stores.embedded.rewriting.patterns import (
    ELEMENTS,
    Pattern,
    arrow,
    hops,
    labelled,
    lengths,
    where_all,
)
from kb.graph.stores.embedded.rewriting.scope import Code, Scope, listed
from kb.graph.stores.embedded.rewriting.types import PATH, RELATIONSHIP

_FORM = "Write `p = shortestPath((a)-[:CO_OCCURS*]-(b))`"
_ENUMERATE = "Match `p = (a)-[*..4]-(b)`, and end with `ORDER BY length(p) LIMIT 1`."
_SAME_ENDS = "A shortest path starts where it ends. Match its ends first, WHERE they differ."


def is_shortest(path: Tree) -> bool:
    return bool(path.get("shortest", "selector"))


def shortest_match(match: Tree, outer: Scope, pattern: Pattern) -> list[str]:
    scope, paths = pattern.scope, match["pattern"].parts
    path = next(filter(is_shortest, paths))
    if sum(any(path.walk("relationship", outside=["where"])) for path in paths) > 1:
        raise path.error(
            "The embedded store finds a shortest path only by itself", "Give it a MATCH of its own."
        )
    start, step, end = _elements(path)
    times = lengths(step) or (1, 1)
    if times[0] > 1:
        raise step.error("A shortest path takes no least length above 1", _ENUMERATE)
    named, steps = path.get("variable"), step.get("variable")
    whole = scope.lookup(named) if named else scope.fresh("path", PATH)
    each_step = scope.fresh("step", RELATIONSHIP)
    on_each = _own_tests(step, each_step, outer)
    its_names = {variable.value for variable in (named, steps) if variable}
    tests = conjuncts(match["where"].last) if match.get("where") else ()
    for test in tests:
        if not its_names & test.variables():
            pattern.add_condition(test)
        elif path.get("shortest"):
            on_each.append(_test_of_each(test, its_names, each_step, outer))
        elif not steps or steps.value not in test.variables():  # SHORTEST is tested afterwards
            pattern.add_condition(test)
        else:
            raise test.error(f"`{steps.value}` cannot be tested here", "Use relationships(p).")
    others = [pattern.path(other) for other in paths if other is not path]
    inside = f"{each_step.text}{labelled(step)}{hops(times)}"
    inside += where_all(on_each)
    one_way = f"{pattern.node(start)}{arrow(step, inside)}{pattern.node(end)}"
    text = ", ".join([*others, f"{whole.text} = {_function(path)}({one_way})"])
    kept = [code for name, code in scope.variables.items() if not steps or name != steps.value]
    after = f"WITH {listed([*kept, whole])}"
    if steps:
        taken = f"relationships({whole.text}){'' if lengths(step) else '[0]'}"
        after += f", {taken} AS {scope.lookup(steps).text}"
    if times[0]:
        after += f" WHERE CASE WHEN length({whole.text}) = 0 THEN {failure(_SAME_ENDS)} END IS NULL"
    return [f"{keyword(match, 'OPTIONAL')}MATCH {text}{pattern.where()}", after]


def _elements(path: Tree) -> list[Tree]:
    elements = (path.get("shortest") or path).all(*ELEMENTS, "group")
    if [element.kind for element in elements] != ["node", "relationship", "node"]:
        raise path.error(
            "The embedded store finds shortest paths only along one repeated relationship",
            f"{_FORM}.",
        )
    return elements


def _function(path: Tree) -> str:
    if shortest := path.get("shortest"):
        return "shortestPath" if shortest.get("SHORTESTPATH") else "allShortestPaths"
    words = [part.value for part in path["selector"].parts if part.kind not in ("PATH", "PATHS")]
    if words in (["ANY", "SHORTEST"], ["SHORTEST", "1"], ["ANY"], ["ANY", "1"]):
        return "shortestPath"
    if words[:2] == ["ALL", "SHORTEST"]:
        return "allShortestPaths"
    raise path.error("The embedded store has only SHORTEST 1 and ALL SHORTEST", _ENUMERATE)


def _own_tests(step: Tree, each_step: Code, outer: Scope) -> list[str]:
    variable, properties, where = (step.get(kind) for kind in ("variable", "map", "where"))
    scope = outer.adding({variable.value: each_step} if variable else {})
    tests = [
        f"{each_step.text}.{quoted(entry['key'].value)} = ({expression(entry.last, scope).text})"
        for entry in (properties.parts if properties else ())
    ]
    return [*tests, condition(where.last, scope)] if where else tests


def _test_of_each(test: Tree, its_names: set[str], each_step: Code, outer: Scope) -> str:
    """`all(r IN relationships(p) WHERE …)`, or `none`, as a test that the search can make."""
    if test.kind == "quantified" and test.get("ALL", "NONE"):
        _, variable, _, source, where = test.parts
        if source.kind == "call" and called(source) == "relationships":
            source = source.last
        needs = where.variables() - {variable.value}
        if (
            source.kind == "variable"
            and source.value in its_names
            and needs <= outer.variables.keys()
        ):
            passes = condition(where.last, outer.adding({variable.value: each_step}))
            return passes if test.get("ALL") else f"NOT ({passes})"
    raise test.error(
        "On a shortest path the embedded store can test only `all(r IN relationships(p) WHERE …)`",
        _ENUMERATE,
    )
