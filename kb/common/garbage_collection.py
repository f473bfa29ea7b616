"""Keeping Python's garbage collector from searching objects that cannot be garbage."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_SEARCHES = 100_000


def collect_seldom() -> None:
    """For a process of our own. By default, searching what it imports is a tenth of a command."""
    gc.set_threshold(_OBJECTS_BETWEEN_SEARCHES)


@contextmanager
def garbage_collection_paused() -> Iterator[None]:
    """Labelling makes millions of small objects and no cycles, so collecting only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            _age_everything()
            gc.enable()


@contextmanager
def cycles_collected() -> Iterator[None]:
    """For work in a pause that does leave cycles. Only what it has made is searched."""
    _age_everything()
    yield
    gc.collect(0)


def _age_everything() -> None:
    """Move all objects to the oldest generation, which is seldom searched."""
    if not gc.get_freeze_count():  # what the caller's program has frozen must stay so
        gc.freeze()
        gc.unfreeze()
