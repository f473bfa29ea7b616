"""Other ways to write the same graph, to set a job's time against.

Run `python -m benchmarks.baselines FOLDER` on an embedded store. It starts a Neo4j of its own.
"""

import sys
import tempfile
from contextlib import closing
from pathlib import Path

from benchmarks.measuring import timed
from kb.graph.stores.embedded.writer import GraphWriter
from kb.graph.stores.manifest import Manifest
from kb.graph.stores.opening import open_store
from kb.graph.stores.server.connection import Connection
from kb.graph.tables import Tables
from tests.neo4j_server import neo4j_server
from tests.stored import read_tables

_ONE_ROW_IN = 50


def bare_bulk_load(tables: Tables) -> float:
    with tempfile.TemporaryDirectory() as folder, closing(GraphWriter(Path(folder, "g"))) as writer:
        return timed(lambda: (writer.start(tables), writer.finish(tables))).seconds


def batched_and_row_at_a_time(address: str, tables: Tables) -> tuple[float, float]:
    """Seconds into an empty Neo4j. The second is scaled up from one row in fifty."""
    with closing(open_store(address)) as store:
        empty(connection := store.connection)
        with store.job_lock():
            batched = timed(lambda: store.publish([], tables, Manifest()))
        statements = [
            (
                f"MERGE (n:{label} {{id: $row.id}}) SET n += $row",
                {"row": row | {"id": f"{row['id']}*"}},
            )
            for label, rows in tables.nodes.items()
            for row in list(rows.values())[::_ONE_ROW_IN]
        ] + [
            (
                f"MATCH (a:{link.start} {{id: $a}}) MATCH (b:{link.end} {{id: $b}}) "
                f"MERGE (a)-[r:{link.type}_AGAIN]->(b) SET r += $row",
                {"a": start, "b": end, "row": properties or {}},
            )
            for link, edges in tables.edges.items()
            for start, end, properties in edges[::_ONE_ROW_IN]
        ]
        with connection.session(write=True) as session:
            for cypher, parameters in dict(
                statements
            ).items():  # planning is paid once, not 50 times
                session.run(f"EXPLAIN {cypher}", parameters).consume()
            sampled = timed(lambda: [session.run(*each).consume() for each in statements])
        empty(connection)
    return batched.seconds, sampled.seconds * tables.size() / len(statements)


def empty(connection: Connection) -> None:
    with connection.session(write=True) as session:
        for pattern in ("()-[x]->()", "(x)"):
            session.run(
                f"MATCH {pattern} CALL (x) {{ DELETE x }} IN TRANSACTIONS OF 20000 ROWS"
            ).consume()


if __name__ == "__main__":
    with closing(open_store(sys.argv[1])) as embedded:
        graph = read_tables(embedded)
    print(f"{graph.size():,} nodes and relationships")
    print(f"Embedded, a bare bulk load: {bare_bulk_load(graph):.1f} s")
    with tempfile.TemporaryDirectory() as home, neo4j_server(Path(home), "--no-browser") as server:
        ours, by_row = batched_and_row_at_a_time(server.address_with_password, graph)
    print(f"Neo4j, our load: {ours:.1f} s")
    print(f"Neo4j, one MERGE for each row: {by_row:.0f} s")
