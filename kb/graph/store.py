"""What every store does, and how an address picks one."""

import os
from collections.abc import Collection, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Protocol

from kb.errors import KbError
from kb.graph.manifest import Manifest
from kb.graph.results import Limits, Result
from kb.graph.tables import Tables
from kb.notes.note import Note
from loaders.records import TabletText

DEFAULT_FOLDER = "kb-data"


class DamagedGraphError(KbError):
    """The derived graph cannot be used, but what it was made from is whole."""


class Store(Protocol):
    name: str  # safe to show: never holds a password

    def manifest(self) -> Manifest | None:
        """None if nothing has been loaded."""

    def tablets(self, ids: Collection[str] | None = None) -> list[TabletText]: ...

    def notes(self) -> list[Note]: ...

    def add_notes(self, notes: Sequence[Note]) -> None:
        """All or none."""

    def remove_notes(self, ids: Collection[str]) -> None: ...

    def job_lock(self) -> AbstractContextManager[None]:
        """Held for a whole job. Creates the store if need be."""

    def prepare(self, tables: Tables) -> None:
        """A chance to start on `tables` early. They will only be added to before `publish`."""

    def publish(self, tablets: Sequence[TabletText], tables: Tables, manifest: Manifest) -> int:
        """Make the graph equal to `tables`, and count the nodes and relationships written."""

    def query(
        self,
        cypher: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        write: bool = False,
        limits: Limits | None = None,
    ) -> Result: ...

    def users_names(self) -> set[str]:
        """Labels, types and properties that users may have added."""

    def ours(self, variable: str) -> str:
        """A Cypher condition that holds for what jobs wrote, and not for users' own data."""

    def close(self) -> None: ...


def open_store(address: str | Path | None) -> Store:
    address = str(address or os.environ.get("KB_DB") or DEFAULT_FOLDER)
    # The engines are imported on demand: each is slow to load, and one may not be installed.
    if "://" in address:
        from kb.graph.server.store import Neo4jStore

        return Neo4jStore(address)
    from kb.graph.embedded.store import EmbeddedStore

    return EmbeddedStore(address)
