"""Steering a query round the faults of Neo4j 5, so that both stores give the right answer."""

import re
from collections.abc import Iterator

from kb.graph.cypher.columns import edited_under_its_names, returned
from kb.graph.cypher.parsing import parse_if_possible
from kb.graph.cypher.tree import Edit, Tree, quoted

_MAY_NEED_ONE = re.compile(
    r"""OPTIONAL \s+ CALL | OPTIONAL .* (?: (?:COUNT|COLLECT) \s* \{ | \| )
    | \b([A-Z_]{2,}) \| [\w|:]*? \b\1\b  # a type that is named twice
    | \{ .* (?: (?:\(|-\[) [^()[\]]* | \} \s*) WHERE  # an element's own, perhaps in a map
    | []})] \s* \[ (?! [\d.]* \] )       # an index that may be negative
    """,
    re.I | re.S | re.X,
)
_ELEMENTS = ("node", "relationship")


def with_detours(cypher: str) -> str:
    if not (_MAY_NEED_ONE.search(cypher) and (statement := parse_if_possible(cypher))):
        return cypher
    _require_conditions_heeded(statement)
    detours = (_empty_subqueries, _optional_calls, _from_the_end, _repeated_types)
    return edited_under_its_names(
        statement, *(edit for detour in detours for edit in detour(statement))
    )


def _require_conditions_heeded(statement: Tree) -> None:
    """Inside a pattern's map of properties, the WHERE of a node or relationship is ignored."""
    maps = (
        properties for element in statement.walk(*_ELEMENTS) for properties in element.all("map")
    )
    for element in (inner for properties in maps for inner in properties.walk(*_ELEMENTS)):
        if where := element.get("where"):
            raise where.error(
                "Neo4j ignores a WHERE in a pattern that is inside another pattern's map",
                "Write it after the inner pattern.",
            )


def _empty_subqueries(statement: Tree) -> Iterator[Edit]:
    """In an OPTIONAL MATCH, one that finds nothing loses the match, unless it is in `coalesce`."""
    optional = (match for match in statement.walk("match") if match.get("OPTIONAL"))
    inside = {
        inner.start: inner
        for match in optional
        for inner in match.walk("nested", "pattern_comprehension")
    }
    for subquery in (subquery for subquery in inside.values() if not subquery.get("EXISTS")):
        yield subquery.start, subquery.start, "coalesce("
        yield subquery.end, subquery.end, ", 0)" if subquery.get("COUNT") else ", [])"


def _optional_calls(statement: Tree) -> Iterator[Edit]:
    """Where OPTIONAL CALL finds nothing, its nulls get mixed up with the values that it took."""
    for call in (subquery for subquery in statement.walk("subquery") if subquery.get("OPTIONAL")):
        branch = call["query"].last
        if branch.last.kind == "return" and not branch.last.get("star"):
            names = list(map(quoted, returned(branch)))
            cells = ", ".join(f"`a row`[{index}] AS {name}" for index, name in enumerate(names))
            rows = f"collect([{', '.join(names)}])"
            some = "CASE `all rows` WHEN [] THEN [[]] ELSE `all rows` END"
            ending = f" WITH {rows} AS `all rows` UNWIND {some} AS `a row` RETURN {cells} }}"
            yield call.start, call["OPTIONAL"].end, "CALL (*) {"
            yield call.end, call.end, ending


def _from_the_end(statement: Tree) -> Iterator[Edit]:
    """`COLLECT { }[-1]` is null, since the index is taken for a limit on the rows."""
    for taken in statement.walk("index", "slice"):
        items = taken.parts[0]
        while items.kind == "bracketed":
            items = items.last
        if items.kind in ("nested", "pattern_comprehension"):
            yield items.start, items.start, "coalesce("
            yield items.end, items.end, ", [])"


def _repeated_types(statement: Tree) -> Iterator[Edit]:
    """`[:TERM|TERM]` finds each relationship twice."""
    for labels in (
        labels
        for relationship in statement.walk("relationship")
        for labels in relationship.all("labels")
    ):
        types = [label.text for label in labels.all("label")]
        is_a_choice = all(join.value.startswith("|") for join in labels.all("label_join"))
        if is_a_choice and len(labels.parts) == 2 * len(types) - 1 and len({*types}) < len(types):
            yield labels.start, labels.end, ":" + "|".join(dict.fromkeys(types))
