"""Which groups have larger or smaller values than chance would give.

Values are ranked within their piles, as by van Elteren, so that one huge value decides nothing.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from kb.analysis.chance.correction import false_discovery_rates
from kb.analysis.chance.exchange import Floats, Ints
from kb.analysis.chance.rows import Rows, distinct
from kb.analysis.chance.tails import LEAST_P

LEAST_RANKED = 5  # tablets; on fewer, ranks are too coarse
_NO_VARIANCE = 1e-12


class Ranked(NamedTuple):
    tablets: int  # those on which it might have ranked otherwise
    is_larger: bool
    p: float  # of ranks so far to that side


class Ranks:
    """The rows' values must be numbered in order of size."""

    def __init__(self, rows: Rows) -> None:
        self._rows, self._scores = rows, _scores(rows)
        variances = _variances(rows, self._scores)
        self._tablets = np.bincount(rows.group, variances > _NO_VARIANCE).astype(np.intp)
        # A tablet that is in several strata may say the same in each.
        (groups, _), on_tablet = distinct(rows.group, rows.tablet)
        repeats = np.bincount(groups, np.bincount(on_tablet) ** 2) / np.bincount(rows.group)
        self._spread = np.sqrt(
            np.maximum(np.bincount(rows.group, variances) * repeats, _NO_VARIANCE)
        )

    def by_group(self) -> list[Ranked]:
        z = self._z(*self._rows.as_they_are())
        columns = self._tablets, z > 0, np.where(z, np.maximum(ndtr(-np.abs(z)), LEAST_P), 1)
        return list(map(Ranked, *(each.tolist() for each in columns)))

    def search(self) -> tuple[list[float], list[float]]:
        """The p and q of each group, where either side would have been a finding."""
        p = np.minimum(1, [2 * each.p for each in self.by_group()])
        is_tested = self._tablets >= LEAST_RANKED
        shuffled = (2 * ndtr(-np.abs(self._z(*each)[is_tested])) for each in self._rows.dealt())
        return p.tolist(), false_discovery_rates(p, len(p), shuffled, is_tested)

    def _z(self, cards: Ints, taken: Ints) -> Floats:
        means = np.bincount(cards, self._scores[taken]) / np.bincount(cards)
        z = np.bincount(self._rows.group, means) / self._spread
        return np.where(self._tablets >= LEAST_RANKED, z, 0.0)


def _scores(rows: Rows) -> Floats:
    """By row, its rank as a share of its pile, less that of the pile's average tablet."""
    pile, width = rows.pile[rows.block], int(rows.values.max()) + 1
    keys = pile * width + rows.values
    below, up_to = (np.sort(keys).searchsorted(keys, side) for side in ("left", "right"))
    shares = (below + up_to) / (np.bincount(pile)[pile] + 1)
    usual = np.bincount(pile, shares / rows.sizes[rows.block]) / rows.pile_sizes
    return np.asarray(shares - usual[pile])


def _variances(rows: Rows, scores: Floats) -> Floats:
    """What each card adds to its group's: by which tablet it draws, and which rows of that."""
    means = np.bincount(rows.block, scores) / rows.sizes
    inside = np.bincount(rows.block, (scores - means[rows.block]) ** 2)
    (piles, sizes), alike = distinct(rows.pile, rows.sizes)
    spreads = np.bincount(alike, inside) / np.maximum(1, sizes - 1) / rows.pile_sizes[piles]
    kinds, donors, taken = rows.taken_from(piles, sizes)
    of_rows = np.bincount(kinds, spreads[donors] * (1 / taken - 1 / sizes[donors]))
    pile = rows.pile[rows.owner]
    size, together = rows.pile_sizes[pile], distinct(pile, rows.group)[1]
    left = (size - np.bincount(together)[together]) / np.maximum(1, size - 1)
    of_tablets = np.bincount(rows.pile, means**2)[pile] / size * left
    return np.asarray(of_rows[rows.kind] + of_tablets)
