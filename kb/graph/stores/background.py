"""A thread on which a store writes its first graph while the job still labels.

That saves a quarter of an embedded build, and an eighth on Neo4j.
"""

from abc import ABC, abstractmethod
from concurrent.futures import Future, ThreadPoolExecutor

from kb.graph.tables import Tables


class BackgroundWriter(ABC):
    """Between calls the tables may gain rows and edges, and rows may be set anew. None may go."""

    def __init__(self) -> None:
        self.is_abandoned = False
        self._thread = ThreadPoolExecutor(1)
        self._last: Future[None] | None = None
        self._handed = Tables()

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

    @abstractmethod
    def _write(self, new: Tables) -> None: ...

    def _step(self, new: Tables, earlier: Future[None] | None) -> None:
        if earlier:
            earlier.result()  # nothing is written after a failure
        self._write(new)
