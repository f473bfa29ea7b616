"""What would a corpus look like by chance? Its items change places, each within its stratum.

A stratum holds items that are alike in some dull way, such as the first signs of short tablets
from one site. Here the letters stay among the letters, and the figures among the figures:

>>> items, strata = np.array(list("abc123")), np.array([0, 0, 0, 1, 1, 1])
>>> ["".join(items[order]) for order in permutations(strata, rounds=3)]
['cba123', 'cab321', 'bca132']
"""

import hashlib
from collections.abc import Iterator

import numpy as np

from kb.analysis.chance.arrays import Ints

SHUFFLES = 99  # with the real corpus, a hundred
_ITEMS_AT_ONCE = 2**16


def permutations(strata: Ints, rounds: int = SHUFFLES, seed: int = 0) -> Iterator[Ints]:
    """For each round, the index of the item that takes each item's place.

    The same strata always give the same permutations, so put the items in a fixed order.
    """
    random = np.random.default_rng(seed)
    by_stratum = np.argsort(strata, kind="stable")
    back_in_order = np.argsort(by_stratum)
    rounds_at_once = max(1, _ITEMS_AT_ONCE // max(1, len(strata)))
    for done in range(0, rounds, rounds_at_once):
        # A random fraction, added to its stratum's number, moves an item within that stratum.
        fractions = random.random((min(rounds_at_once, rounds - done), len(strata)))
        shuffled = by_stratum[np.argsort(strata[by_stratum] + fractions)]
        yield from shuffled[:, back_in_order]


def all_permutations(strata: Ints, rounds: int = SHUFFLES) -> Ints:
    """A row for each round."""
    return np.array(list(permutations(strata, rounds)))


def stand_ins(strata: Ints, items: Ints, rounds: int) -> Ints:
    """By round, any item of the same stratum for each of a few. That spares shuffling the rest."""
    by_stratum = np.argsort(strata, kind="stable")
    starts = strata[by_stratum].searchsorted(strata[items], "left")
    ends = strata[by_stratum].searchsorted(strata[items], "right")
    return by_stratum[np.random.default_rng(0).integers(starts, ends, (rounds, len(items)))]


def coin(*words: str, toss: int = 0) -> bool:
    """As good as random, and always the same for the same words."""
    return bool(hashlib.sha256(" ".join(words).encode()).digest()[toss] % 2)
