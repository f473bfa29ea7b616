"""How far could a sum of doubtful amounts be off?

The labels of one tablet err together. So in each draw a whole tablet takes two lots from 0 to 1,
and an amount is in the sum if both fall in its ranges. Here two amounts of one tablet are in or
out together, and are out in a fifth of the draws:

>>> amounts = [Doubtful("X1", size, (0, 0.8), (0, 1)) for size in (3, 4)]
>>> Draws().interval(amounts)
(0.0, 7.0)
"""

import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

COVERED = 0.9  # the share of the draws that an interval holds

_DRAWS = 1_000
_OUTSIDE = round(_DRAWS * (1 - COVERED) / 2)
_AMOUNTS_AT_ONCE = 2**11

Range = tuple[float, float]


class Doubtful(NamedTuple):
    tablet: str
    size: float
    first: Range
    second: Range

    @property
    def probability(self) -> float:
        return (self.first[1] - self.first[0]) * (self.second[1] - self.second[0])


class Draws:
    """A tablet's lots follow from its id, so an interval depends on its own tablets alone."""

    def __init__(self) -> None:
        self._lots: dict[str, NDArray[np.int16]] = {}

    def interval(self, amounts: Sequence[Doubtful]) -> Range:
        sums = np.zeros(_DRAWS)
        for start in range(0, len(amounts), _AMOUNTS_AT_ONCE):
            some = amounts[start : start + _AMOUNTS_AT_ONCE]
            lots = np.array([self._lots_of(each.tablet) for each in some])
            ranges = np.array([(each.first, each.second) for each in some])
            ends = np.rint(ranges * _DRAWS).astype(np.int16)
            is_inside = (ends[..., :1] <= lots) & (lots < ends[..., 1:])
            sizes = np.array([each.size for each in some], float)
            sums += sizes @ (is_inside[:, 0] & is_inside[:, 1])
        sums.sort()
        return float(sums[_OUTSIDE]), float(sums[-1 - _OUTSIDE])

    def _lots_of(self, tablet: str) -> NDArray[np.int16]:
        """Each lot comes up once, so that a probability gets exactly its share of the draws."""
        if tablet not in self._lots:
            random = np.random.default_rng(zlib.crc32(tablet.encode()))
            both = [random.permutation(_DRAWS), random.permutation(_DRAWS)]
            self._lots[tablet] = np.array(both, np.int16)
        return self._lots[tablet]
