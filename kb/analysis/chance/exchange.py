"""The null: observations are cards, which are dealt again within their piles."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.intp]
Floats = NDArray[np.float64]

SHUFFLES = 99  # with the real corpus, a hundred
_AT_ONCE = 2**16  # cards


def deals(piles: Ints, rounds: int = SHUFFLES, seed: int = 0) -> Iterator[Ints]:
    """For each round, the card that takes each card's place. Put the cards in a fixed order."""
    random, places = np.random.default_rng(seed), np.argsort(piles, kind="stable")
    back, together = np.argsort(places), max(1, _AT_ONCE // max(1, len(piles)))
    for done in range(0, rounds, together):
        lots = random.random((min(together, rounds - done), len(piles)))
        yield from places[np.argsort(piles[places] + lots)][:, back]


def all_deals(piles: Ints, rounds: int = SHUFFLES) -> Ints:
    """A row for each."""
    return np.array(list(deals(piles, rounds)))


def stand_ins(piles: Ints, cards: Ints, rounds: int) -> Ints:
    """By round, any card of the same pile for each of a few. That spares dealing all the rest."""
    places = np.argsort(piles, kind="stable")
    starts, ends = (piles[places].searchsorted(piles[cards], side) for side in ("left", "right"))
    return places[np.random.default_rng(0).integers(starts, ends, (rounds, len(cards)))]


def coin(*words: str, toss: int = 0) -> bool:
    """As good as random, and always the same for the same words."""
    return bool(hashlib.sha256(" ".join(words).encode()).digest()[toss] % 2)


def numbered(keys: Iterable[Any]) -> Ints:
    """Each key's rank among the distinct ones, so that their order changes no number."""
    listed = list(keys)
    ranks = {key: rank for rank, key in enumerate(sorted(set(listed)))}
    return np.array([ranks[key] for key in listed], np.intp)


def tallied(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys in order, and how often each comes. `np.unique` is slower at this."""
    ordered = np.sort(keys, axis=None)
    firsts = np.flatnonzero(opens_a_run(ordered))
    return ordered[firsts], np.diff(firsts, append=len(ordered))


def opens_a_run(keys: Ints) -> NDArray[np.bool_]:
    differs = np.ones(len(keys), bool)
    np.not_equal(keys[1:], keys[:-1], out=differs[1:])
    return differs


def all_equal(wanted: Ints, ordered: Ints) -> tuple[Ints, Ints]:
    """How often each wanted item is among the ordered ones, and all those indices."""
    starts, ends = (ordered.searchsorted(wanted, side) for side in ("left", "right"))
    sizes = ends - starts
    found = np.repeat(ends - sizes.cumsum(), sizes)
    found += np.arange(len(found))
    return sizes, found
