"""Aggregating functions. Each is worked out alone, since the engine misgroups one inside a test."""

from collections.abc import Iterator

from kb.graph.cypher.tree import Tree, called, is_aggregate, keyword
from kb.graph.stores.embedded.rewriting import types
from kb.graph.stores.embedded.rewriting.checks import require, require_orderable
from kb.graph.stores.embedded.rewriting.expressions import expression
from kb.graph.stores.embedded.rewriting.scope import Code, Scope
from loaders.wording import some


def aggregates_in(tree: Tree) -> Iterator[Tree]:
    return filter(is_aggregate, tree.walk("call", "count_all", outside=["nested"]))


def aggregate(call: Tree, scope: Scope, steps: dict[str, Code]) -> Code:
    """Adds to `steps` the engine's calls that this takes, and returns its value in their terms."""

    def step(text: str, type: types.Type) -> Code:
        return steps.setdefault(text, scope.fresh(text.partition("(")[0], type))

    if call.kind == "count_all":
        return step("count(*)", types.INTEGER)
    name, distinct = called(call), keyword(call, "DISTINCT")
    trees = [part for part in call.parts[1:] if part.kind != "DISTINCT"]
    if len(trees) != (2 if name.startswith("percentile") else 1):
        raise call.error(
            f"{name}() does not take {some(len(trees), 'argument')}", "Check its commas."
        )
    value, *rest = (expression(tree, scope) for tree in trees)
    if name in ("min", "max"):
        value = require_orderable(call, value)
    elif name not in ("count", "collect"):
        value = require(trees[0], value, ["integer", "float"])
    if not rest:
        gives = {
            "count": types.INTEGER,
            "collect": types.list_of(value.type),
            "sum": types.common(value.type, types.INTEGER),
            "min": value.type,
            "max": value.type,
        }
        return step(f"{name}({distinct}{value.text})", gives.get(name, types.FLOAT))
    if distinct or trees[1].variables():
        raise call.error(
            "The embedded store takes a percentile only of all values, at a fixed share",
            "Write `WITH DISTINCT x` first, and then `percentileCont(x, 0.5)`.",
        )
    share = require(trees[1], rest[0], ["integer", "float"]).text
    if name == "percentiledisc" or value.type == types.FLOAT:
        return step(f"{name}({value.text}, {share})", value.type)
    # Where it falls on an integer, Neo4j gives that integer, which divides differently.
    counted = step(f"count({value.text})", types.INTEGER).text
    exact = step(f"percentileDisc({value.text}, {share})", value.type).text
    between = step(f"percentileCont({value.text}, {share})", types.FLOAT).text
    place = f"({counted} - 1) * ({share})"
    return Code(
        f"(CASE WHEN {place} = floor({place}) THEN {exact} ELSE {between} END)", types.NUMBER
    )
