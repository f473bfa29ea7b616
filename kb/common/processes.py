"""Other processes, for long work that comes in parts which do not depend on each other."""

import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

import loky  # the standard library's processes would run a user's script again from its top

from kb.common.errors import KbError
from kb.common.garbage_collection import collect_seldom

_Part = TypeVar("_Part")
_Result = TypeVar("_Result")

MOST_PROCESSES = 8


class Workers(NamedTuple):
    executor: Executor

    def map(self, work: Callable[[_Part], _Result], parts: Iterable[_Part]) -> Iterator[_Result]:
        """The executor's own cancels the rest after a failure or Ctrl-C, which breaks loky."""
        waiting = deque(self.executor.submit(work, part) for part in parts)
        return (waiting.popleft().result() for _ in range(len(waiting)))


@contextmanager
def processes(prepare: Callable[[], None] | None = None) -> Iterator[Workers]:
    """One for each processor. They start with the first task, and each calls `prepare` once."""
    count = min(loky.cpu_count(), MOST_PROCESSES)
    executor = loky.ProcessPoolExecutor(count, initializer=_start, initargs=(prepare,))
    try:
        with warnings.catch_warnings():
            # loky replaces a process that has grown large, and no work is lost by that.
            warnings.filterwarnings("ignore", "A worker was restarted", module="loky")
            yield Workers(executor)
    except BrokenExecutor:
        raise KbError(
            "One of kb's processes was ended, perhaps for lack of memory. Close other programs, "
            "or set LOKY_MAX_CPU_COUNT=1 to use fewer."
        ) from None
    finally:
        executor.shutdown(kill_workers=True)


def _start(prepare: Callable[[], None] | None) -> None:
    collect_seldom()
    if prepare:
        prepare()
