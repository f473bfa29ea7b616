"""Signs that share entries, with the tablet as the unit of evidence."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from kb import louvain
from kb.significance import false_discovery_rates
from kb.signs.meetings import Meetings, Neighbours
from kb.signs.places import Places
from loaders.records import Tablet

SignPair = tuple[str, str]


class CoOccurrence(NamedTuple):
    first: str
    second: str
    entries: int
    tablets: int
    npmi: float
    q: float
    example: str  # the first tablet on which they share an entry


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


def co_occurrences(tablets: Sequence[Tablet], places: Places | None = None) -> list[CoOccurrence]:
    tally = _Tally(tablets)
    pairs = sorted(tally.entries)
    places = places or Places(tablets)
    neighbours = {sign: Neighbours(places, [sign]) for sign in tally.sign_weight}
    p_values = [Meetings.of(neighbours[a], neighbours[b]).p for a, b in pairs]
    rates = false_discovery_rates(p_values, math.comb(len(neighbours), 2))
    return [
        CoOccurrence(
            *pair,
            tally.entries[pair],
            tally.tablets[pair],
            tally.npmi(pair),
            q,
            tally.examples[pair],
        )
        for pair, q in zip(pairs, rates, strict=True)
    ]


def communities(pairs: Sequence[CoOccurrence], seed: int) -> dict[str, int]:
    """Louvain communities of the signs that attract on two tablets or more, the largest first."""
    links = [(p.first, p.second, p.npmi) for p in pairs if p.tablets > 1 and p.npmi > 0]
    (groups,) = louvain.partitions(links, [seed])
    return {sign: rank for rank, group in enumerate(louvain.by_size(groups), 1) for sign in group}
