"""Standard error: warnings and progress."""

import logging
import math
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def harmless(text: str) -> str:
    """Text from a tablet or note must not steer the terminal."""
    return _CONTROL.sub("\ufffd", text)


def say(message: str) -> None:
    print(harmless(message), file=sys.stderr)


def count_down(seconds: float) -> None:
    """Wait, and show for how much longer."""
    say(f"Waiting {seconds:.0f} seconds before the next request, as the site asks.")
    for left in range(math.ceil(seconds), 0, -1):
        if sys.stderr.isatty():
            print(f"{left:>4}", end="\r", file=sys.stderr, flush=True)
        time.sleep(1)


class Warnings(logging.Handler):
    """Prints the package's remarks while it is entered."""

    def emit(self, record: logging.LogRecord) -> None:
        kind = "Warning" if record.levelno >= logging.WARNING else "Note"
        say(f"{kind}: {record.getMessage()}")

    def __enter__(self) -> None:
        logging.getLogger("kb").addHandler(self)
        logging.getLogger("kb").setLevel(logging.INFO)

    def __exit__(self, *exception: object) -> None:
        logging.getLogger("kb").removeHandler(self)
        logging.getLogger("kb").setLevel(logging.NOTSET)


@contextmanager
def progress_bar(stages: int | None) -> Iterator[Callable[[str], None]]:
    """Yields a function to call as each stage begins."""
    if not sys.stderr.isatty():
        yield lambda stage: None
        return
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    columns = ("{task.description}", BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=_console(), transient=True) as bar:
        task = bar.add_task("", total=stages, completed=-1)
        yield lambda stage: bar.update(task, description=stage, advance=1, refresh=True)


@contextmanager
def working(doing: str) -> Iterator[None]:
    """A bar for work that has no stages. Print the result after it."""
    with progress_bar(None) as show:
        show(doing)
        yield


@cache
def _console() -> "Console":
    """One for all bars, so that a job's can stand under another."""
    from rich.console import Console

    return Console(stderr=True)
