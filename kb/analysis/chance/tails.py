"""Something is seen on so many tablets. How likely are as many or more by chance?

That is p, the upper tail of a distribution. Say that each of five tablets would show it by accident
half of the time, and that all five do:

>>> by_chances(seen=5, chances=[0.5] * 5)
Tested(tablets=5, seen=5, expected=2.5, p=0.03125, q=None)

Or say that 4 of 20 tablets have a sign, and that a dossier of 5 of them has 3 of those:

>>> round(by_drawing(seen=3, draws=(Draw(size=20, having=4, drawn=5),)).p, 3)
0.032
"""

import math
import sys
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from itertools import repeat
from typing import NamedTuple

import numpy as np

from kb.analysis.chance.arrays import Flags, Floats, Ints
from kb.common.thresholds import SIGNIFICANT

# An idea often comes from one tablet, which then cannot be its own proof.
LEAST_TABLETS = 2
LEAST_P = sys.float_info.min


class Tested(NamedTuple):
    """The figures of one idea, which the graph, a list and a verdict all quote."""

    tablets: int  # those that can tell
    seen: int  # those of them on which it holds
    expected: float
    p: float  # the chance of as many or more
    q: float | None = None  # if a search covers it

    @property
    def beats_chance(self) -> bool:
        return self.seen >= LEAST_TABLETS and self.p < SIGNIFICANT

    @property
    def is_found(self) -> bool:
        """Whether it stands out even among all that its search tried."""
        return self.q is not None and self.q <= SIGNIFICANT


class Draw(NamedTuple):
    """Tablets that are drawn from one stratum."""

    size: int  # of the stratum
    having: int  # how many of the stratum have what is looked for
    drawn: int


def by_chances(seen: int, chances: Sequence[float]) -> Tested:
    """Where each tablet has its own chance."""
    return Tested(len(chances), seen, math.fsum(chances), at_least(seen, chances))


def by_mean_chance(tablets: Ints, seen: Ints, expected: Floats) -> Floats:
    """The binomial p of many ideas at once. Unequal chances would only lessen it (Hoeffding)."""
    from scipy.special import bdtrc  # slow to import, and a load or a dossier does without

    chances = np.clip(expected / np.maximum(tablets, 1), 0, 1)
    return np.where(seen > 0, np.maximum(bdtrc(seen - 1, tablets, chances), LEAST_P), 1.0)


def each_tested(tablets: Ints, seen: Ints, expected: Floats) -> list[Tested]:
    p = by_mean_chance(tablets, seen, expected)
    return list(map(Tested, tablets.tolist(), seen.tolist(), expected.tolist(), p.tolist()))


def by_drawing(seen: int, draws: tuple[Draw, ...]) -> Tested:
    """Where so many tablets are drawn from each stratum, without being put back."""
    expected = math.fsum(draw.having * draw.drawn / draw.size for draw in draws)
    p = float(tails_of_drawing(draws)[seen])
    return Tested(sum(draw.drawn for draw in draws), seen, expected, p)


@lru_cache(maxsize=2**14)
def tails_of_drawing(draws: tuple[Draw, ...]) -> Floats:
    """The p of drawing at least 0 tablets that have it, at least 1, and so on."""
    chances = reduce(np.convolve, map(_hypergeometric, draws), np.ones(1))
    return np.asarray(np.clip(chances[::-1].cumsum()[::-1], LEAST_P, 1))


def at_least(score: int, chances: Iterable[float], points: Iterable[int] | None = None) -> float:
    """The upper tail for independent trials, each with its own chance of scoring its points."""
    # The chance of each score so far. The last gathers all that reach `score`, so that a tiny
    # tail is not lost to rounding.
    reached = np.zeros(score + 1)
    reached[0] = 1
    for chance, gain in zip(chances, points or repeat(1), strict=False):
        moved = reached[:-1] * chance
        reached[:-1] -= moved
        still_short = max(0, score - gain)
        reached[gain : gain + still_short] += moved[:still_short]
        reached[-1] += moved[still_short:].sum()
    return min(1.0, max(float(reached[-1]), LEAST_P))


def permutation_p(are_as_extreme: Flags) -> float:
    """A p from the shuffles themselves. The real case counts among them, so it is never 0."""
    return float(1 + are_as_extreme.sum()) / (1 + len(are_as_extreme))


@lru_cache(maxsize=2**14)
def _hypergeometric(draw: Draw) -> Floats:
    """SciPy's would take a second to import."""
    size, having, drawn = draw
    chances = np.zeros(min(having, drawn) + 1)
    for count in range(max(0, drawn + having - size), len(chances)):
        ways = _log_choose(having, count) + _log_choose(size - having, drawn - count)
        chances[count] = math.exp(ways - _log_choose(size, drawn))
    return chances


def _log_choose(whole: int, part: int) -> float:
    return math.lgamma(whole + 1) - math.lgamma(part + 1) - math.lgamma(whole - part + 1)
