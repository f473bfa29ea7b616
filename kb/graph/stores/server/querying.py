"""A user's query on Neo4j, in the shapes that the embedded store gives too."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from typing import Any

import neo4j
from neo4j import graph
from neo4j.exceptions import BrokenRecordError

from kb.common.errors import QueryError, TimeLimitError
from kb.graph.cypher.hiding import hidden_from, without_bookkeeping
from kb.graph.cypher.parsing import parse
from kb.graph.results import Limits, Node, Path, Relationship, Result
from kb.graph.stores.server.connection import Connection
from kb.graph.stores.server.detours import with_detours
from kb.graph.stores.server.stopping import require_patterns_that_end, stoppable
from kb.graph.stores.server.waiting import within

_GRACE_SECONDS = 1
_REACHING_OPERATORS = ("LoadCSV", "ProcedureCall", "Show", "Terminate")


def run_query(
    connection: Connection,
    cypher: str,
    parameters: Mapping[str, Any],
    write: bool,
    limits: Limits | None,
) -> Result:
    if not (limits and limits.seconds):
        return _run(connection, cypher, parameters, write, limits)
    # The server ends the transaction a little later, at its next check: do not wait for that.
    try:
        return within(limits.seconds, lambda: _run(connection, cypher, parameters, write, limits))
    except TimeoutError:
        raise TimeLimitError(limits.seconds) from None


@contextmanager
def sending() -> Iterator[None]:
    try:
        yield
    except (TypeError, ValueError, OverflowError) as error:
        raise QueryError(f"The query cannot be sent: {error}.") from None


def _run(
    connection: Connection,
    cypher: str,
    parameters: Mapping[str, Any],
    write: bool,
    limits: Limits | None,
) -> Result:
    sent = cypher if write else with_detours(without_bookkeeping(cypher))
    seconds = limits.seconds if limits else None
    query = neo4j.Query(sent)
    if seconds:
        require_patterns_that_end(cypher, parameters)
        query = neo4j.Query(stoppable(sent), timeout=seconds + _GRACE_SECONDS)
    with connection.session(write) as session:
        with sending():
            if limits:
                _require_harmless_plan(session, cypher, parameters, limits)
            cursor = session.run(query, dict(parameters))
        columns = list(cursor.keys())
        records = list(islice(cursor, limits.rows + 1 if limits else None))
        summary = cursor.consume()
        shaper = _Shaper(hidden_from(cypher))
        kept = records[: limits.rows] if limits else records
        rows = [dict(zip(columns, map(shaper.shape, record), strict=True)) for record in kept]
        shaper.name_ends(session)
    plan = (summary.profile or summary.plan or {}).get("args", {}).get("string-representation")
    return Result(columns, rows, len(kept) < len(records), plan and plan.strip())


def _require_harmless_plan(
    session: neo4j.Session, cypher: str, parameters: Mapping[str, Any], limits: Limits
) -> None:
    """A second guard for a visitor's query, which rests on the server's own parser."""
    explain = neo4j.Query(f"EXPLAIN {parse(cypher)['query'].text}", timeout=limits.seconds)
    operators = operators_in(session.run(explain, dict(parameters)).consume())
    if any(operator.startswith(_REACHING_OPERATORS) for operator in operators):
        raise QueryError("LOAD CSV and procedures are not allowed here. Use `kb query`.")


def operators_in(planned: neo4j.ResultSummary) -> Iterator[str]:
    steps = [planned.plan or {}]
    for step in steps:
        steps += step.get("children", [])
        yield step.get("operatorType", "")


class _Shaper:
    def __init__(self, hidden: Collection[str]) -> None:
        self._hidden = hidden
        # Bolt gives a relationship's ends as internal ids, which take a second query to name.
        self._relationships: list[Relationship] = []

    def shape(self, value: Any) -> Any:
        if value is None or isinstance(value, str | int | float):
            return value
        if isinstance(value, list):
            return [self.shape(item) for item in value]
        if isinstance(value, dict):
            return {key: self.shape(item) for key, item in value.items() if key not in self._hidden}
        if isinstance(value, graph.Node):
            return Node.of(list(value.labels), self.shape(dict(value)))
        if isinstance(value, graph.Relationship):
            start, end = (node.element_id if node is not None else None for node in value.nodes)
            self._relationships.append(
                Relationship.of(value.type, start, end, self.shape(dict(value)))
            )
            return self._relationships[-1]
        if isinstance(value, graph.Path):
            nodes, relationships = list(value.nodes), list(value.relationships)
            return Path(nodes=self.shape(nodes), relationships=self.shape(relationships))
        if isinstance(cause := getattr(value, "error", None), Exception):
            raise BrokenRecordError from cause  # the driver itself misses those deep in a list
        return str(value)

    def name_ends(self, session: neo4j.Session) -> None:
        ends = list(
            {relationship[end] for relationship in self._relationships for end in ("start", "end")}
        )
        if ends:
            cypher = "MATCH (n) WHERE elementId(n) IN $ends RETURN elementId(n), n.id"
            names = {record[0]: record[1] for record in session.run(cypher, ends=ends)}
            for relationship in self._relationships:
                relationship.update(
                    start=names.get(relationship["start"]), end=names.get(relationship["end"])
                )
