"""The store that a command works on. Its jobs show a bar, and its remarks are printed."""

import sys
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

    with _without_pandas():
        store = open_store(db)
    with closing(Workspace(store, partial(progress_bar, _STAGES_OF_A_JOB))) as workspace:
        yield workspace


@contextmanager
def _without_pandas() -> Iterator[None]:
    """Neo4j's driver would take a fifth of a second to import it, for types that we never send."""
    if "pandas" in sys.modules:
        yield
        return
    sys.modules["pandas"] = None  # type: ignore[assignment]
    try:
        yield
    finally:
        del sys.modules["pandas"]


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
