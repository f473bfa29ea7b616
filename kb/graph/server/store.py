"""The Neo4j store. The graph itself holds the sources, settings and notes."""

import hashlib
import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import neo4j
from neo4j.exceptions import ClientError

from kb.errors import BusyError
from kb.graph.manifest import BUILD_ID, Manifest, check_format, format_for
from kb.graph.model import EDGES, NODES, PROPERTY_NAMES, constraints
from kb.graph.results import Limits, Result
from kb.graph.server.connection import Connection
from kb.graph.server.querying import run_query
from kb.graph.server.sync import Sync
from kb.graph.tables import Tables
from kb.notes.note import Note
from loaders.cache import cache_folder
from loaders.records import TabletText

# Never committed: its unique id makes a second job wait, and a dead job's lock goes with it.
_TAKE_LOCK = "CREATE (:Build {id: 'a running job'})"
_LOCK_WAIT_SECONDS = 3


class Neo4jStore:
    def __init__(self, address: str) -> None:
        self.connection = Connection(address)
        self.name = self.connection.uri
        # Outside the graph, where it would show in users' queries.
        database = f"{self.name} {self.connection.database}".encode()
        self.cache_folder = cache_folder() / "stores" / hashlib.sha256(database).hexdigest()[:16]
        self._lock: neo4j.Transaction | None = None

    def manifest(self) -> Manifest | None:
        cypher = "MATCH (b:Build {id: $id}) WHERE b._kb IS NOT NULL RETURN properties(b)"
        for [build] in self.connection.read(cypher, {"id": BUILD_ID}):
            check_format(build["format"], self.name)
            return Manifest.from_properties(build)
        return None

    def tablets(self, ids: Collection[str] | None = None) -> list[TabletText]:
        chosen = "" if ids is None else "AND t.id IN $ids"
        rows = self.connection.read(
            f"MATCH (t:Tablet) WHERE t._kb IS NOT NULL {chosen} "
            "RETURN t.id, t.atf, t.source, t.line, t._catalogue ORDER BY t.id",
            {"ids": list(ids or ())},
        )
        return [TabletText(a, b, c, d, json.loads(catalogue)) for a, b, c, d, catalogue in rows]

    def notes(self) -> list[Note]:
        cypher = (
            "MATCH (n:Note) WHERE n._kb IS NOT NULL "
            "RETURN n.id, n.kind, n._target, n.text, n.author, n.created, n.line, n._anchor"
        )
        earlier, rows = None, self.connection.read(cypher)
        # Neo4j gives only part of a note that is removed while it is being read.
        while rows != earlier and any(None in row for row in rows):
            earlier, rows = rows, self.connection.read(cypher)
        return [Note(*row) for row in rows]

    def add_notes(self, notes: Sequence[Note]) -> None:
        self.connection.write(
            "UNWIND $notes AS note MERGE (n:Note {id: note.id}) ON CREATE SET n._kb = '', "
            "n += note {.kind, .text, .author, .created, .line, .target}, "
            "n._target = note.target, n._anchor = note.anchor WITH count(n) AS added "
            "MATCH (b:Build {id: $build}) WHERE b.format < $format SET b.format = $format",
            {
                "notes": [note._asdict() for note in notes],
                "build": BUILD_ID,
                "format": format_for(notes),
            },
        )

    def remove_notes(self, ids: Collection[str]) -> None:
        cypher = "MATCH (n:Note) WHERE n.id IN $ids AND n._kb IS NOT NULL DETACH DELETE n"
        self.connection.write(cypher, {"ids": list(ids)})

    @contextmanager
    def job_lock(self) -> Iterator[None]:
        self.manifest()
        self._ensure_constraints()
        with self.connection.session(write=True) as session:
            try:
                with session.begin_transaction(timeout=_LOCK_WAIT_SECONDS) as probe:
                    probe.run(_TAKE_LOCK).consume()
                    probe.rollback()
            except ClientError as error:
                if (error.code or "").startswith("Neo.ClientError.Transaction."):
                    raise BusyError(self.name) from None
                raise
            lock = self._lock = session.begin_transaction(timeout=0)
            try:
                lock.run(_TAKE_LOCK).consume()
                yield
            finally:
                self._lock = None
                lock.close()

    def prepare(self, tables: Tables) -> None:
        """Nothing early here: readers would see it."""

    def publish(self, tablets: Sequence[TabletText], tables: Tables, manifest: Manifest) -> int:
        before = self.manifest()
        begun = False

        def before_write() -> None:
            nonlocal begun
            assert self._lock
            self._lock.run("RETURN 1").consume()  # fails if the lock went with its connection
            if not begun:
                begun = True
                cut_off = tuple(sorted(manifest.jobs_run))
                self._write_build(
                    manifest._replace(complete=False, current_jobs=(), stale_jobs=cut_off)
                )

        written = Sync(self.connection, tables, before_write).run(not before or before.complete)
        if begun or manifest != before:
            self._write_build(manifest)
        return written

    def query(
        self,
        cypher: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        write: bool = False,
        limits: Limits | None = None,
    ) -> Result:
        return run_query(self.connection, cypher, parameters or {}, write, limits)

    def users_names(self) -> set[str]:
        procedures = ("labels", "relationshipTypes", "propertyKeys")
        names = {
            name for each in procedures for [name] in self.connection.read(f"CALL db.{each}()")
        }
        # Ours are checked by label, which the server's lists cannot do.
        return names - {*NODES, *EDGES, *PROPERTY_NAMES}

    def ours(self, variable: str) -> str:
        return f"{variable}._kb IS NOT NULL"

    def close(self) -> None:
        self.connection.close()

    def _ensure_constraints(self) -> None:
        held = {name for [name] in self.connection.read("SHOW CONSTRAINTS YIELD name")}
        for statement in constraints():
            if statement.split()[2] not in held:
                self.connection.write(statement)
        if "kb_lock" in held:  # release 0.1.0 made it, and it shows as a label
            self.connection.write("DROP CONSTRAINT kb_lock IF EXISTS")

    def _write_build(self, manifest: Manifest) -> None:
        cypher = "MERGE (b:Build {id: $id}) SET b += $properties, b._kb = ''"
        self.connection.write(cypher, {"id": BUILD_ID, "properties": manifest.properties()})
