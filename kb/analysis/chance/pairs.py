"""Which groups and values stand in one row on more tablets than chance would give?

Here each of twenty tablets has one row. Group 0 always has the value 0, and group 1 the value 1:

>>> halves = np.arange(20) // 10
>>> rows = Rows(np.arange(20), strata=np.zeros(20, int), groups=halves, values=halves)
>>> tested = Pairs(rows).search()[0, 0]
>>> tested.seen, tested.expected, tested.is_found
(10, 5.0, True)

A shuffle leaves the values of each cell together, and gives them the group of a cell that has about
as many rows, on an alike tablet. Shuffling single rows would not do. Where a query pairs all the
signs of a tablet, each cell has every one of them, and a few rows from another tablet seldom would.
"""

import numpy as np
from scipy.sparse import csr_array

from kb.analysis.chance.arrays import Floats, Ints, distinct, tallied
from kb.analysis.chance.correction import corrected
from kb.analysis.chance.permutations import permutations
from kb.analysis.chance.rows import Rows, size_class
from kb.analysis.chance.tails import LEAST_TABLETS, Tested, by_mean_chance, each_tested

_PAIRS_AT_ONCE = 2**15


class Pairs:
    """A pair is held as one number: its group times `_width`, plus its value."""

    def __init__(self, rows: Rows, never_equal: bool = False) -> None:
        """With `never_equal`, groups and values are numbered alike, and no row has one twice."""
        self._rows, self._never_equal = rows, never_equal
        self._width = int(max(rows.group_of_cell.max(), rows.values.max())) + 1
        _, self.stratum_of_cell = distinct(rows.stratum_of_cell, size_class(rows.cell_sizes))
        (self._cells, self._values), _ = distinct(rows.cell_of_row, rows.values)
        (_, once_a_tablet), _ = distinct(rows.tablet_of_cell[self._cells], self._values)
        self._cells_of_group = np.bincount(rows.group_of_cell, minlength=self._width)
        self._tablets_of_value = np.bincount(once_a_tablet, minlength=self._width)

    def search(self) -> dict[tuple[int, int], Tested]:
        """Each pair that occurs. Only those, and those that recur in a shuffle, are ever held."""
        real, seen = self._seen()
        shuffles = [
            self._recurring(self._rows.group_of_cell[order])
            for order in permutations(self.stratum_of_cell)
        ]
        pairs, _ = tallied(np.concatenate([real, *(recurring for recurring, _ in shuffles)]))
        tablets, expected = self._most_tablets(pairs), self._expected(pairs)

        p_in_shuffles = []
        for recurring, times in shuffles:
            index = pairs.searchsorted(recurring)
            p_in_shuffles.append(by_mean_chance(tablets[index], times, expected[index]))

        index = pairs.searchsorted(real)
        tests = np.count_nonzero(self._cells_of_group) * np.count_nonzero(self._tablets_of_value)
        tested = corrected(each_tested(tablets[index], seen, expected[index]), tests, p_in_shuffles)
        keys = (divmod(pair, self._width) for pair in real.tolist())
        return dict(zip(keys, tested, strict=True))

    def _seen(self) -> tuple[Ints, Ints]:
        """The real pairs, and on how many tablets each is."""
        pairs = self._rows.group_of_cell[self._cells] * self._width + self._values
        (once_a_tablet, _), _ = distinct(pairs, self._rows.tablet_of_cell[self._cells])
        return tallied(once_a_tablet)

    def _recurring(self, group_of_cell: Ints) -> tuple[Ints, Ints]:
        """The same if the cells had these groups. A pair that is twice on a tablet counts twice."""
        pairs, times = tallied(group_of_cell[self._cells] * self._width + self._values)
        times = np.minimum(times, self._most_tablets(pairs))
        recurs = times >= LEAST_TABLETS
        return pairs[recurs], times[recurs]

    def _most_tablets(self, pairs: Ints) -> Ints:
        groups, values = np.divmod(pairs, self._width)
        return np.minimum(self._cells_of_group[groups], self._tablets_of_value[values])

    def _expected(self, pairs: Ints) -> Floats:
        """Over the strata, the group's cells times the share of all cells that have the value."""
        stratum_of_cell = self.stratum_of_cell
        shape = self._width, int(stratum_of_cell.max()) + 1
        ones = np.ones(len(stratum_of_cell))
        cells_of_group = csr_array((ones, (self._rows.group_of_cell, stratum_of_cell)), shape)

        (values, strata), index = distinct(self._values, stratum_of_cell[self._cells])
        candidates = np.bincount(stratum_of_cell)[strata]
        if self._never_equal:  # the cells of a value's own group could not have had it
            candidates = candidates - cells_of_group[values, strata]
        share_with_value = csr_array((np.bincount(index) / candidates, (values, strata)), shape)

        expected = []
        for batch in np.array_split(pairs, 1 + len(pairs) // _PAIRS_AT_ONCE):
            groups, values = np.divmod(batch, self._width)
            expected.append((cells_of_group[groups] * share_with_value[values]).sum(axis=1))
        return np.asarray(np.minimum(np.concatenate(expected), self._most_tablets(pairs)))
