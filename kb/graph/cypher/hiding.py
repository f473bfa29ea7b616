"""Keeping the names of our bookkeeping out of results, unless a query asks for them."""

from collections.abc import Iterator

from kb.graph.cypher.columns import edited_under_its_names
from kb.graph.cypher.parsing import parse_if_possible
from kb.graph.cypher.tree import Edit, Tree, called, quoted
from kb.graph.migrations import OLD_LOCK_LABEL
from kb.graph.model import DECLARED
from kb.graph.model.declaration import is_public

_PROPERTIES = {declared.name for owner in DECLARED.values() for declared in owner.properties}
_INTERNAL = {"_kb", OLD_LOCK_LABEL, *(name for name in _PROPERTIES if not is_public(name))}
_LISTINGS = {"db.labels": "label", "db.propertykeys": "propertyKey"}


def hidden_from(cypher: str) -> set[str]:
    return {name for name in _INTERNAL if name not in cypher}


def without_bookkeeping(cypher: str) -> str:
    """Lists of names are filtered here. Cypher cannot filter a map, so results are too."""
    if not any(word in cypher.lower() for word in ("keys", "labels")):
        return cypher  # spares most queries the parse
    if not (statement := parse_if_possible(cypher)):
        return cypher
    hidden = str(sorted(hidden_from(cypher)))
    edits = [*_filtered_keys(statement, hidden), *_filtered_listings(statement, hidden)]
    return edited_under_its_names(statement, *edits)


def _filtered_keys(statement: Tree, hidden: str) -> Iterator[Edit]:
    for call in (call for call in statement.walk("call") if called(call) == "keys"):
        yield call.start, call.start, "[`a key` IN "
        yield call.end, call.end, f" WHERE NOT `a key` IN {hidden}]"


def _filtered_listings(statement: Tree, hidden: str) -> Iterator[Edit]:
    for procedure in statement.walk("procedure"):
        if not (column := _LISTINGS.get(called(procedure))):
            continue
        yielded = procedure.get("yield") or Tree("yield", start=procedure.end)
        if output := yielded.get("output"):
            column = quoted(output.last.value)
        test = f"NOT {column} IN {hidden}"
        if where := yielded.get("where"):
            yield where.last.start, where.last.start, f"{test} AND ("
            yield where.end, where.end, ")"
        elif output:
            yield procedure.end, procedure.end, f" WHERE {test}"
        else:
            yield yielded.start, procedure.end, f" YIELD {column} WHERE {test}"
        if statement["query"].last.last is procedure:
            yield procedure.end, procedure.end, f" RETURN {column}"
