"""What the explorer keeps between requests, so that a scholar can work in it."""

import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from flask import current_app

from kb.notes.note import Note
from kb.queries.reader import Reader
from kb.web.relabelling import Relabelling

if TYPE_CHECKING:
    from kb.workbench.desk import Desk


class Workshop:
    def __init__(self, reader: Reader) -> None:
        self.token = secrets.token_urlsafe()
        self.removed: dict[str, Note] = {}  # so that a removal can be undone too
        self.writing = threading.Lock()  # a double click sends its form twice at once
        self._reader = reader
        self._working = threading.Lock()

    @cached_property
    def relabelling(self) -> Relabelling:
        return Relabelling(self._reader.store)

    @contextmanager
    def desk(self) -> Iterator["Desk"]:
        """One trial at a time, since each holds a whole labelling in memory."""
        with self._working:
            yield self._desk

    @cached_property
    def _desk(self) -> "Desk":
        # SciPy is slow to import, and most pages do without it.
        from kb.workbench.desk import Desk

        return Desk(self._reader)


def workshop() -> Workshop:
    found: Workshop = current_app.extensions["kb-workshop"]
    return found
