"""A search tries many ideas, so some beat chance by luck. What share of its results are those?

That share is q, the false-discovery rate. The same p means less, the more ideas were tried:

>>> false_discovery_rates([0.001, 0.04], tests=2)
[0.002, 0.04]
>>> false_discovery_rates([0.001, 0.04], tests=100)
[0.1, 1.0]

That is the method of Benjamini and Hochberg, and it takes each test to be able to give any p. Most
of ours cannot, since they concern rare signs. So a search is run again on shuffled corpora, and the
accidents that reach some p there are divided by the real results that reach it.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from kb.analysis.chance.arrays import Floats
from kb.analysis.chance.permutations import SHUFFLES
from kb.analysis.chance.tails import LEAST_TABLETS, Tested

_ROUNDING = 1 + 1e-9


def false_discovery_rates(
    p_values: ArrayLike,
    tests: ArrayLike,
    shuffled: Iterable[Floats] | None = None,
    are_news: ArrayLike = True,
) -> list[float]:
    """`shuffled` has every p that the same search gives in all the shuffled corpora.

    With those, `tests` only says how far beyond all shuffles a p lies. A result that repeats
    another is not news, and must not make the accidents look few.
    """
    p = np.asarray(p_values, float)
    if not len(p):
        return []
    accidents = p * np.maximum(tests, len(p))
    if shuffled is not None:
        accidents = _accidents_in_shuffles(p, shuffled, accidents)
    p_of_news = np.sort(p[np.broadcast_to(are_news, p.shape)])
    results = np.maximum(1, p_of_news.searchsorted(p, "right"))
    shares = accidents / results

    # A result's q is the least share of any list that is long enough to include it.
    order = np.argsort(p)
    least_from_here_on = np.minimum.accumulate(shares[order][::-1])[::-1]
    q = least_from_here_on[p[order].searchsorted(p)]
    return [float(rate) for rate in np.clip(q, p, 1)]


def _accidents_in_shuffles(p: Floats, shuffled: Iterable[Floats], at_most: Floats) -> Floats:
    """For each p, how many accidents are as good in an average corpus."""
    by_chance = np.sort(np.concatenate([np.empty(0), *shuffled]))
    as_good = by_chance.searchsorted(p * _ROUNDING, "right")
    # So few shuffles may have been lucky, and a standard error allows for that.
    standard_error = np.sqrt(as_good)
    # The real corpus counts as one more shuffle, so that beating them all is not certainty.
    in_real_corpus = np.minimum(1, at_most * (1 + SHUFFLES))
    accidents: Floats = (as_good + standard_error + in_real_corpus) / (1 + SHUFFLES)
    return accidents


def corrected(
    ideas: Sequence[Tested],
    tests: ArrayLike,
    shuffled: Iterable[Floats],
    are_news: ArrayLike = True,
) -> list[Tested]:
    """With their q. A search passes over what is on one tablet, and that has a q of 1."""
    p_values = [idea.p if idea.seen >= LEAST_TABLETS else 1.0 for idea in ideas]
    is_news = np.logical_and(are_news, np.less(p_values, 1))
    # Where nothing recurs, the shuffles are spared.
    rates = false_discovery_rates(p_values, tests, shuffled if is_news.any() else None, is_news)
    return [idea._replace(q=q) for idea, q in zip(ideas, rates, strict=True)]
