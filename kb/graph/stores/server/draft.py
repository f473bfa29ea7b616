"""What a job writes to Neo4j. It is one transaction, unless the server lacks the memory.

Neo4j's bulk importer is not used: it needs a stopped server, and is no quicker for one corpus.
"""

import json
import logging
from collections import defaultdict
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress

from neo4j.exceptions import ConstraintError, DriverError, Neo4jError

from kb.common.errors import KbError
from kb.graph.model import NODES
from kb.graph.stores.background import BackgroundWriter
from kb.graph.stores.digests import digest
from kb.graph.stores.manifest import BUILD_ID, Manifest
from kb.graph.stores.server.connection import Connection
from kb.graph.stores.server.failures import is_about_memory, is_collision
from kb.graph.stores.server.locking import ensure_constraints
from kb.graph.stores.server.pending import packed
from kb.graph.stores.server.sync import Survey, Sync, digests_of_edges
from kb.graph.stores.server.transaction import Transaction
from kb.graph.tables import Row, Tables, batches
from loaders.records import TabletText

_RETRIES = 3
_LARGEST_PIECE, _SMALLEST_PIECE = 5_000, 8  # nodes
_ANY_WITH_OUR_LABELS = f"MATCH (n:{'|'.join(NODES)}|Retired) RETURN 1 LIMIT 1"

_log = logging.getLogger("kb")

_AT_ONCE = 30_000


class Filling(BackgroundWriter):
    """A database's first graph. With nothing to compare, it is sent while the job still labels."""

    def __init__(self, transaction: Transaction) -> None:
        super().__init__()
        self._transaction = transaction
        self._sent = Tables()
        self._elements: dict[str, dict[str, str]] = defaultdict(dict)

    def _write(self, new: Tables) -> None:
        for label, rows in new.nodes.items():
            if label != "Build":
                self._write_nodes(label, rows)
        for kind, edges in new.edges.items():
            for batch in batches(edges, _AT_ONCE):
                if self.is_abandoned:
                    return
                self._transaction.link_new_nodes(kind, batch, self._elements)

    def _write_nodes(self, label: str, rows: dict[str, Row]) -> None:
        sent, elements = self._sent.nodes[label], self._elements[label]
        changes = [
            [elements[key], _difference(sent[key], row)] for key, row in rows.items() if key in sent
        ]
        for some in batches(changes, _AT_ONCE):
            self._transaction.for_each(
                some, "MATCH (n) WHERE elementId(n) = row[0] SET n += row[1]"
            )
        for batch in batches([row for key, row in rows.items() if key not in sent], _AT_ONCE):
            elements.update(self._transaction.create_nodes(label, batch))
        sent.update(rows)


def _difference(old: Row, new: Row) -> Row:
    changed = {name: value for name, value in new.items() if old.get(name) is not value}
    return dict.fromkeys(old.keys() - new.keys()) | changed | {"_kb": digest(new)}


class Draft:
    def __init__(self, connection: Connection, require_lock: Callable[[], object]) -> None:
        self._connection = connection
        self._piece_size = _LARGEST_PIECE
        self._filling: Filling | None = None
        self._survey: Future[Survey] | None = None
        is_vacant = not connection.read(_ANY_WITH_OUR_LABELS)
        self._closing = ExitStack()
        session = self._closing.enter_context(connection.session(write=True))
        self._transaction = Transaction(session, require_lock)
        self._closing.callback(self._start_over)
        if is_vacant:
            self._filling = Filling(self._transaction)
        else:
            self._survey = self._closing.enter_context(ThreadPoolExecutor(1)).submit(self._surveyed)

    @property
    def is_filling(self) -> bool:
        """Whether the database has no graph until this lands."""
        return self._filling is not None

    def prepare(self, tables: Tables) -> None:
        if self._filling:
            self._filling.start(tables)

    def land(self, tablets: Sequence[TabletText], tables: Tables, manifest: Manifest) -> int:
        """Returns how many nodes and relationships were written."""
        retries = _RETRIES
        while True:
            try:
                return self._write(tables, manifest)
            except ConstraintError as error:
                raise KbError(
                    f"A node that kb did not write is in the way. {error.message}. Give it "
                    "another label or id, or name another database with NEO4J_DATABASE."
                ) from None
            except Neo4jError as error:
                self._start_over()
                if is_about_memory(error) and not self._transaction.is_in_pieces:
                    self._go_in_pieces(tablets, manifest)
                elif is_about_memory(error) and self._piece_size > _SMALLEST_PIECE:
                    self._piece_size //= 5
                elif is_collision(error) and retries:
                    retries -= 1
                else:
                    raise

    def close(self) -> None:
        self._closing.close()

    def _write(self, tables: Tables, manifest: Manifest) -> int:
        self.prepare(tables)
        digests = digests_of_edges(tables)
        if self._filling:
            self._filling.wait()
            written = tables.size() - len(tables.nodes["Build"])
        else:
            survey = self._survey.result() if self._survey else self._surveyed()
            written = Sync(self._transaction, tables, self._piece_size).run(survey, digests)
        self._commit_with_build(manifest, json.dumps(digests))
        if self._filling:  # an index is built far sooner than it is kept up
            self._start_over()
            ensure_constraints(self._connection, NODES)
        return written

    def _surveyed(self) -> Survey:
        ensure_constraints(self._connection, NODES)
        return Survey.of(self._connection.read)

    def _go_in_pieces(self, tablets: Sequence[TabletText], manifest: Manifest) -> None:
        _log.warning(
            "Neo4j has too little memory to take this job at once, so it is written in pieces. "
            "The graph is marked incomplete meanwhile."
        )
        self._transaction.is_in_pieces = True
        self._commit_with_build(manifest._replace(complete=False), "", packed(tablets))

    def _commit_with_build(
        self, manifest: Manifest, digests: str, pending: str | None = None
    ) -> None:
        properties = manifest.properties() | {"id": BUILD_ID, "_kb": digests, "_pending": pending}
        ours = "MATCH (b:Build {id: $row.id}) WHERE b._kb IS NOT NULL SET b += $row RETURN b.id"
        if not self._transaction.run(ours, row=properties):
            self._transaction.run("CREATE (b:Build) SET b = $row", row=properties)
        self._transaction.commit()

    def _start_over(self) -> None:
        if self._filling:
            self._filling.close()
        self._filling = self._survey = None
        with suppress(Neo4jError, DriverError):  # the server drops it anyway
            self._transaction.roll_back()
