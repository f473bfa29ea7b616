"""Problems as messages for people, who need not hear of one slip a hundred times."""

import re
from collections.abc import Iterable, Iterator

from loaders.records import Problem

_QUOTED = re.compile(r"(?<!\w)'.*?'(?![\w'])")
_MOST_SPELT_OUT = 4


def summed_up(problems: Iterable[Problem]) -> Iterator[str]:
    """Repairs of one kind make one message. Anything else may need a cure of its own."""
    kinds: dict[object, list[Problem]] = {}
    for index, problem in enumerate(problems):
        kind = _QUOTED.sub("", problem.message) if problem.kind == "repair" else index
        kinds.setdefault(kind, []).append(problem)
    for first, *others in kinds.values():
        named = [_beside(first, other) for other in others[: _MOST_SPELT_OUT - 1]]
        if unnamed := len(others) - len(named):
            named.append(f"and {unnamed:,} more like it, which `kb check` lists")
        yield "; ".join([str(first), *named])


def _beside(first: Problem, other: Problem) -> str:
    place = f"line {other.line}" if other.source == first.source else f"{other.source}:{other.line}"
    return f"also {place}" if other.message == first.message else f"{place}: {other.message}"
