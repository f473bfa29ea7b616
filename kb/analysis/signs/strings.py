"""Strings: signs that follow each other in one entry, with nothing lost between them."""

from collections.abc import Iterator, Sequence
from typing import Protocol, TypeVar

String = tuple[str, ...]

LONGEST = 12  # far above any that recurs; it bounds the work on an endless line


class _InALine(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def position(self) -> int: ...


_Sign = TypeVar("_Sign", bound=_InALine)


def strings_in(signs: Sequence[_Sign]) -> Iterator[tuple[String, Sequence[_Sign]]]:
    """Each of two signs or more: its names, and its signs."""
    names = tuple(each.name for each in signs)
    for start, first in enumerate(signs):
        for end in range(start + 1, min(len(signs), start + LONGEST)):
            if signs[end].position - first.position != end - start:
                break
            yield names[start : end + 1], signs[start : end + 1]
