"""A thread on which a store writes while its job labels."""

import sys
from abc import ABC, abstractmethod
from concurrent.futures import Future, ThreadPoolExecutor

from kb.graph.tables import Tables

# After each call the engine stands idle until Python lets its thread run, by default for 5 ms.
_SWITCH_SECONDS = 0.0005


class BackgroundWriter(ABC):
    """Between calls the tables may gain rows and edges, and rows may be set anew. None may go."""

    def __init__(self) -> None:
        self.is_abandoned = False
        self._thread = ThreadPoolExecutor(1)
        self._last: Future[None] | None = None
        self._handed = Tables()
        self._usual_switch = sys.getswitchinterval()
        sys.setswitchinterval(min(_SWITCH_SECONDS, self._usual_switch))

    def start(self, tables: Tables) -> None:
        """Begin writing what is new in `tables`, and return at once."""
        self._last = self._thread.submit(self._step, tables.since(self._handed), self._last)
        self._handed = tables.copy()

    def wait(self) -> None:
        """Raises what the writing raised."""
        if self._last:
            self._last.result()

    def close(self) -> None:
        self.is_abandoned = True
        self._thread.shutdown(cancel_futures=True)
        if self._usual_switch > _SWITCH_SECONDS:  # or else another writer will put it back
            sys.setswitchinterval(self._usual_switch)

    @abstractmethod
    def _write(self, new: Tables) -> None: ...

    def _step(self, new: Tables, earlier: Future[None] | None) -> None:
        if earlier:
            earlier.result()  # nothing is written after a failure
        self._write(new)
