"""A job's transaction, and the statements that create nodes and relationships in it."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import neo4j

from kb.graph.model import EDGES, NODES
from kb.graph.stores.digests import digest
from kb.graph.tables import Edge, EdgeKind, Row


class Transaction:
    """Begins at its first statement. With `is_in_pieces`, each piece is committed by itself."""

    def __init__(self, session: neo4j.Session, require_lock: Callable[[], object]) -> None:
        self.is_in_pieces = False
        self._session, self._require_lock = session, require_lock
        self._open: neo4j.Transaction | None = None

    def run(self, cypher: str, **parameters: Any) -> list[list[Any]]:
        self._open = self._open or self._session.begin_transaction(timeout=0)
        return self._open.run(cypher, parameters).values()

    def for_each(self, rows: Sequence[Any], cypher: str, **parameters: Any) -> list[Any]:
        """Runs `cypher` with each `row`, and gives any list that it returns."""
        if not rows:
            return []
        answer = self.run(f"UNWIND $rows AS row {cypher}", rows=rows, **parameters)
        return list(answer[0][0]) if answer else []

    def create_nodes(self, label: str, rows: Sequence[Row]) -> dict[str, str]:
        """Returns their element ids, which hold only until the commit."""
        names = [declared.name for declared in NODES[label].properties]
        cypher = f"CREATE (n:{label} {{_kb: row[0]{_columns(names, 1)}}})"
        values = [[digest(row), *map(row.get, names)] for row in rows]
        return dict(self.for_each(values, f"{cypher} RETURN collect([n.id, elementId(n)])"))

    def create_edges(self, kind: EdgeKind, edges: Sequence[Edge]) -> None:
        ends = f"MATCH (a:{kind.start} {{id: row[0]}}) MATCH (b:{kind.end} {{id: row[1]}})"
        self.run(f"UNWIND $rows AS row {ends} {_creating(kind)}", rows=_rows_of(kind, edges))

    def link_new_nodes(
        self, kind: EdgeKind, edges: Sequence[Edge], elements: Mapping[str, Mapping[str, str]]
    ) -> None:
        """With their element ids by label and id, each end is looked up once, and in no index."""
        places: dict[str, int] = {}
        rows = _rows_of(kind, edges)
        for end, known in enumerate((elements[kind.start], elements[kind.end])):
            for row in rows:
                row[end] = places.setdefault(known[row[end]], len(places))
        self.run(
            "UNWIND range(0, size($ends) - 1) AS place MATCH (n) WHERE elementId(n) = $ends[place] "
            "WITH n ORDER BY place WITH collect(n) AS ends UNWIND $rows AS row "
            f"WITH row, ends[row[0]] AS a, ends[row[1]] AS b {_creating(kind)}",
            ends=list(places),
            rows=rows,
        )

    def end_piece(self) -> None:
        if self.is_in_pieces:
            self.commit()

    def commit(self) -> None:
        if self._open:
            self._require_lock()
            self._open.commit()
            self._open = None

    def roll_back(self) -> None:
        if self._open:
            abandoned, self._open = self._open, None
            abandoned.close()


def _rows_of(kind: EdgeKind, edges: Sequence[Edge]) -> list[list[Any]]:
    names = [declared.name for declared in EDGES[kind.type].properties]
    return [[start, end, *map((row or {}).get, names)] for start, end, row in edges]


def _creating(kind: EdgeKind) -> str:
    names = [declared.name for declared in EDGES[kind.type].properties]
    return f"CREATE (a)-[:{kind.type} {{_kb: true{_columns(names, 2)}}}]->(b)"


def _columns(names: Sequence[str], first: int) -> str:
    return "".join(f", `{name}`: row[{index}]" for index, name in enumerate(names, first))
