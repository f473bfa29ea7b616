"""A query, rewritten in the part of Cypher that the engine answers as Neo4j does.

Every variable gets a name of its own, every clause does one thing, and every pattern is in a
MATCH. What has no such form is refused. tests/cypher checks this against Neo4j.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from kb.common.errors import QueryError
from kb.graph.cypher.parsing import TOO_DEEP, parse
from kb.graph.stores.embedded.rewriting import subqueries  # noqa: F401  (registers its expressions)
from kb.graph.stores.embedded.rewriting.clauses import query
from kb.graph.stores.embedded.rewriting.scope import Scope, Statement
from kb.graph.stores.embedded.rewriting.types import Type, type_of


class Rewritten(NamedTuple):
    cypher: str
    columns: Mapping[str, str]  # from the name that the user sees to the engine's


def rewrite(cypher: str, parameters: Mapping[str, Any]) -> Rewritten:
    return _rewritten(cypher, tuple((name, type_of(value)) for name, value in parameters.items()))


@lru_cache(maxsize=512)  # a page's queries take longer to rewrite than to run
def _rewritten(text: str, parameters: tuple[tuple[str, Type], ...]) -> Rewritten:
    statement, types = parse(text), dict(parameters)
    if missing := {parameter.value for parameter in statement.walk("parameter")} - types.keys():
        raise QueryError(
            f"Expected parameter(s): {', '.join(sorted(missing))}. Pass each with -p name=value."
        )
    try:
        cypher, columns = query(statement["query"], Scope(Statement(types)))
    except RecursionError:
        raise QueryError(TOO_DEEP) from None
    return Rewritten(cypher, {name: column.text for name, column in columns.items()})
