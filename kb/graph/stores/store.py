"""What every store does."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Protocol

from kb.analysis.names import ids
from kb.common.errors import KbError
from kb.graph.results import Limits, Result
from kb.graph.stores.manifest import Manifest
from kb.graph.tables import Tables
from kb.notes.note import Note
from loaders.records import TabletText

NOTE_FIELDS = "n.id, n.kind, n._target, n.text, n.author, n.created, n.line, n._anchor"


class DamagedGraphError(KbError):
    """The derived graph cannot be used, but what it was made from is whole."""


class Store(Protocol):
    name: str  # safe to show: never holds a password
    is_shared: bool  # whether colleagues may be using it from other computers
    cache_folder: Path  # for what can always be worked out again

    def manifest(self) -> Manifest | None:
        """None if nothing has been loaded."""

    def tablets(self, wanted: Collection[str] | None = None) -> list[TabletText]: ...

    def notes(self) -> list[Note]: ...

    def add_notes(self, notes: Sequence[Note]) -> None:
        """All or none."""

    def remove_notes(self, note_ids: Collection[str]) -> None: ...

    def job_lock(self) -> AbstractContextManager[None]:
        """Held for a whole job. Creates the store if need be."""

    def expect_graph(self) -> None:
        """A job has begun, which will end in `publish`."""

    def prepare(self, tables: Tables) -> None:
        """A chance to start on all of `tables` early. They will lose no row before `publish`."""

    def publish(self, tablets: Sequence[TabletText], tables: Tables, manifest: Manifest) -> int:
        """Make the graph equal to `tables`, and count the nodes and relationships written."""

    def publish_notes(self, tables: Tables, manifest: Manifest) -> bool:
        """The same for the Note and Build nodes alone. False if it would take a job after all."""

    def query(
        self,
        cypher: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        write: bool = False,
        limits: Limits | None = None,
    ) -> Result: ...

    def require_reading(self, cypher: str, parameters: Mapping[str, Any]) -> None:
        """Refuse a user's query that would write."""

    def users_names(self) -> set[str]:
        """Labels, types and properties that users may have added."""

    def ours(self, variable: str) -> str:
        """A Cypher condition that holds for what jobs wrote, and not for users' own data."""

    def close(self) -> None: ...


def damage_in(store: Store) -> DamagedGraphError | None:
    """Opens its graph."""
    try:
        store.query("RETURN 1")
    except DamagedGraphError as error:
        return error
    return None


def existing(store: Store, node_ids: Iterable[str]) -> set[str]:
    """Those of them that the graph has."""
    present: set[str] = set()
    for label, wanted in ids.by_label(node_ids).items():
        cypher = f"UNWIND $ids AS id MATCH (n:{label} {{id: id}}) RETURN n.id AS id"
        present.update(row["id"] for row in store.query(cypher, {"ids": wanted}).rows)
    return present
