"""Which groups and values stand in one row on more tablets than chance would give.

A card is a tablet's rows in one group. A shuffle leaves the values of each card together, and gives
them the group of a card that has about as many rows, on an alike tablet. Dealing single rows would
not do. Where a query pairs all the signs of a tablet, each card has every one of them, and a
handful of rows drawn from another tablet would seldom have that.
"""

import numpy as np
from scipy.sparse import csr_array

from kb.analysis.chance.correction import corrected
from kb.analysis.chance.exchange import Floats, Ints, deals, tallied
from kb.analysis.chance.rows import Rows, distinct, size_class
from kb.analysis.chance.tails import LEAST_TABLETS, Tested, by_mean_chance, each_tested

_PAIRS_AT_ONCE = 2**15


class Pairs:
    def __init__(self, rows: Rows, never_equal: bool = False) -> None:
        """With `never_equal`, groups and values are numbered alike, and no row has one twice."""
        self._rows, self._never_equal = rows, never_equal
        self._width = int(max(rows.group.max(), rows.values.max())) + 1
        self.pile = distinct(rows.pile[rows.owner], size_class(np.bincount(rows.card)))[1]
        (self._cards, self._values), _ = distinct(rows.card, rows.values)
        (_, held), _ = distinct(rows.tablet[self._cards], self._values)
        self._group_spreads = np.bincount(rows.group, minlength=self._width)
        self._value_spreads = np.bincount(held, minlength=self._width)

    def search(self) -> dict[tuple[int, int], Tested]:
        """Each pair that occurs. Only those, and those that recur in a shuffle, are ever held."""
        real, seen = self._seen()
        shuffled = [self._recurring(self._rows.group[order]) for order in deals(self.pile)]
        pairs, _ = tallied(np.concatenate([real, *(each for each, _ in shuffled)]))
        tablets, expected = self._most_tablets(pairs), self._expected(pairs)
        by_chance = []
        for recurring, times in shuffled:
            at = pairs.searchsorted(recurring)
            by_chance.append(by_mean_chance(tablets[at], times, expected[at]))
        at = pairs.searchsorted(real)
        possible = np.count_nonzero(self._group_spreads) * np.count_nonzero(self._value_spreads)
        found = corrected(each_tested(tablets[at], seen, expected[at]), possible, by_chance)
        keys = (divmod(pair, self._width) for pair in real.tolist())
        return dict(zip(keys, found, strict=True))

    def _seen(self) -> tuple[Ints, Ints]:
        """The real pairs, each as one number, and on how many tablets each is."""
        pairs = self._rows.group[self._cards] * self._width + self._values
        (on_a_tablet, _), _ = distinct(pairs, self._rows.tablet[self._cards])
        return tallied(on_a_tablet)

    def _recurring(self, groups: Ints) -> tuple[Ints, Ints]:
        """The same for cards with these groups. One that lands twice on a tablet counts twice."""
        pairs, times = tallied(groups[self._cards] * self._width + self._values)
        times = np.minimum(times, self._most_tablets(pairs))
        return pairs[times >= LEAST_TABLETS], times[times >= LEAST_TABLETS]

    def _most_tablets(self, pairs: Ints) -> Ints:
        groups, values = np.divmod(pairs, self._width)
        return np.minimum(self._group_spreads[groups], self._value_spreads[values])

    def _expected(self, pairs: Ints) -> Floats:
        shape = self._width, int(self.pile.max()) + 1
        cards = csr_array((np.ones(len(self.pile)), (self._rows.group, self.pile)), shape)
        (values, piles), holder = distinct(self._values, self.pile[self._cards])
        candidates = np.bincount(self.pile)[piles]
        if self._never_equal:  # a value's own cards could not have had it
            candidates = candidates - cards[values, piles]
        shares = csr_array((np.bincount(holder) / candidates, (values, piles)), shape)
        parts = np.array_split(pairs, 1 + len(pairs) // _PAIRS_AT_ONCE)
        products = (cards[part // self._width] * shares[part % self._width] for part in parts)
        expected = np.concatenate([each.sum(axis=1) for each in products])
        return np.asarray(np.minimum(expected, self._most_tablets(pairs)))
