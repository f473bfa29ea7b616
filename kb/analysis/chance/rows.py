"""How are the rows of any query shuffled, if each has a tablet, a group and a value?

A tablet keeps its rows' groups, and takes all its values from one other tablet, its donor. That is
of its stratum, and has about as many rows. Each group gets as large a share of the donor's values
as it had of its own. Here tablet 0 has the values 10 and 11, and tablet 1 has 20 and 21. They may
swap, but never mix:

>>> rows = Rows(
...     tablets=np.array([0, 0, 1, 1]),
...     strata=np.array([0, 0, 0, 0]),
...     groups=np.array([0, 1, 0, 1]),
...     values=np.array([10, 11, 20, 21]),
... )
>>> [rows.values[taken].tolist() for _, taken in rows.shuffled()][:3]
[[20, 21, 10, 11], [21, 20, 10, 11], [11, 10, 21, 20]]
"""

from collections.abc import Iterator

import numpy as np

from kb.analysis.chance.arrays import Ints, distinct, matches, opens_a_run
from kb.analysis.chance.permutations import permutations


class Rows:
    """A *block* is a tablet's rows in one of the given strata. A *cell* is a block's in one group.

    Blocks are shuffled within finer strata, which also tell their sizes apart.
    """

    def __init__(self, tablets: Ints, strata: Ints, groups: Ints, values: Ints) -> None:
        order = np.lexsort((values, groups, strata, tablets))
        tablets, strata, groups = tablets[order], strata[order], groups[order]
        opens_block = opens_a_run(tablets) | opens_a_run(strata)
        opens_cell = opens_block | opens_a_run(groups)

        self.values = values[order]
        self.block_of_row: Ints = opens_block.cumsum() - 1
        self.cell_of_row: Ints = opens_cell.cumsum() - 1

        self.block_sizes = np.bincount(self.block_of_row)
        self._block_starts = np.flatnonzero(opens_block)
        _, self.stratum_of_block = distinct(strata[opens_block], size_class(self.block_sizes))

        self.tablet_of_cell, self.group_of_cell = tablets[opens_cell], groups[opens_cell]
        self.block_of_cell = self.block_of_row[opens_cell]
        self.stratum_of_cell = self.stratum_of_block[self.block_of_cell]
        self.cell_sizes = np.bincount(self.cell_of_row)
        self._cell_offsets = np.flatnonzero(opens_cell) - self._block_starts[self.block_of_cell]

        # Cells of one kind fare alike in every shuffle.
        self._kinds, self.kind_of_cell = distinct(
            self.stratum_of_cell, self.cell_sizes, self.block_sizes[self.block_of_cell]
        )

    @property
    def stratum_sizes(self) -> Ints:
        """In blocks."""
        return np.bincount(self.stratum_of_block)

    def as_they_are(self) -> tuple[Ints, Ints]:
        """For each value that a cell has, that cell and the value's row."""
        return self.cell_of_row, np.arange(len(self.values))

    def shuffled(self) -> Iterator[tuple[Ints, Ints]]:
        """The same for each shuffle."""
        own_size = self.block_sizes[self.block_of_cell]
        of_blocks = permutations(self.stratum_of_block)
        inside_blocks = permutations(self.block_of_row, seed=1)
        for blocks, rows in zip(of_blocks, inside_blocks, strict=True):
            donor = blocks[self.block_of_cell]
            donor_size = self.block_sizes[donor]
            taken = _rows_taken(self.cell_sizes, own_size, donor_size)
            cells = np.repeat(np.arange(len(taken)), taken)
            # A cell starts as far into its donor as it stood in its own block.
            offsets = self._cell_offsets * donor_size // own_size
            step_in_cell = np.arange(len(cells)) - (taken.cumsum() - taken)[cells]
            step_in_donor = (offsets[cells] + step_in_cell) % donor_size[cells]
            yield cells, rows[self._block_starts[donor][cells] + step_in_donor]

    def taken_from(self, donor_strata: Ints, donor_sizes: Ints) -> tuple[Ints, Ints, Ints]:
        """Each kind of cell with each of these donors in its stratum, and the rows it takes."""
        stratum, cell_size, own_size = self._kinds
        times, donors = matches(stratum, donor_strata)
        kinds = np.repeat(np.arange(len(times)), times)
        return kinds, donors, _rows_taken(cell_size[kinds], own_size[kinds], donor_sizes[donors])


def size_class(sizes: Ints) -> Ints:
    """Two classes to each doubling."""
    return np.asarray(np.log2(sizes**2), np.intp)


def _rows_taken(cell_size: Ints, own_size: Ints, donor_size: Ints) -> Ints:
    """The cell's share of its own block, times the donor's size: rounded, and at least 1."""
    return np.maximum(1, (2 * cell_size * donor_size + own_size) // (2 * own_size))
