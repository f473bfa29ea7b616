"""Which groups have larger or smaller values than chance would give?

Values are ranked within their strata, as in van Elteren's test, so one huge value decides nothing.
Here each of twelve tablets has one row, and group 1 has the six largest values:

>>> tablets = np.arange(12)
>>> rows = Rows(tablets, strata=np.zeros(12, int), groups=tablets // 6, values=tablets)
>>> ranked = Ranks(rows).by_group()[1]
>>> ranked.is_larger, round(ranked.p, 3)
(True, 0.002)
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from kb.analysis.chance.arrays import Floats, Ints, distinct
from kb.analysis.chance.correction import false_discovery_rates
from kb.analysis.chance.rows import Rows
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
        group_of_cell, variances = rows.group_of_cell, _variances(rows, self._scores)
        self._tablets = np.bincount(group_of_cell, variances > _NO_VARIANCE).astype(np.intp)
        # A tablet that is in several strata may say the same in each, which widens the spread.
        (groups, _), on_tablet = distinct(group_of_cell, rows.tablet_of_cell)
        repeats = np.bincount(groups, np.bincount(on_tablet) ** 2) / np.bincount(group_of_cell)
        variance_of_group = np.bincount(group_of_cell, variances) * repeats
        self._deviations = np.sqrt(np.maximum(variance_of_group, _NO_VARIANCE))

    def by_group(self) -> list[Ranked]:
        z = self._z_scores(*self._rows.as_they_are())
        p = np.where(z, np.maximum(ndtr(-np.abs(z)), LEAST_P), 1)
        return list(map(Ranked, self._tablets.tolist(), (z > 0).tolist(), p.tolist()))

    def search(self) -> tuple[list[float], list[float]]:
        """The p and q of each group, where either side would have been a finding."""
        p = np.minimum(1, [2 * ranked.p for ranked in self.by_group()])
        is_tested = self._tablets >= LEAST_RANKED
        p_in_shuffles = (
            2 * ndtr(-np.abs(self._z_scores(cells, taken)[is_tested]))
            for cells, taken in self._rows.shuffled()
        )
        return p.tolist(), false_discovery_rates(p, len(p), p_in_shuffles, is_tested)

    def _z_scores(self, cells: Ints, taken: Ints) -> Floats:
        """By group, if those cells had the values of the rows `taken`."""
        mean_of_cell = np.bincount(cells, self._scores[taken]) / np.bincount(cells)
        z = np.bincount(self._rows.group_of_cell, mean_of_cell) / self._deviations
        return np.where(self._tablets >= LEAST_RANKED, z, 0.0)


def _scores(rows: Rows) -> Floats:
    """By row, its mid-rank as a share of its stratum, less that of the stratum's average block."""
    stratum = rows.stratum_of_block[rows.block_of_row]
    keys = stratum * (int(rows.values.max()) + 1) + rows.values
    ordered = np.sort(keys)
    twice_the_rank = ordered.searchsorted(keys, "left") + ordered.searchsorted(keys, "right")
    shares = twice_the_rank / (np.bincount(stratum)[stratum] + 1)
    average = np.bincount(stratum, shares / rows.block_sizes[rows.block_of_row])
    return np.asarray(shares - (average / rows.stratum_sizes)[stratum])


def _variances(rows: Rows, scores: Floats) -> Floats:
    """What each cell adds to its group's: by which donor it draws, and which rows of that."""
    mean_of_block = np.bincount(rows.block_of_row, scores) / rows.block_sizes
    return _by_rows_drawn(rows, scores, mean_of_block) + _by_donor_drawn(rows, mean_of_block)


def _by_rows_drawn(rows: Rows, scores: Floats, mean_of_block: Floats) -> Floats:
    """The variance of the mean of a sample without replacement, averaged over the donors."""
    deviations = scores - mean_of_block[rows.block_of_row]
    squares = np.bincount(rows.block_of_row, deviations**2)
    (strata, sizes), alike = distinct(rows.stratum_of_block, rows.block_sizes)
    variances = np.bincount(alike, squares) / np.maximum(1, sizes - 1) / rows.stratum_sizes[strata]
    kinds, donors, taken = rows.taken_from(strata, sizes)
    by_kind = np.bincount(kinds, variances[donors] * (1 / taken - 1 / sizes[donors]))
    return np.asarray(by_kind[rows.kind_of_cell])


def _by_donor_drawn(rows: Rows, mean_of_block: Floats) -> Floats:
    """A group's cells draw different donors, so there is less to vary, the more cells it has."""
    stratum = rows.stratum_of_cell
    size = rows.stratum_sizes[stratum]
    _, group_in_stratum = distinct(stratum, rows.group_of_cell)
    drawn = np.bincount(group_in_stratum)[group_in_stratum]
    share_left = (size - drawn) / np.maximum(1, size - 1)
    squares = np.bincount(rows.stratum_of_block, mean_of_block**2)
    return np.asarray(squares[stratum] / size * share_left)
