"""The store that a command works on. Its jobs show a bar, and its remarks are printed."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import TYPE_CHECKING

import kb
from kb.cli.terminal import progress_bar
from kb.common.remarks import Remarks

if TYPE_CHECKING:
    from kb.jobs.workspace import Workspace
    from kb.queries.reader import Reader

_STAGES_OF_A_JOB = 5


def printed() -> Remarks:
    return Remarks(are_logged=True)


@contextmanager
def workspace_at(db: str | None) -> "Iterator[Workspace]":
    from kb.graph.stores.opening import open_store
    from kb.jobs.workspace import Workspace

    with closing(Workspace(open_store(db), partial(progress_bar, _STAGES_OF_A_JOB))) as workspace:
        yield workspace


@contextmanager
def base_at(db: str | None) -> "Iterator[kb.KnowledgeBase]":
    with workspace_at(db) as workspace:
        yield kb.KnowledgeBase(workspace)


@contextmanager
def writing(db: str | None) -> "Iterator[Reader]":
    """For a command that gives no answer, and so needs no cautions."""
    from kb.queries.reader import Reader

    with workspace_at(db) as workspace:
        yield Reader(workspace, printed())


@contextmanager
def reading(db: str | None) -> "Iterator[Reader]":
    with writing(db) as reader:
        yield reader.with_cautions()
