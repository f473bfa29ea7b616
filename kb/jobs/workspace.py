"""A store that is open: its corpus in memory, and its graph kept current.

The command, the Python interface and the explorer are each handed one of these.
"""

import threading
import time
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from kb.common.errors import BusyError, KbError, no_store
from kb.common.garbage_collection import garbage_collection_paused
from kb.common.release import VERSION, is_before
from kb.common.remarks import Remarks
from kb.common.settings import Choices
from kb.corpus.cache import Cache
from kb.corpus.corpus import Corpus
from kb.graph.stores.manifest import BUILD_ID, Manifest
from kb.graph.stores.store import DamagedGraphError, Store, damage_in, existing
from kb.jobs.request import Progress, Request, quietly
from kb.jobs.rows.notes import note_rows
from kb.notes.note import Note

if TYPE_CHECKING:
    from kb.jobs.intake import Intake
    from kb.jobs.report import Report

Watching = Callable[[], AbstractContextManager[Progress]]  # shows a job while it runs

_LONGEST_WAIT, _PAUSE = 60, 0.1  # seconds, for a job of another process


def _unwatched() -> AbstractContextManager[Progress]:
    return nullcontext(quietly)


class State(NamedTuple):
    manifest: Manifest  # what the graph was made from
    corpus: Corpus  # what the store holds
    wanted: Manifest  # the first, with the notes of the second

    @property
    def needs_a_job(self) -> bool:
        is_behind = self.manifest.effects_digest != self.wanted.effects_digest
        return is_behind or self.manifest.is_outdated or not self.manifest.complete

    @property
    def is_current(self) -> bool:
        """If it is not, and needs no job, only notes that move nothing are missing."""
        return not self.needs_a_job and self.manifest == self.wanted


class Workspace:
    """Threads may share one."""

    def __init__(self, store: Store, watching: Watching = _unwatched) -> None:
        self.store = store
        self.last_report: Report | None = None
        self._watching, self._cache = watching, Cache(store.cache_folder)
        self._last: State | None = None
        self._working = threading.RLock()

    def state(self) -> State:
        """As it is now, even if the graph is behind."""
        if (manifest := self.store.manifest()) is None:
            raise no_store(self.store.name)
        notes, last = self.store.notes(), self._last
        if not (last and manifest.has_the_tablets_of(last.manifest)):
            corpus = Corpus(self.store.tablets, notes, manifest.settings, self._cache)
        elif last.corpus.notes != notes:
            corpus = last.corpus.changed(notes=notes)
        elif last.manifest != manifest:
            corpus = last.corpus
        else:
            return last
        state = self._last = State(manifest, corpus, manifest.with_notes(notes))
        return state

    def current(self, remarks: Remarks) -> State:
        """With a graph that is not behind. If need be it is made so, or its job is waited for."""
        give_up_at = time.monotonic() + _LONGEST_WAIT
        while not (state := self.state()).is_current:
            self._require_leave_to_rebuild(state.manifest)
            if time.monotonic() > give_up_at:
                raise BusyError(self.store.name)
            try:
                self._catch_up(remarks)
                give_up_at = time.monotonic() + _LONGEST_WAIT
            except BusyError:
                if not state.needs_a_job:
                    break  # no answer waits on a comment, which that job will take in
                time.sleep(_PAUSE)
        return state

    def run(self, request: Request, remarks: Remarks, progress: Progress | None = None) -> "Report":
        """The job that a user asks for."""
        from kb.jobs.intake import read_intake

        watching = nullcontext(progress) if progress else self._watching()
        with self._working, watching as show, garbage_collection_paused():
            show("Reading")
            with ThreadPoolExecutor(1) as beside:  # a server that has just started is slow
                held = beside.submit(self.store.manifest)
                intake = read_intake(request.sources, held.result, remarks)
            if held.result() is None and not intake.edition.tablets:
                raise no_store(self.store.name)
            with self.store.job_lock():
                report = self._job(intake, request.choices, show, remarks)
        self._take_in_new_notes(remarks)
        return report

    def take_in(self, intake: "Intake", choices: Choices) -> None:
        """A job for tablets that are in memory already."""
        with self._working, self.store.job_lock(), garbage_collection_paused():
            self._job(intake, choices, quietly, Remarks())

    def change_notes(
        self, remarks: Remarks, *, add: Sequence[Note] = (), remove: Collection[str] = ()
    ) -> "Report | None":
        """They take effect at once. There is a report if that took a job."""
        self._require_leave_to_rebuild(self.state().manifest)
        if add:
            self.store.add_notes(add)
        if remove:
            self.store.remove_notes(remove)
        try:
            return self._take_in_new_notes(remarks)
        except KbError as error:
            raise KbError(
                f"The notes are changed, but the graph is not yet. {error} The next command "
                "will try again."
            ) from None

    def mend(self, remarks: Remarks) -> None:
        """Opens the graph, and makes it again if it is damaged."""
        with self._working:
            if damage := damage_in(self.store):
                remarks.add(f"{damage} Rebuilding it from the store's plain files.")
                self.run(Request(), remarks)

    def close(self) -> None:
        self.store.close()
        self._cache, self._last = Cache(self.store.cache_folder), None

    def _take_in_new_notes(self, remarks: Remarks) -> "Report | None":
        """Every job ends with this, once it has let go of the lock. So none need be waited for."""
        report = None
        try:
            while not self.state().is_current:
                report = self._catch_up(remarks) or report
        except BusyError:
            remarks.add("Another job is running, and will take the notes in as it ends.")
        return report

    def _catch_up(self, remarks: Remarks) -> "Report | None":
        with self._working, self.store.job_lock():
            state = self.state()
            if state.is_current or (not state.needs_a_job and self._write_notes(state)):
                return None
            from kb.jobs.intake import Intake

            with self._watching() as show, garbage_collection_paused():
                show("Reading")
                return self._job(Intake(), Choices(), show, remarks)

    def _write_notes(self, state: State) -> bool:
        """Whether that could be done without a job."""
        manifest = state.wanted
        try:
            tables = note_rows(state.corpus.placed_notes, partial(existing, self.store))
        except DamagedGraphError:
            return False
        tables.set("Build", BUILD_ID, manifest.properties())
        return self.store.publish_notes(tables, manifest)

    def _job(
        self, intake: "Intake", choices: Choices, show: Progress, remarks: Remarks
    ) -> "Report":
        from kb.jobs.running import run_job  # slow to import

        self.last_report = run_job(self.store, self._cache, intake, choices, show, remarks)
        return self.last_report

    def _require_leave_to_rebuild(self, manifest: Manifest) -> None:
        """Colleagues may be reading a server's graph with the release that made it."""
        if not (manifest.is_outdated and self.store.is_shared):
            return
        whose = f"The graph in {self.store.name} is from release {manifest.version}"
        if is_before(VERSION, manifest.version):
            raise KbError(f"{whose}, and this is {VERSION}. Upgrade proto-elamite-kb.")
        raise KbError(
            f"{whose}. Run `kb label` once to make it again for {VERSION}, which everyone who "
            "shares it will then need."
        )
