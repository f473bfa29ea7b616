"""Correction for multiple tests."""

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
