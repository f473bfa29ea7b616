"""From p to q: the share of accidents among all that a search ranks as high."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from kb.analysis.chance.exchange import SHUFFLES, Floats
from kb.analysis.chance.tails import LEAST_TABLETS, Tested

_ROUNDING = 1 + 1e-9


def false_discovery_rates(
    p_values: ArrayLike,
    tests: ArrayLike,
    shuffled: Iterable[Floats] | None = None,
    are_news: ArrayLike = True,
) -> list[float]:
    """`shuffled` has every p that the same search gives in all the shuffled corpora.

    Without them, each of the `tests` that were possible is taken to be able to give any p, as by
    Benjamini and Hochberg. With them, `tests` only says how far beyond all shuffles a p lies. What
    repeats another finding is not news, and must not make the accidents look few.
    """
    p = np.asarray(p_values, float)
    if not len(p):
        return []
    accidents = p * np.maximum(tests, len(p))
    if shuffled is not None:
        by_chance = np.sort(np.concatenate([np.empty(0), *shuffled]))
        # The real corpus counts as one more shuffle, so that beating them all is not certainty.
        own = np.minimum(1, accidents * (1 + SHUFFLES))
        # So few shuffles may have been lucky, and a standard error allows for that.
        counted = by_chance.searchsorted(p * _ROUNDING, "right")
        accidents = (counted + np.sqrt(counted) + own) / (1 + SHUFFLES)
    order, news = np.argsort(p), np.sort(p[np.broadcast_to(are_news, p.shape)])
    shares = accidents / np.maximum(1, news.searchsorted(p, "right"))
    q = np.minimum.accumulate(shares[order][::-1])[::-1][p[order].searchsorted(p)]
    return [float(each) for each in np.clip(q, p, 1)]


def corrected(
    found: Sequence[Tested],
    tests: ArrayLike,
    shuffled: Iterable[Floats],
    are_news: ArrayLike = True,
) -> list[Tested]:
    """A search passes over what is on one tablet, in the shuffles too. That has a q of 1."""
    p_values = [each.p if each.seen >= LEAST_TABLETS else 1.0 for each in found]
    is_news = np.logical_and(are_news, np.less(p_values, 1))
    # Where nothing recurs, the shuffles are spared.
    rates = false_discovery_rates(p_values, tests, shuffled if is_news.any() else None, is_news)
    return [each._replace(q=q) for each, q in zip(found, rates, strict=True)]
