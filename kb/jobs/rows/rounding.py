"""Figures as the graph keeps them."""

from collections.abc import Iterable

from kb.graph.tables import Row
from kb.numerals.systems import SYSTEM_IDS

_PLACES = 4
_ALMOST_NONE = 10**-_PLACES


def brief(probability: float) -> float:
    return float(f"{probability:.3g}")


def doubted(probability: float) -> float:
    """Rounded, but never to certainty."""
    return min(max(round(probability, _PLACES), _ALMOST_NONE), 1 - _ALMOST_NONE)


def by_system(prefix: str, values: Iterable[float]) -> Row:
    return {f"{prefix}_{key}": round(v, _PLACES) for key, v in zip(SYSTEM_IDS, values, strict=True)}
