"""On how many tablets something is seen, against how many chance would give."""

import math
import sys
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from itertools import repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kb.analysis.chance.exchange import Floats, Ints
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
    """Tablets that are drawn from one pile."""

    size: int
    having: int  # how many of the pile have what is looked for
    drawn: int


def by_chances(seen: int, chances: Sequence[float]) -> Tested:
    """Where each tablet has its own chance."""
    return Tested(len(chances), seen, math.fsum(chances), at_least(seen, chances))


def by_mean_chance(tablets: Ints, seen: Ints, expected: Floats) -> Floats:
    """The p of many ideas at once. Unequal chances would only make it smaller (Hoeffding)."""
    from scipy.special import bdtrc  # slow to import, and a load or a dossier does without

    chances = np.clip(expected / np.maximum(tablets, 1), 0, 1)
    return np.where(seen > 0, np.maximum(bdtrc(seen - 1, tablets, chances), LEAST_P), 1.0)


def each_tested(tablets: Ints, seen: Ints, expected: Floats) -> list[Tested]:
    columns = tablets, seen, expected, by_mean_chance(tablets, seen, expected)
    return list(map(Tested, *(each.tolist() for each in columns)))


def by_drawing(seen: int, draws: tuple[Draw, ...]) -> Tested:
    """Where so many tablets are drawn from each pile, without being put back."""
    expected = math.fsum(each.having * each.drawn / each.size for each in draws)
    p = float(tails_of_drawing(draws)[seen])
    return Tested(sum(each.drawn for each in draws), seen, expected, p)


@lru_cache(maxsize=2**14)
def tails_of_drawing(draws: tuple[Draw, ...]) -> Floats:
    """The p of each number of holders."""
    chances = reduce(np.convolve, map(_holders_drawn, draws), np.ones(1))
    return np.asarray(np.clip(chances[::-1].cumsum()[::-1], LEAST_P, 1))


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
    return min(1.0, max(float(reached[-1]), LEAST_P))


def share_of_deals(are_as_extreme: NDArray[np.bool_]) -> float:
    """A p from the deals themselves. The real case counts among them, so it is never 0."""
    return float(1 + are_as_extreme.sum()) / (1 + len(are_as_extreme))


@lru_cache(maxsize=2**14)
def _holders_drawn(draw: Draw) -> Floats:
    """The hypergeometric distribution, without the second that SciPy's takes to import."""
    size, having, drawn = draw
    chances = np.zeros(min(having, drawn) + 1)
    for count in range(max(0, drawn + having - size), len(chances)):
        ways = _log_choose(having, count) + _log_choose(size - having, drawn - count)
        chances[count] = math.exp(ways - _log_choose(size, drawn))
    return chances


def _log_choose(whole: int, part: int) -> float:
    return math.lgamma(whole + 1) - math.lgamma(part + 1) - math.lgamma(whole - part + 1)
