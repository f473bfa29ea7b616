"""The null for rows of any kind, where each has a tablet, a group and a value.

A tablet keeps its rows' groups, and takes all its values from one other tablet of its stratum that
has about as many rows. Each group gets as large a share of those as it had of its own.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from kb.analysis.chance.exchange import Ints, all_equal, deals, opens_a_run


class Rows:
    """A block is a tablet's rows in one stratum, and a card is those of them in one group."""

    def __init__(self, tablets: Ints, strata: Ints, groups: Ints, values: Ints) -> None:
        order = np.lexsort((values, groups, strata, tablets))
        tablets, strata, groups, self.values = (e[order] for e in (tablets, strata, groups, values))
        opens_block = opens_a_run(tablets) | opens_a_run(strata)
        opens_card = opens_block | opens_a_run(groups)
        self.block, self.card = opens_block.cumsum() - 1, opens_card.cumsum() - 1  # by row
        # By block:
        self._starts, self.sizes = np.flatnonzero(opens_block), np.bincount(self.block)
        self.pile = distinct(strata[opens_block], size_class(self.sizes))[1]
        # By card:
        self.tablet, self.group = tablets[opens_card], groups[opens_card]
        self.owner, self._lengths = self.block[opens_card], np.bincount(self.card)
        self._offsets = np.flatnonzero(opens_card) - self._starts[self.owner]
        # Cards of one kind fare alike in every deal.
        own = self.pile[self.owner], self._lengths, self.sizes[self.owner]
        self._kinds, self.kind = distinct(*own)

    @property
    def pile_sizes(self) -> Ints:
        return np.bincount(self.pile)

    def as_they_are(self) -> tuple[Ints, Ints]:
        """For each value that a card has, that card and the value's row."""
        return self.card, np.arange(len(self.card))

    def dealt(self) -> Iterator[tuple[Ints, Ints]]:
        """The same for each shuffle."""
        own = self.sizes[self.owner]
        for blocks, rows in zip(deals(self.pile), deals(self.block, seed=1), strict=True):
            donor = blocks[self.owner]
            size = self.sizes[donor]
            taken = _share(self._lengths, own, size)
            cards = np.repeat(np.arange(len(taken)), taken)
            firsts = self._offsets * size // own - taken.cumsum() + taken
            steps = (np.arange(len(cards)) + firsts[cards]) % size[cards]
            yield cards, rows[self._starts[donor][cards] + steps]

    def taken_from(self, piles: Ints, sizes: Ints) -> tuple[Ints, Ints, Ints]:
        """Each kind of card with each of these donors in its pile, and how many rows it takes."""
        pile, length, own = self._kinds
        times, donors = all_equal(pile, piles)
        kinds = np.repeat(np.arange(len(times)), times)
        return kinds, donors, _share(length[kinds], own[kinds], sizes[donors])


def distinct(*columns: Ints) -> tuple[NDArray[np.intp], Ints]:
    """The distinct rows of some columns, in order, and the index of each row among those."""
    shape = [int(each.max()) + 1 for each in columns]
    codes, index = np.unique(np.ravel_multi_index(columns, shape), return_inverse=True)
    return np.array(np.unravel_index(codes, shape)), index


def size_class(sizes: Ints) -> Ints:
    """Two classes to each doubling."""
    return np.asarray(np.log2(sizes**2), np.intp)


def _share(length: Ints, own: Ints, size: Ints) -> Ints:
    return np.maximum(1, (2 * length * size + own) // (2 * own))
