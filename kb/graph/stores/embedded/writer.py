"""Writing a whole new graph."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from kb.graph.model import EDGES, NODES
from kb.graph.stores.background import BackgroundWriter
from kb.graph.stores.embedded.engine import reason_in
from kb.graph.stores.embedded.starting import arcadedb
from kb.graph.tables import Tables, batches

_EDGES_AT_ONCE = 20_000  # fewer slow a large build
_UPDATES_AT_ONCE = 1_000


class GraphWriter(BackgroundWriter):
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._engine = arcadedb()
        self._database: Any = None
        self._rids: dict[str, dict[str, str]] = {label: {} for label in NODES}
        super().__init__()

    def finish(self, tables: Tables) -> None:
        """Wait for all of `tables`. Raises OSError if the engine fails, as on a full disk."""
        with engine_errors():
            self.wait()
            self._database.close()
            require_whole(self._folder, tables.size())

    def close(self) -> None:
        super().close()
        if self._database is not None:
            with suppress(self._engine.ArcadeDBError):
                self._database.close()

    def _write(self, new: Tables) -> None:
        if self._database is None:
            self._database = self._engine.create_database(str(self._folder))
            self._database.command("sqlscript", schema())
        for label, rows in new.nodes.items():
            written = [row for key, row in rows.items() if key in self._rids[label]]
            execute(self._database, updating(label), written)
        # Light edges would be quicker, but they share one element id, which Neo4j's do not.
        with self._database.graph_batch(
            use_wal=False, light_edges=False, batch_size=_EDGES_AT_ONCE
        ) as batch:
            for label, rows in new.nodes.items():
                keys = [key for key in rows if key not in self._rids[label]]
                rids = batch.create_vertices(label, [rows[key] for key in keys])
                self._rids[label].update(zip(keys, rids, strict=True))
            for edge_kind, edges in new.edges.items():
                for some in batches(edges, _EDGES_AT_ONCE):
                    if self.is_abandoned:
                        return
                    starts, ends, properties = zip(*some, strict=True)
                    batch.new_edges(
                        map(self._rids[edge_kind.start].__getitem__, starts),
                        edge_kind.type,
                        map(self._rids[edge_kind.end].__getitem__, ends),
                        properties if EDGES[edge_kind.type].properties else None,
                    )


@contextmanager
def engine_errors() -> Iterator[None]:
    try:
        yield
    except arcadedb().ArcadeDBError as error:
        raise OSError(0, reason_in(str(error))) from error


def require_whole(folder: Path, size: int) -> None:
    """Pages are written in the background, where a failure is only logged."""
    with arcadedb().open_database(str(folder), read_only=True) as database:
        if sum(map(database.count_type, (*NODES, *EDGES))) != size:
            raise OSError(0, "the graph was not written whole")


def updating(label: str) -> str:
    return f"MATCH (n:{label} {{id: row.id}}) SET n = row"


def execute(database: Any, for_each_row: str, rows: Sequence[object]) -> None:
    for some in batches(rows, _UPDATES_AT_ONCE):
        with database.transaction():
            database.command("opencypher", f"UNWIND $rows AS row {for_each_row}", {"rows": some})


def schema() -> str:
    # Indexes come before the data: made afterwards, they would fix a type from the first values.
    nodes = (
        f"CREATE VERTEX TYPE `{label}`; CREATE PROPERTY `{label}`.id STRING; "
        f"CREATE INDEX ON `{label}` (id) UNIQUE;"
        for label in NODES
    )
    return " ".join([*nodes, *(f"CREATE EDGE TYPE `{name}`;" for name in EDGES)])
