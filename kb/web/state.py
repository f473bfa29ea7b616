"""What the explorer keeps between requests, so that a scholar can work in it."""

import secrets
import threading
from typing import NamedTuple

from flask import current_app

from kb.jobs.report import Report
from kb.notes.note import Note


class Effect(NamedTuple):
    """Of a change to the notes."""

    report: Report | None
    remarks: list[str]


class ExplorerState:
    def __init__(self) -> None:
        self.token = secrets.token_urlsafe()
        self.removed: dict[str, list[Note]] = {}  # by the first, so that it can be undone too
        self.imported: dict[str, list[Note]] = {}  # or restored, so that one Undo removes all
        self.effects: dict[str, Effect] = {}  # likewise, for the page that comes next
        self.writing = threading.Lock()  # a double click sends its form twice at once
        self.working = threading.Lock()  # one trial at a time, since each holds a whole labelling


def state() -> ExplorerState:
    kept: ExplorerState = current_app.extensions["kb-explorer-state"]
    return kept
