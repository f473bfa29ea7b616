"""A user's query on Neo4j, in the shapes that the embedded store gives too."""

import contextlib
from collections.abc import Collection, Mapping
from concurrent.futures import Future
from itertools import islice
from threading import Thread
from typing import Any

import neo4j
from neo4j import graph

from kb.errors import QueryError, TimeLimitError
from kb.graph.cypher.hiding import hidden_from, without_bookkeeping
from kb.graph.cypher.parsing import parse
from kb.graph.results import Limits, Node, Path, Relationship, Result
from kb.graph.server.connection import Connection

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
    answer: Future[Result] = Future()

    def work() -> None:
        try:
            answer.set_result(_run(connection, cypher, parameters, write, limits))
        except Exception as error:
            answer.set_exception(error)

    Thread(target=work, daemon=True).start()
    with contextlib.suppress(TimeoutError):
        return answer.result(limits.seconds)
    raise TimeLimitError(limits.seconds)


def _run(
    connection: Connection,
    cypher: str,
    parameters: Mapping[str, Any],
    write: bool,
    limits: Limits | None,
) -> Result:
    sent = cypher if write else without_bookkeeping(cypher)
    seconds = limits.seconds if limits else None
    query = neo4j.Query(sent, timeout=seconds and seconds + _GRACE_SECONDS)
    with connection.session(write) as session:
        try:
            if limits:
                _require_harmless_plan(session, cypher, parameters, limits)
            cursor = session.run(query, dict(parameters))
        except (TypeError, ValueError, OverflowError) as error:
            raise QueryError(f"The query cannot be sent: {error}.") from None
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
    steps = [session.run(explain, dict(parameters)).consume().plan or {}]
    for step in steps:
        steps += step.get("children", [])
        if step.get("operatorType", "").startswith(_REACHING_OPERATORS):
            raise QueryError("LOAD CSV and procedures are not allowed here. Use `kb query`.")


class _Shaper:
    def __init__(self, hidden: Collection[str]) -> None:
        self._hidden = hidden
        # Bolt gives a relationship's ends as internal ids, which take a second query to name.
        self._relationships: list[Relationship] = []

    def shape(self, value: Any) -> Any:
        if value is None or isinstance(value, str | int | float):
            return value
        if isinstance(value, list):
            return [self.shape(each) for each in value]
        if isinstance(value, dict):
            return {key: self.shape(each) for key, each in value.items() if key not in self._hidden}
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
        return str(value)

    def name_ends(self, session: neo4j.Session) -> None:
        ends = list({each[end] for each in self._relationships for end in ("start", "end")})
        if ends:
            cypher = "MATCH (n) WHERE elementId(n) IN $ends RETURN elementId(n), n.id"
            names = {record[0]: record[1] for record in session.run(cypher, ends=ends)}
            for each in self._relationships:
                each.update(start=names.get(each["start"]), end=names.get(each["end"]))
