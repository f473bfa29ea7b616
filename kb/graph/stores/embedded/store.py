"""The embedded store. A job writes a new generation, then switches to it in one rename."""

import logging
import secrets
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kb.common.errors import BusyError, KbError, QueryError
from kb.graph.results import Limits, Result
from kb.graph.stores.embedded.admission import require_admitted_engine
from kb.graph.stores.embedded.draft import Draft
from kb.graph.stores.embedded.generation import Generation, read_json, write_json
from kb.graph.stores.manifest import FORMAT, Manifest, check_format
from kb.graph.stores.store import DamagedGraphError
from kb.graph.tables import Tables
from kb.notes.note import Note, digest
from loaders.atomic import PARTIAL_SUFFIX
from loaders.records import TabletText
from loaders.wording import some

if TYPE_CHECKING:
    from kb.graph.stores.embedded.workers import Workers

_APPLICATION = "proto-elamite-kb"

_log = logging.getLogger("kb")


class EmbeddedStore:
    is_shared = False

    def __init__(self, folder: str) -> None:
        self.name = folder
        self._folder = Path(folder).expanduser().resolve()
        self.cache_folder = self._folder / "cache"
        self._marker = self._folder / "store.json"
        self._notes = self._folder / "notes.json"
        self._cached: Generation | None = None
        self._draft: Draft | None = None
        self._has_told_of_notes = False

    def __reduce__(self) -> tuple[type, tuple[str]]:
        """Another process opens the store for itself."""
        return EmbeddedStore, (str(self._folder),)

    def manifest(self) -> Manifest | None:
        generation = self._current()
        if generation is None:
            return None
        return generation.manifest._replace(format=read_json(self._marker)["format"])

    def tablets(self, wanted: Collection[str] | None = None) -> list[TabletText]:
        generation = self._current()
        tablets = generation.tablets if generation else {}
        keys = tablets if wanted is None else sorted(tablets.keys() & wanted)
        return [tablets[key] for key in keys]

    def notes(self) -> list[Note]:
        if not self._notes.exists():
            return self._notes_in_the_graph()
        try:
            return [Note(**fields) for fields in read_json(self._notes)]
        except TypeError:
            raise KbError(f"{self._notes} is not a list of notes. Restore it.") from None

    def add_notes(self, notes: Sequence[Note]) -> None:
        self._edit_notes(lambda held: list({note.id: note for note in (*held, *notes)}.values()))

    def remove_notes(self, note_ids: Collection[str]) -> None:
        self._edit_notes(lambda held: [note for note in held if note.id not in note_ids])

    @contextmanager
    def job_lock(self) -> Iterator[None]:
        from filelock import FileLock, Timeout

        self._current()
        lock = FileLock(self._folder / "job.lock")
        with self._writing():
            self._folder.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire(timeout=0)
            except Timeout:
                raise BusyError(self.name) from None
        try:
            if not self._marker.exists():
                with self._writing():
                    self._switch_to(None)
            if not self._notes.exists():  # before the job writes over the graph's copies
                self._edit_notes(list)
            yield
        finally:
            try:
                self._end_draft()
            finally:
                lock.release()

    def expect_graph(self) -> None:
        """Nothing can be done before it is known whether the last graph will be patched."""

    def prepare(self, tables: Tables) -> None:
        self._drafted().prepare(tables)

    def publish(self, tablets: Sequence[TabletText], tables: Tables, manifest: Manifest) -> int:
        draft = self._drafted()
        with self._writing():
            written = draft.complete(tablets, tables, manifest)
            self._switch_to(draft.generation.folder.name)
        return written

    def publish_notes(self, tables: Tables, manifest: Manifest) -> bool:
        draft = self._drafted()
        with self._writing():
            if is_written := draft.complete_with_notes(tables, manifest):
                self._switch_to(draft.generation.folder.name)
        return is_written

    def query(
        self,
        cypher: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        write: bool = False,
        limits: Limits | None = None,
    ) -> Result:
        if write:
            raise QueryError("The embedded graph is read-only. --write needs a Neo4j store.")
        generation = self._current()
        if generation is None:
            raise DamagedGraphError(f"{self.name} has no graph. Run `kb build`.")
        graph = generation.graph
        if limits and limits.seconds:  # only a process of its own can be stopped
            return self._workers.query(
                generation.folder / "graph", cypher, parameters or {}, limits.seconds, limits.rows
            )
        return graph.query(cypher, parameters or {}, limits.rows if limits else None)

    def require_reading(self, cypher: str, parameters: Mapping[str, Any]) -> None:
        """Nothing to do: the graph is opened read-only."""

    def users_names(self) -> set[str]:
        return set()

    def ours(self, variable: str) -> str:
        return "true"

    def close(self) -> None:
        self._cached = None
        if "_workers" in vars(self):
            self._workers.close()

    @cached_property
    def _workers(self) -> "Workers":
        from kb.graph.stores.embedded.workers import Workers

        return Workers()

    def _current(self) -> Generation | None:
        """Looked up on every use, so that a reader follows a rebuild."""
        try:
            marker = read_json(self._marker)
        except KbError:  # it is missing, damaged, or was just being made
            marker = read_json(self._marker) if self._marker.is_file() else None
        if marker is None and self._is_vacant():
            return None
        if not isinstance(marker, dict) or marker.get("application") != _APPLICATION:
            raise KbError(f"{self.name} is not a store. Name a store, or a new folder, with --db.")
        check_format(marker["format"], self.name)
        if marker["generation"] is None:
            return None
        name, generation = marker["generation"], self._cached
        if generation is None or generation.folder.name != name:
            generation = self._cached = Generation(self._folder / "generations" / name)
        return generation

    def _notes_in_the_graph(self) -> list[Note]:
        generation = self._current()
        try:
            notes = generation.notes if generation else []
        except DamagedGraphError:
            if generation and generation.manifest.notes_digest in ("", digest([])):
                return []
            raise KbError(
                f"{self._notes} is missing, and the graph's copies of the notes are damaged. "
                "Restore it from a backup, or write [] in it to go on without them."
            ) from None
        if notes and not self._has_told_of_notes:
            self._has_told_of_notes = True
            _log.warning(
                "notes.json is missing, so the graph's %s will take its place. Any that were "
                "added since the last job are only in your backup.",
                some(len(notes), "note"),
            )
        return notes

    def _is_vacant(self) -> bool:
        if not self._folder.is_dir():
            return not self._folder.exists()
        leftovers = (PARTIAL_SUFFIX, "job.lock", "notes.lock", ".DS_Store")
        return all(path.name.endswith(leftovers) for path in self._folder.iterdir())

    def _switch_to(self, generation: str | None) -> None:
        marker = {"application": _APPLICATION, "format": FORMAT, "generation": generation}
        write_json(self._marker, marker)

    def _drafted(self) -> Draft:
        if self._draft is None:
            require_admitted_engine()
            # The current generation outlives the switch, for readers that are still opening it.
            current = self._current()
            for folder in self._folder.glob("generations/*"):
                if current is None or folder != current.folder:
                    shutil.rmtree(folder, ignore_errors=True)
            folder = self._folder / "generations" / secrets.token_hex(6)
            with self._writing():
                folder.mkdir(parents=True)
            self._draft = Draft(Generation(folder), current)
        return self._draft

    def _end_draft(self) -> None:
        if self._draft:
            generation, draft, self._draft = self._draft.generation, self._draft, None
            draft.close()
            current = self._current()
            if current is None or current.folder != generation.folder:
                shutil.rmtree(generation.folder, ignore_errors=True)

    def _edit_notes(self, edit: Callable[[list[Note]], list[Note]]) -> None:
        with self._writing(), self._notes_lock():
            notes = edit(self.notes())
            write_json(self._notes, [note._asdict() for note in notes])

    def _notes_lock(self) -> AbstractContextManager[object]:
        from filelock import FileLock

        return FileLock(self._folder / "notes.lock")

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise KbError(
                f"Cannot write to {self.name}: {error.strerror}. The store is as it was; "
                "check the free space and permissions, then try again."
            ) from None
