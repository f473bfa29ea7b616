"""Writing a new graph on a thread of its own, so that the engine works while a job labels."""

from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

from kb.graph.embedded.engine import arcadedb, reason_in
from kb.graph.model import EDGES, NODES
from kb.graph.tables import Row, Tables

_EDGES_AT_ONCE = 20_000
_UPDATES_AT_ONCE = 1_000


class GraphWriter:
    """Between calls the tables may gain rows and properties, but never lose or change any."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._engine = arcadedb()
        self._thread = ThreadPoolExecutor(1)
        self._steps: list[Future[None]] = []
        self._handed = Tables()
        self._database: Any = None
        self._rids: dict[str, dict[str, str]] = {label: {} for label in NODES}
        self._abandoned = False

    def start(self, tables: Tables) -> None:
        """Begin writing what `tables` holds so far, and return at once."""
        self._steps.append(self._thread.submit(self._write, tables.since(self._handed)))
        self._handed = tables.copy()

    def finish(self, tables: Tables) -> None:
        """Raises OSError if the engine fails, as it does on a full disk."""
        self._steps.append(self._thread.submit(self._write, tables.since(self._handed)))
        try:
            for step in self._steps:
                step.result()
            self._database.close()
            # Pages are written in the background, where a failure is only logged.
            with self._engine.open_database(str(self._folder), read_only=True) as database:
                stored = sum(map(database.count_type, (*NODES, *EDGES)))
        except self._engine.ArcadeDBError as error:
            raise OSError(0, reason_in(str(error))) from error
        if stored != tables.size():
            raise OSError(0, "the graph was not written whole")

    def close(self) -> None:
        self._abandoned = True
        self._thread.shutdown(cancel_futures=True)
        if self._database is not None:
            with suppress(self._engine.ArcadeDBError):
                self._database.close()

    def _write(self, new: Tables) -> None:
        if self._database is None:
            self._database = self._engine.create_database(str(self._folder))
            self._database.command("sqlscript", _schema())
        for label, rows in new.nodes.items():
            self._update(label, [row for key, row in rows.items() if key in self._rids[label]])
        # Light edges would be quicker, but they share one element id, which Neo4j's do not.
        with self._database.graph_batch(use_wal=False, light_edges=False) as batch:
            for label, rows in new.nodes.items():
                keys = [key for key in rows if key not in self._rids[label]]
                rids = batch.create_vertices(label, [rows[key] for key in keys])
                self._rids[label].update(zip(keys, rids, strict=True))
            for link, edges in new.edges.items():
                for offset in range(0, len(edges), _EDGES_AT_ONCE):
                    if self._abandoned:
                        return
                    starts, ends, properties = zip(
                        *edges[offset : offset + _EDGES_AT_ONCE], strict=True
                    )
                    batch.new_edges(
                        map(self._rids[link.start].__getitem__, starts),
                        link.type,
                        map(self._rids[link.end].__getitem__, ends),
                        properties if EDGES[link.type].properties else None,
                    )

    def _update(self, label: str, rows: list[Row]) -> None:
        cypher = f"UNWIND $rows AS row MATCH (n:{label} {{id: row.id}}) SET n = row"
        for offset in range(0, len(rows), _UPDATES_AT_ONCE):
            with self._database.transaction():
                self._database.command(
                    "opencypher", cypher, {"rows": rows[offset : offset + _UPDATES_AT_ONCE]}
                )


def _schema() -> str:
    # Indexes come before the data: made afterwards, they would fix a type from the first values.
    nodes = (
        f"CREATE VERTEX TYPE `{label}`; CREATE PROPERTY `{label}`.id STRING; "
        f"CREATE INDEX ON `{label}` (id) UNIQUE;"
        for label in NODES
    )
    return " ".join([*nodes, *(f"CREATE EDGE TYPE `{name}`;" for name in EDGES)])
