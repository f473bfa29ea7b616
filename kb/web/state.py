"""What the explorer keeps between requests, so that a scholar can work in it."""

import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from flask import current_app

from kb.jobs.kept import Kept
from kb.notes.note import Note
from kb.queries.reader import Reader
from kb.web.relabelling import Relabelling

if TYPE_CHECKING:
    from kb.workbench.in_memory import StoreInMemory


class ExplorerState:
    def __init__(self, reader: Reader) -> None:
        self.token = secrets.token_urlsafe()
        self.removed: dict[str, list[Note]] = {}  # by the first, so that it can be undone too
        self.imported: dict[str, list[Note]] = {}  # likewise, so that one Undo removes all
        self.writing = threading.Lock()  # a double click sends its form twice at once
        self._reader = reader
        self._working = threading.Lock()

    @cached_property
    def _kept(self) -> Kept:
        return Kept(self._reader.store)

    @cached_property
    def relabelling(self) -> Relabelling:
        return Relabelling(self._reader.store, self._kept)

    @contextmanager
    def store_in_memory(self) -> Iterator["StoreInMemory"]:
        """One trial at a time, since each holds a whole labelling in memory."""
        with self._working:
            yield self._in_memory

    @cached_property
    def _in_memory(self) -> "StoreInMemory":
        # SciPy is slow to import, and most pages do without it.
        from kb.workbench.in_memory import StoreInMemory

        return StoreInMemory(self._reader, self._kept)


def state() -> ExplorerState:
    found: ExplorerState = current_app.extensions["kb-explorer-state"]
    return found
