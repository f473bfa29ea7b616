"""The Neo4j store. The graph itself holds the sources, settings and notes."""

import hashlib
import json
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from neo4j.exceptions import Neo4jError

from kb.graph.migrations import CLEARING_OLD_PROPERTIES
from kb.graph.model import EDGES, NODES, PROPERTY_NAMES
from kb.graph.results import Limits, Result
from kb.graph.stores.manifest import BUILD_ID, Manifest, check_format
from kb.graph.stores.server.connection import Connection
from kb.graph.stores.server.draft import Draft
from kb.graph.stores.server.locking import held_lock
from kb.graph.stores.server.login import Login
from kb.graph.stores.server.pending import unpacked
from kb.graph.stores.server.querying import run_query
from kb.graph.stores.server.read_only import require_reading
from kb.graph.stores.server.sync import Sync
from kb.graph.stores.server.transaction import Transaction
from kb.graph.stores.store import NOTE_FIELDS
from kb.graph.tables import Tables
from kb.notes.note import Note
from loaders.cache import cache_folder
from loaders.records import TabletText

_NOTES_AT_ONCE = 5_000


class Neo4jStore:
    is_shared = True

    def __init__(self, login: Login) -> None:
        self._login, self.connection = login, Connection(login)
        self.name = self.connection.uri
        # Outside the graph, where it would show in users' queries.
        database = f"{self.name} {login.database}".encode()
        self.cache_folder = cache_folder() / "stores" / hashlib.sha256(database).hexdigest()[:16]
        self._draft: Draft | None = None
        self._require_lock: Callable[[], object] | None = None

    def __reduce__(self) -> tuple[type, tuple[Login]]:
        """Another process connects for itself."""
        return Neo4jStore, (self._login,)

    def manifest(self) -> Manifest | None:
        cypher = "MATCH (b:Build {id: $id}) WHERE b._kb IS NOT NULL RETURN properties(b)"
        for [build] in self.connection.read(cypher, {"id": BUILD_ID}):
            check_format(build["format"], self.name)
            return Manifest.from_properties(build)
        return None

    def tablets(self, wanted: Collection[str] | None = None) -> list[TabletText]:
        if self._is_vacant():
            return []
        pending = "MATCH (b:Build {id: $id}) WHERE b._pending IS NOT NULL RETURN b._pending"
        for [text] in self.connection.read(pending, {"id": BUILD_ID}):
            return [tablet for tablet in unpacked(text) if wanted is None or tablet.id in wanted]
        chosen = "" if wanted is None else "AND t.id IN $ids"
        [[rows]] = self.connection.read(  # the driver is slow over many records
            f"MATCH (t:Tablet) WHERE t._kb IS NOT NULL {chosen} WITH t ORDER BY t.id "
            "RETURN collect([t.id, t.atf, t.source, t.line, t._catalogue])",
            {"ids": list(wanted or ())},
        )
        return [TabletText(a, b, c, d, json.loads(catalogue)) for a, b, c, d, catalogue in rows]

    def notes(self) -> list[Note]:
        if self._is_vacant():
            return []
        cypher = f"MATCH (n:Note) WHERE n._kb IS NOT NULL RETURN collect([{NOTE_FIELDS}])"
        earlier, [[rows]] = None, self.connection.read(cypher)
        # Neo4j gives only part of a note that is removed while it is being read.
        while rows != earlier and any(None in row for row in rows):
            earlier, [[rows]] = rows, self.connection.read(cypher)
        return [Note(*row) for row in rows]

    def add_notes(self, notes: Sequence[Note]) -> None:
        self.connection.write(
            "UNWIND $notes AS note MERGE (n:Note {id: note.id}) ON CREATE SET n._kb = '', "
            "n += note {.kind, .text, .author, .created, .line, .target}, "
            "n._target = note.target, n._anchor = note.anchor",
            {"notes": [note._asdict() for note in notes]},
        )

    def remove_notes(self, note_ids: Collection[str]) -> None:
        cypher = "MATCH (n:Note) WHERE n.id IN $ids AND n._kb IS NOT NULL DETACH DELETE n"
        self.connection.write(cypher, {"ids": list(note_ids)})

    @contextmanager
    def job_lock(self) -> Iterator[None]:
        self.manifest()
        with held_lock(self.connection) as self._require_lock:
            try:
                yield
            finally:
                draft, self._draft, self._require_lock = self._draft, None, None
                if draft:
                    draft.close()

    def expect_graph(self) -> None:
        assert self._require_lock
        if (manifest := self.manifest()) and manifest.is_outdated:
            for cypher in CLEARING_OLD_PROPERTIES:
                self.connection.write(cypher, {})
        self._draft = Draft(self.connection, self._require_lock)

    def prepare(self, tables: Tables) -> None:
        assert self._draft
        self._draft.prepare(tables)

    def publish(self, tablets: Sequence[TabletText], tables: Tables, manifest: Manifest) -> int:
        assert self._draft
        return self._draft.land(tablets, tables, manifest)

    def publish_notes(self, tables: Tables, manifest: Manifest) -> bool:
        assert self._require_lock
        with self.connection.session(write=True) as session:
            transaction = Transaction(session, self._require_lock)
            try:
                Sync(transaction, tables, _NOTES_AT_ONCE).run_for_notes()
                transaction.run(
                    "MATCH (b:Build {id: $id}) SET b._notes_digest = $digest",
                    id=BUILD_ID,
                    digest=manifest.notes_digest,
                )
                transaction.commit()
            except Neo4jError:  # a job knows what to do about memory and collisions
                return False
            finally:
                transaction.roll_back()
        return True

    def query(
        self,
        cypher: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        write: bool = False,
        limits: Limits | None = None,
    ) -> Result:
        return run_query(self.connection, cypher, parameters or {}, write, limits)

    def require_reading(self, cypher: str, parameters: Mapping[str, Any]) -> None:
        require_reading(self.connection, cypher, parameters)

    def users_names(self) -> set[str]:
        procedures = ("labels", "relationshipTypes", "propertyKeys")
        names = {
            name
            for procedure in procedures
            for [name] in self.connection.read(f"CALL db.{procedure}()")
        }
        # Ours are checked by label, which the server's lists cannot do.
        return names - {*NODES, *EDGES, *PROPERTY_NAMES}

    def ours(self, variable: str) -> str:
        return f"{variable}._kb IS NOT NULL"

    def close(self) -> None:
        self.connection.close()

    def _is_vacant(self) -> bool:
        """Known during a first job, when each new query costs a cold server a third of a second."""
        return bool(self._draft and self._draft.is_filling)
