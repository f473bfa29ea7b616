"""A query, rewritten in the part of Cypher that the engine answers as Neo4j does.

Every variable gets a name of its own, every clause does one thing, and every pattern is in a
MATCH. What has no such form is refused. tests/cypher checks this against Neo4j.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from kb.common.errors import QueryError
from kb.graph.cypher.tree import Tree
from kb.graph.stores.embedded.rewriting import subqueries  # noqa: F401  (registers its expressions)
from kb.graph.stores.embedded.rewriting.clauses import query
from kb.graph.stores.embedded.rewriting.scope import Scope, Statement
from kb.graph.stores.embedded.rewriting.types import type_of


class Rewritten(NamedTuple):
    cypher: str
    columns: dict[str, str]  # from the name that the user sees to the engine's


def rewrite(statement: Tree, parameters: Mapping[str, Any]) -> Rewritten:
    if missing := {each.value for each in statement.walk("parameter")} - parameters.keys():
        raise QueryError(
            f"Expected parameter(s): {', '.join(sorted(missing))}. Pass each with -p name=value."
        )
    types = {name: type_of(value) for name, value in parameters.items()}
    try:
        cypher, columns = query(statement["query"], Scope(Statement(types)))
    except RecursionError:
        raise QueryError("An expression is too long. Name its parts with WITH.") from None
    return Rewritten(cypher, {name: column.text for name, column in columns.items()})
