"""Which groups and values stand in one row on more tablets than chance would give."""

import numpy as np
from scipy.sparse import csr_array
from scipy.special import gammaln

from kb.chance.correction import corrected
from kb.chance.exchange import Floats, Ints, tallied
from kb.chance.rows import Rows, distinct
from kb.chance.tails import LEAST_TABLETS, Tested, by_mean_chance, each_tested

_PAIRS_AT_ONCE = 2**11


def search_pairs(rows: Rows) -> dict[tuple[int, int], Tested]:
    """Each pair that occurs. Only those, and those that recur in a shuffle, are ever held."""
    width, size = int(rows.values.max()) + 1, int(rows.tablet.max()) + 1

    def tally(cards: Ints, taken: Ints) -> tuple[Ints, Ints]:
        pairs = rows.group[cards] * width + rows.values[taken]
        return tallied(tallied(pairs * size + rows.tablet[cards])[0] // size)

    real, seen = tally(*rows.as_they_are())
    dealt = (tally(*each) for each in rows.dealt())
    shuffled = [(own[n >= LEAST_TABLETS], n[n >= LEAST_TABLETS]) for own, n in dealt]
    pairs, _ = tallied(np.concatenate([real, *(each for each, _ in shuffled)]))
    tablets, expected = _expected(rows, *np.divmod(pairs, width))
    by_chance = (
        by_mean_chance(tablets[at], times, expected[at])
        for each, times in shuffled
        for at in [pairs.searchsorted(each)]
    )
    at, possible = pairs.searchsorted(real), width * (int(rows.group.max()) + 1)
    found = corrected(each_tested(tablets[at], seen, expected[at]), possible, by_chance)
    return {divmod(pair, width): each for pair, each in zip(real.tolist(), found, strict=True)}


def _expected(rows: Rows, groups: Ints, values: Ints) -> tuple[Ints, Floats]:
    """On how many tablets the rarer of each pair is, and on how many the pair would be."""
    (blocks, held), cell = distinct(rows.block, rows.values)
    # Donors are alike if they are of one pile and size, and have a value as often.
    (piles, sizes, times), alike = distinct(
        rows.pile[blocks], rows.sizes[blocks], np.bincount(cell)
    )
    kinds, donors, taken = rows.taken_from(piles, sizes)
    hits = 1 - _chance_of_missing(sizes[donors], times[donors], taken)
    chances = csr_array((hits / rows.pile_sizes[piles[donors]], (kinds, donors)))
    by_group = csr_array((np.ones(len(rows.kind)), (rows.group, rows.kind))) @ chances
    by_value = csr_array((np.ones(len(held)), (held, alike)))
    parts = (slice(at, at + _PAIRS_AT_ONCE) for at in range(0, len(groups), _PAIRS_AT_ONCE))
    expected = [(by_group[groups[part]] * by_value[values[part]]).sum(axis=1) for part in parts]
    tablets = np.minimum(np.bincount(rows.group)[groups], np.bincount(held)[values])
    return tablets, np.concatenate(expected)


def _chance_of_missing(size: Ints, having: Ints, taken: Ints) -> Floats:
    others = size - having
    ways = gammaln(others + 1) - gammaln(np.maximum(others - taken, 0) + 1)
    return np.where(taken > others, 0, np.exp(ways - gammaln(size + 1) + gammaln(size - taken + 1)))
