"""The chance of a result by accident, and its correction for all else that was tried."""

from collections.abc import Iterable
from itertools import repeat

import numpy as np
from numpy.typing import ArrayLike


def false_discovery_rates(p_values: ArrayLike, tests: int) -> list[float]:
    """Benjamini and Hochberg's q for each p, out of `tests` of which the rest found nothing."""
    p = np.asarray(p_values, float)
    order = np.argsort(p, kind="stable")
    scaled = p[order] * max(tests, len(p)) / np.arange(1, len(p) + 1)
    q = np.empty_like(p)
    q[order] = np.minimum(np.minimum.accumulate(scaled[::-1])[::-1], 1)
    return [float(each) for each in q]


def at_least(score: int, chances: Iterable[float], points: Iterable[int] | None = None) -> float:
    """The upper tail for independent trials, each with its own chance of scoring its points."""
    # The last place gathers all that reach `score`, so a tiny tail is not lost to rounding.
    reached = np.zeros(score + 1)
    reached[0] = 1
    for chance, gain in zip(chances, points or repeat(1), strict=False):
        moved = reached[:-1] * chance
        reached[:-1] -= moved
        short = max(0, score - gain)
        reached[gain : gain + short] += moved[:short]
        reached[-1] += moved[short:].sum()
    return min(1.0, max(float(reached[-1]), np.finfo(float).tiny))
