"""What a job is asked to do."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from kb.common.settings import Choices

Progress = Callable[[str], None]


def quietly(stage: str) -> None:
    pass


class Sources(NamedTuple):
    """What to read. By default nothing, which leaves the tablets that the store holds."""

    paths: tuple[str | Path, ...] = ()
    sample: bool | int = False  # True for the usual size
    catalog: str | Path | None = None
    replace: bool = False
    encoding: str | None = None
    or_pinned: bool = False  # whether the pinned corpus stands in for missing paths


class Request(NamedTuple):
    sources: Sources = Sources()
    choices: Choices = Choices()
