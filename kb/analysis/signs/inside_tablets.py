"""Whether signs share lines more often than if each tablet's own signs were dealt again.

Every tablet keeps what it has, so neither its kind nor signs that come in bunches can mislead.
"""

from collections.abc import Sequence

import numpy as np

from kb.analysis.chance.correction import corrected
from kb.analysis.chance.exchange import Ints, deals, tallied
from kb.analysis.chance.tails import LEAST_TABLETS, Tested, by_mean_chance, each_tested
from kb.analysis.signs.rooms import Rooms
from kb.analysis.signs.strings import String


def inside_tablets(rooms: Rooms, pairs: Sequence[String]) -> list[Tested]:
    """Only those tablets can tell on which a pair meets in some deals, and not in all."""
    places = rooms.places
    kinds, size = len(places.names), len(places.tablets)
    rooms = rooms.where(rooms.cards[0] < rooms.cards[1])
    tablet = rooms.tablet
    cards = np.flatnonzero(np.isin(places.tablet, tablet))
    sides = cards.searchsorted(rooms.cards)

    def meetings(dealt: Ints) -> Ints:
        first, second = places.signs[dealt][sides]
        codes = np.minimum(first, second) * kinds + np.maximum(first, second)
        return tallied((codes * size + tablet)[first != second])[0]

    met = [meetings(cards), *(meetings(cards[e]) for e in deals(places.piles_in_tablets[cards]))]
    possible, times = tallied(np.concatenate(met))
    codes, pair_of = np.unique(possible // size, return_inverse=True)
    is_open = times < len(met)
    tablets = np.bincount(pair_of[is_open], minlength=len(codes))
    expected = np.bincount(pair_of, is_open * times) / len(met)
    real, *shuffled = (
        np.bincount(pair_of[at][is_open[at]], minlength=len(codes))
        for at in map(possible.searchsorted, met)
    )
    by_chance = (
        by_mean_chance(tablets[at], seen[at], expected[at])
        for seen in shuffled
        for at in [np.flatnonzero(seen >= LEAST_TABLETS)]
    )
    number = places.numbers
    wanted = [number[a] * kinds + number[b] if {a, b} <= number.keys() else -1 for a, b in pairs]
    at = np.flatnonzero(np.isin(codes, wanted))
    tested = corrected(each_tested(tablets[at], real[at], expected[at]), len(codes), by_chance)
    found = dict(zip(codes[at].tolist(), tested, strict=True))
    return [found.get(each, Tested(0, 0, 0.0, 1.0, 1.0)) for each in wanted]
