"""Signs that share entries, with the tablet as the unit of evidence."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kb.analysis.chance.correction import corrected
from kb.analysis.chance.exchange import coin, deals
from kb.analysis.chance.tails import LEAST_TABLETS, Tested
from kb.analysis.signs.inside_tablets import inside_tablets
from kb.analysis.signs.places import Places
from kb.analysis.signs.rooms import Rooms
from kb.analysis.signs.sequences import SignSequence
from kb.common import louvain
from kb.common.thresholds import SIGNIFICANT
from loaders.records import Tablet

SignPair = tuple[str, str]


class CoOccurrence(NamedTuple):
    first: str
    second: str
    entries: int
    tablets: int
    npmi: float
    example: str  # the first tablet on which they share an entry
    tested: Tested  # of the tablets on which both are surely read
    q_within: float
    in_both_halves: bool
    sequence: str | None  # that explains it

    @property
    def q(self) -> float:
        return self.tested.q or 1.0

    @property
    def why(self) -> str:
        if self.q_within <= SIGNIFICANT:
            return "together in the line"
        return "same kind of tablet" if self.tested.is_found else "may be chance"


class _Tally:
    def __init__(self, tablets: Sequence[Tablet]) -> None:
        self.entries: Counter[SignPair] = Counter()
        self.tablets: Counter[SignPair] = Counter()
        self.examples: dict[SignPair, str] = {}
        # Weights share one unit among a tablet's entries, however long it is.
        self.sign_weight: dict[str, float] = defaultdict(float)
        self.pair_weight: dict[SignPair, float] = defaultdict(float)
        self.total_weight = 0
        for tablet in tablets:
            self._add(tablet)

    def _add(self, tablet: Tablet) -> None:
        entries = [sorted({s.name for s in entry.signs}) for entry in tablet.entries if entry.signs]
        self.total_weight += bool(entries)
        pairs = [pair for signs in entries for pair in combinations(signs, 2)]
        self.entries.update(pairs)
        self.tablets.update(set(pairs))
        for pair in pairs:
            self.examples.setdefault(pair, tablet.id)
            self.pair_weight[pair] += 1 / len(entries)
        for signs in entries:
            for sign in signs:
                self.sign_weight[sign] += 1 / len(entries)

    def npmi(self, pair: SignPair) -> float:
        joint = self.pair_weight[pair] / self.total_weight
        apart = self.sign_weight[pair[0]] * self.sign_weight[pair[1]] / self.total_weight**2
        return 1.0 if math.isclose(joint, 1) else math.log(joint / apart) / -math.log(joint)


def co_occurrences(places: Places, sequences: Sequence[SignSequence] = ()) -> list[CoOccurrence]:
    tally, rooms = _Tally(places.tablets), Rooms.for_pairs(places)
    pairs = sorted(tally.entries)
    shuffled = (rooms.search(places.signs[order]) for order in deals(places.piles))
    tested = corrected(rooms.test(pairs), math.comb(len(places.names), 2), shuffled)
    recurring = [pair for pair in pairs if tally.tablets[pair] >= LEAST_TABLETS]
    within = dict(zip(recurring, inside_tablets(rooms, recurring), strict=True))
    in_both, commonest = _in_both_halves(rooms, recurring), _commonest_sequences(sequences)

    def explaining(pair: SignPair, seen: int) -> str | None:
        found = commonest.get(pair)
        return found.id if found and found.tested.seen * 2 > seen else None

    return [
        CoOccurrence(
            *pair,
            tally.entries[pair],
            tally.tablets[pair],
            tally.npmi(pair),
            tally.examples[pair],
            figures,
            (within[pair].q if pair in within else None) or 1.0,
            pair in in_both,
            explaining(pair, figures.seen),
        )
        for pair, figures in zip(pairs, tested, strict=True)
    ]


def _in_both_halves(rooms: Rooms, pairs: list[SignPair]) -> set[SignPair]:
    """Those with a p under 0.05 in each of two fixed halves of the tablets."""
    is_first = np.array([coin(each.id) for each in rooms.places.tablets], bool)[rooms.tablet]
    halves = (rooms.where(half).test(pairs) for half in (is_first, ~is_first))
    both = zip(pairs, *halves, strict=True)
    return {pair for pair, first, second in both if max(first.p, second.p) < SIGNIFICANT}


def _commonest_sequences(sequences: Sequence[SignSequence]) -> dict[SignPair, SignSequence]:
    """For two signs, of those that have both and beat chance. A fragment gives way to its whole."""
    found = (each for each in sequences if each.tested.is_found and not each.part_of)
    return {
        pair: each
        for each in sorted(found, key=lambda each: (each.tested.seen, len(each.signs), each.signs))
        for pair in combinations(sorted(set(each.signs)), 2)
    }


def communities(pairs: Sequence[CoOccurrence], seed: int) -> dict[str, int]:
    """Louvain communities of the signs that attract on two tablets or more, the largest first."""
    links = [(p.first, p.second, p.npmi) for p in pairs if p.tablets > 1 and p.npmi > 0]
    (groups,) = louvain.partitions(links, [seed])
    return {sign: rank for rank, group in enumerate(louvain.by_size(groups), 1) for sign in group}
