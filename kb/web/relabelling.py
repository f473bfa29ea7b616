"""The label job, run beside the explorer."""

import logging
import threading
from typing import NamedTuple

from kb.common.errors import KbError
from kb.graph.stores.store import Store
from kb.jobs.kept import Kept
from kb.jobs.report import Report
from kb.jobs.request import Request
from loaders.wording import some

_STAGES = ("Reading", "Loading", "Converting", "Labelling", "Writing")

_log = logging.getLogger("kb")


class Activity(NamedTuple):
    is_running: bool = False
    message: str = ""  # the stage, or how the last run ended
    progress: float = 0
    has_failed: bool = False


class Relabelling:
    """One job at a time. Asked again meanwhile, it runs once more."""

    def __init__(self, store: Store, kept: Kept) -> None:
        self.activity = Activity()
        self._store, self._kept = store, kept
        self._lock = threading.Lock()
        self._is_wanted = False
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        with self._lock:
            self._is_wanted = True
            if not self.activity.is_running:
                self._reach(_STAGES[0])
                self._thread = threading.Thread(target=self._work, daemon=True)
                self._thread.start()

    def finish(self) -> None:
        if self._thread and self._thread.is_alive():
            _log.warning("Waiting for the relabelling to end. Ctrl-C again cuts it off.")
            self._thread.join()

    def _work(self) -> None:
        outcome = Activity()
        while True:
            with self._lock:
                if not self._is_wanted:
                    self.activity = outcome
                    return
                self._is_wanted = False
            outcome = self._run()

    def _run(self) -> Activity:
        from kb.jobs.running import run

        try:
            report = run(self._store, Request("label"), self._reach, self._kept)
            return Activity(message=_summary(report))
        except KbError as error:
            cause = str(error)
        except Exception:
            _log.exception("Relabelling failed.")
            cause = "The terminal shows why."
        return Activity(message=f"The labels could not be refreshed. {cause}", has_failed=True)

    def _reach(self, stage: str) -> None:
        self.activity = Activity(True, stage, (_STAGES.index(stage) + 0.5) / len(_STAGES))


def _summary(report: Report) -> str:
    return (
        f"Relabelled: {some(len(report.moved_labels), 'label')} moved, "
        f"{some(len(report.cleared_findings), 'finding')} cleared and "
        f"{len(report.new_findings):,} raised."
    )
