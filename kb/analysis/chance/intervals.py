"""How far could a sum of doubtful amounts be off?

We draw the sum a thousand times. The labels of one tablet err together, so in each draw a whole
tablet takes two random numbers from 0 to 1: one for its values, and one for its goods. An amount
is in the sum if both fall in its ranges. Here two amounts of one tablet are in or out together,
and are out in a fifth of the draws:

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
    first: Range  # of the tablet's first random number
    second: Range

    @property
    def probability(self) -> float:
        return (self.first[1] - self.first[0]) * (self.second[1] - self.second[0])


class Draws:
    """A tablet's numbers follow from its id, so an interval depends on its own tablets alone."""

    def __init__(self) -> None:
        self._numbers: dict[str, NDArray[np.int16]] = {}

    def interval(self, amounts: Sequence[Doubtful]) -> Range:
        sums = np.zeros(_DRAWS)
        for start in range(0, len(amounts), _AMOUNTS_AT_ONCE):
            batch = amounts[start : start + _AMOUNTS_AT_ONCE]
            numbers = np.array([self._numbers_of(amount.tablet) for amount in batch])
            ranges = np.array([(amount.first, amount.second) for amount in batch])
            ends = np.rint(ranges * _DRAWS).astype(np.int16)
            is_inside = (ends[..., :1] <= numbers) & (numbers < ends[..., 1:])
            sizes = np.array([amount.size for amount in batch], float)
            sums += sizes @ (is_inside[:, 0] & is_inside[:, 1])
        sums.sort()
        return float(sums[_OUTSIDE]), float(sums[-1 - _OUTSIDE])

    def _numbers_of(self, tablet: str) -> NDArray[np.int16]:
        """In thousandths. Each comes up once, so a probability gets exactly its share of draws."""
        if tablet not in self._numbers:
            random = np.random.default_rng(zlib.crc32(tablet.encode()))
            both = [random.permutation(_DRAWS), random.permutation(_DRAWS)]
            self._numbers[tablet] = np.array(both, np.int16)
        return self._numbers[tablet]
