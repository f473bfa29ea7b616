"""Other processes, for long work that comes in parts which do not depend on each other."""

import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

import loky  # the standard library's processes would run a user's script again from its top

from kb.common.garbage_collection import collect_seldom

MOST_PROCESSES = 8


@contextmanager
def processes(prepare: Callable[[], None] | None = None) -> Iterator[Executor]:
    """One for each processor. They start with the first task, and each calls `prepare` once."""
    count = min(loky.cpu_count(), MOST_PROCESSES)
    executor = loky.ProcessPoolExecutor(count, initializer=_start, initargs=(prepare,))
    try:
        with warnings.catch_warnings():
            # loky replaces a process that has grown large, and no work is lost by that.
            warnings.filterwarnings("ignore", "A worker was restarted", module="loky")
            yield executor
    finally:
        executor.shutdown(kill_workers=True)


def _start(prepare: Callable[[], None] | None) -> None:
    collect_seldom()
    if prepare:
        prepare()
