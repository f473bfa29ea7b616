"""Steering a query round the faults of Neo4j 5, so that both stores give the right answer."""

import re
from collections.abc import Iterator

from kb.graph.cypher.columns import edited_under_its_names, returned
from kb.graph.cypher.parsing import parse_if_possible
from kb.graph.cypher.tree import Edit, Tree, quoted

_MAY_NEED_ONE = re.compile(
    r"""OPTIONAL \s+ CALL | OPTIONAL .* COUNT \s* \{
    | \b([A-Z_]{2,}) \| [\w|:]*? \b\1\b  # a type that is named twice
    | []})] \s* \[ (?! [\d.]* \] )       # an index that may be negative
    """,
    re.I | re.S | re.X,
)


def with_detours(cypher: str) -> str:
    if not (_MAY_NEED_ONE.search(cypher) and (statement := parse_if_possible(cypher))):
        return cypher
    detours = (_zero_counts, _optional_calls, _from_the_end, _repeated_types)
    return edited_under_its_names(statement, *(e for each in detours for e in each(statement)))


def _zero_counts(statement: Tree) -> Iterator[Edit]:
    """In an OPTIONAL MATCH, a COUNT { } of 0 loses the match, unless it is inside a function."""
    optional = (each for each in statement.walk("match") if each.get("OPTIONAL"))
    counts = {e.start: e for each in optional for e in each.walk("nested") if e.get("COUNT")}
    for count in counts.values():
        yield count.start, count.start, "coalesce("
        yield count.end, count.end, ", 0)"


def _optional_calls(statement: Tree) -> Iterator[Edit]:
    """Where OPTIONAL CALL finds nothing, its nulls get mixed up with the values that it took."""
    for call in (each for each in statement.walk("subquery") if each.get("OPTIONAL")):
        branch = call["query"].last
        if branch.last.kind == "return" and not branch.last.get("star"):
            names = list(map(quoted, returned(branch)))
            cells = ", ".join(f"`a row`[{at}] AS {name}" for at, name in enumerate(names))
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
        each for found in statement.walk("relationship") for each in found.all("labels")
    ):
        types = [each.text for each in labels.all("label")]
        is_a_choice = all(each.value.startswith("|") for each in labels.all("label_join"))
        if is_a_choice and len(labels.parts) == 2 * len(types) - 1 and len({*types}) < len(types):
            yield labels.start, labels.end, ":" + "|".join(dict.fromkeys(types))
