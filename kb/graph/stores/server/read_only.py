"""Refusing a user's query that would write. Neo4j does not promise that its read mode does."""

import re
from collections.abc import Mapping
from typing import Any

from neo4j.exceptions import CypherSyntaxError

from kb.common.errors import QueryError
from kb.graph.cypher.guard import is_plain_reading
from kb.graph.cypher.parsing import SPACE
from kb.graph.stores.server.connection import Connection
from kb.graph.stores.server.failures import READ_ONLY
from kb.graph.stores.server.querying import operators_in, sending

_MODE = re.compile(rf"\A({SPACE}(?:CYPHER\b[\w\s=.]*?)?)\b(EXPLAIN|PROFILE)\b", re.I | re.S)
_SHOWING = re.compile(rf"{SPACE}(?:CYPHER\s+\d+\s+)?(?:USE\s+[\w`.-]+\s+)?SHOW\b", re.I | re.S)


def require_reading(connection: Connection, cypher: str, parameters: Mapping[str, Any]) -> None:
    """The server's planner judges what the explorer's guard would not let by, such as SHOW."""
    mode = _MODE.match(cypher)
    if is_plain_reading(cypher) or (mode and mode[2].upper() == "EXPLAIN"):
        return
    bare = _MODE.sub(r"\1", cypher)
    with connection.session() as session, sending():
        try:
            planned = session.run(f"EXPLAIN {bare}", dict(parameters)).consume()
        except CypherSyntaxError:
            if re.search(r"profile|\\u", bare, re.I):  # the fault may be our EXPLAIN's
                raise
            return  # it cannot run, and its own error will name the right column
    # Neo4j gives one type to the schema, to administration and to procedures about the server.
    is_about_the_server = planned.query_type == "s" and (
        _SHOWING.match(bare)
        or any(operator.startswith("ProcedureCall") for operator in operators_in(planned))
    )
    if not (planned.query_type == "r" or is_about_the_server):
        raise QueryError(READ_ONLY)
