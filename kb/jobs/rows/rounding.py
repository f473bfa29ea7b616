"""Figures as the graph keeps them."""

from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from kb.analysis.numerals.systems import SYSTEM_IDS
from kb.graph.tables import Row

if TYPE_CHECKING:
    from kb.analysis.chance.tails import Tested

_PLACES = 4
_ALMOST_NONE = 10**-_PLACES


def brief(probability: float) -> float:
    return float(f"{probability:.3g}")


def figures(tested: "Tested") -> Row:
    return {"expected": brief(tested.expected), "p": brief(tested.p), "q": brief(tested.q or 1)}


def doubted(probability: float) -> float:
    """Rounded, but never to certainty."""
    return min(max(round(probability, _PLACES), _ALMOST_NONE), 1 - _ALMOST_NONE)


def by_system(prefix: str, values: Iterable[float]) -> Row:
    names = names_by_system(prefix).values()
    return {name: round(value, _PLACES) for name, value in zip(names, values, strict=True)}


@cache  # so that all rows share them
def names_by_system(prefix: str) -> dict[str, str]:
    return {key: f"{prefix}_{key}" for key in SYSTEM_IDS}
