"""Whether some tablets have larger values than the others of their piles."""

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from kb.chance.exchange import Floats, Ints
from kb.chance.tails import LEAST_P


def by_ranks(values: Floats, piles: Ints, is_own: NDArray[np.bool_]) -> tuple[float, float]:
    """The p of ranks so high, and of ranks so low, if the values were dealt again in each pile.

    This is van Elteren's test. One huge value cannot decide it.
    """
    total = variance = 0.0
    for pile in np.unique(piles):
        ordered, own = np.sort(values[piles == pile]), values[is_own & (piles == pile)]
        size = len(ordered)
        total += _scores(own, ordered).sum()
        spread = (_scores(ordered, ordered) ** 2).sum() / max(1, size * (size - 1))
        variance += len(own) * (size - len(own)) * spread
    if not variance:
        return 1.0, 1.0
    return max(ndtr(-total / variance**0.5), LEAST_P), max(ndtr(total / variance**0.5), LEAST_P)


def _scores(values: Floats, ordered: Floats) -> Floats:
    """From -1 to 1, where equal values share a rank."""
    below, up_to = (ordered.searchsorted(values, side) for side in ("left", "right"))
    return (below + up_to - len(ordered)) / (len(ordered) + 1)
