"""Do two signs belong together in the line, or only on the same kind of tablet?

We shuffle each tablet's own signs within their places. Every tablet keeps what it has, so neither
its kind nor signs that come in bunches can mislead. Here M801 and M700 share a line on all eight
tablets, where a shuffle would bring them together on about half:

>>> from kb.analysis.examples import tablets
>>> from kb.analysis.signs.places import Places
>>> places = Places(tablets([["M801 M700 , 1(N01)", "M802 M701 , 1(N01)"]] * 8))
>>> [tested] = inside_tablets(Windows.for_pairs(places), [("M700", "M801")])
>>> tested.seen, round(tested.expected), tested.beats_chance
(8, 4, True)
"""

from collections.abc import Iterator, Sequence

import numpy as np

from kb.analysis.chance.arrays import Floats, Ints, tallied
from kb.analysis.chance.correction import corrected
from kb.analysis.chance.permutations import permutations
from kb.analysis.chance.tails import LEAST_TABLETS, Tested, by_mean_chance, each_tested
from kb.analysis.signs.patterns import String
from kb.analysis.signs.places import Places
from kb.analysis.signs.windows import Windows

_UNKNOWN_PAIR = -1


def inside_tablets(windows: Windows, pairs: Sequence[String]) -> list[Tested]:
    """Only those tablets can tell on which a pair meets in some shuffles, and not in all."""
    places = windows.places
    rounds = list(_meetings_by_round(windows))
    meetings, rounds_met = tallied(np.concatenate(rounds))
    codes, pair_of_meeting = np.unique(meetings // len(places.tablets), return_inverse=True)
    can_tell = rounds_met < len(rounds)
    tablets = np.bincount(pair_of_meeting[can_tell], minlength=len(codes))
    expected = np.bincount(pair_of_meeting, can_tell * rounds_met) / len(rounds)

    def seen_in(meetings_of_round: Ints) -> Ints:
        index = meetings.searchsorted(meetings_of_round)
        return np.bincount(pair_of_meeting[index][can_tell[index]], minlength=len(codes))

    def p_in_shuffles() -> Iterator[Floats]:
        for seen in map(seen_in, rounds[1:]):
            recurs = np.flatnonzero(seen >= LEAST_TABLETS)
            yield by_mean_chance(tablets[recurs], seen[recurs], expected[recurs])

    wanted = [_code_of(pair, places) for pair in pairs]
    index = np.flatnonzero(np.isin(codes, wanted))
    uncorrected = each_tested(tablets[index], seen_in(rounds[0])[index], expected[index])
    tested = corrected(uncorrected, len(codes), p_in_shuffles())
    by_code = dict(zip(codes[index].tolist(), tested, strict=True))
    return [by_code.get(code, Tested(0, 0, 0.0, 1.0, 1.0)) for code in wanted]


def _code_of(pair: String, places: Places) -> int:
    first, second = pair
    if first not in places.numbers or second not in places.numbers:
        return _UNKNOWN_PAIR
    return places.numbers[first] * len(places.names) + places.numbers[second]


def _meetings_by_round(windows: Windows) -> Iterator[Ints]:
    """As written, and then in each shuffle. A meeting is a pair on a tablet, as one number."""
    places = windows.places
    windows = windows.where(windows.tokens[0] < windows.tokens[1])
    tablet_of_window = windows.tablet
    tokens = np.flatnonzero(np.isin(places.tablet, tablet_of_window))
    slots = tokens.searchsorted(windows.tokens)

    def meetings(tokens_in_order: Ints) -> Ints:
        first, second = places.signs[tokens_in_order][slots]
        codes = np.minimum(first, second) * len(places.names) + np.maximum(first, second)
        on_tablets = codes * len(places.tablets) + tablet_of_window
        once_each, _ = tallied(on_tablets[first != second])
        return once_each

    yield meetings(tokens)
    for order in permutations(places.strata_in_tablets[tokens]):
        yield meetings(tokens[order])
