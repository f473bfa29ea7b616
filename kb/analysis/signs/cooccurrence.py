"""Which signs share entries on more tablets than chance would give?

Here M801 always stands with M700, while twelve other names each stand with goods of their own:

>>> from kb.analysis.examples import tablets
>>> others = [[f"M{810 + n} M{710 + n} , 1(N01)"] for n in range(12)]
>>> pairs = co_occurrences(Places(tablets([["M801 M700 , 1(N01)"]] * 6 + others)))
>>> [(pair.first, pair.second, pair.tablets) for pair in pairs if pair.tested.is_found]
[('M700', 'M801', 6)]

Each pair also gets its NPMI, the normalised pointwise mutual information. That is 1 for signs that
never part and 0 for independent ones, and says nothing of how sure it is.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from kb.analysis.chance.correction import corrected
from kb.analysis.chance.permutations import coin, permutations
from kb.analysis.chance.tails import LEAST_TABLETS, Tested
from kb.analysis.signs.inside_tablets import inside_tablets
from kb.analysis.signs.places import Places
from kb.analysis.signs.sequences import SignSequence
from kb.analysis.signs.windows import Windows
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
    q_within: float  # with each tablet's own signs shuffled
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


class _PairCounts:
    def __init__(self, tablets: Sequence[Tablet]) -> None:
        self.entries: Counter[SignPair] = Counter()
        self.tablets: Counter[SignPair] = Counter()
        self.examples: dict[SignPair, str] = {}
        # Weights share one unit among a tablet's entries, however long it is.
        self._sign_weight: dict[str, float] = defaultdict(float)
        self._pair_weight: dict[SignPair, float] = defaultdict(float)
        self._total_weight = 0
        for tablet in tablets:
            self._add(tablet)

    def _add(self, tablet: Tablet) -> None:
        lines = [sorted({sign.name for sign in entry.signs}) for entry in tablet.entries]
        lines = list(filter(None, lines))
        self._total_weight += bool(lines)
        pairs = [pair for signs in lines for pair in combinations(signs, 2)]
        self.entries.update(pairs)
        self.tablets.update(set(pairs))
        for pair in pairs:
            self.examples.setdefault(pair, tablet.id)
            self._pair_weight[pair] += 1 / len(lines)
        for signs in lines:
            for sign in signs:
                self._sign_weight[sign] += 1 / len(lines)

    def npmi(self, pair: SignPair) -> float:
        first, second = pair
        joint = self._pair_weight[pair] / self._total_weight
        independent = self._sign_weight[first] * self._sign_weight[second] / self._total_weight**2
        return 1.0 if math.isclose(joint, 1) else math.log(joint / independent) / -math.log(joint)


def co_occurrences(places: Places, sequences: Sequence[SignSequence] = ()) -> list[CoOccurrence]:
    counts, windows = _PairCounts(places.tablets), Windows.for_pairs(places)
    pairs = sorted(counts.entries)
    p_in_shuffles = (windows.search(places.signs[order]) for order in permutations(places.strata))
    tested = corrected(windows.test(pairs), math.comb(len(places.names), 2), p_in_shuffles)

    recurring = [pair for pair in pairs if counts.tablets[pair] >= LEAST_TABLETS]
    inside = zip(recurring, inside_tablets(windows, recurring), strict=True)
    q_within = {pair: figures.q for pair, figures in inside}
    in_both_halves = _in_both_halves(windows, recurring)
    commonest_sequence = _commonest_sequences(sequences)

    def sequence_on_most_tablets(pair: SignPair, seen: int) -> str | None:
        sequence = commonest_sequence.get(pair)
        return sequence.id if sequence and sequence.tested.seen * 2 > seen else None

    return [
        CoOccurrence(
            *pair,
            entries=counts.entries[pair],
            tablets=counts.tablets[pair],
            npmi=counts.npmi(pair),
            example=counts.examples[pair],
            tested=figures,
            q_within=q_within.get(pair) or 1.0,
            in_both_halves=pair in in_both_halves,
            sequence=sequence_on_most_tablets(pair, figures.seen),
        )
        for pair, figures in zip(pairs, tested, strict=True)
    ]


def _in_both_halves(windows: Windows, pairs: list[SignPair]) -> set[SignPair]:
    """Those with a p under 0.05 in each of two fixed halves of the tablets."""
    is_first = np.array([coin(tablet.id) for tablet in windows.places.tablets], bool)
    in_first = windows.where(is_first[windows.tablet]).test(pairs)
    in_second = windows.where(~is_first[windows.tablet]).test(pairs)
    return {
        pair
        for pair, first, second in zip(pairs, in_first, in_second, strict=True)
        if max(first.p, second.p) < SIGNIFICANT
    }


def _commonest_sequences(sequences: Sequence[SignSequence]) -> dict[SignPair, SignSequence]:
    """For two signs, of those that have both and beat chance. A fragment gives way to its whole."""
    wholes = [sequence for sequence in sequences if sequence.tested.is_found]
    wholes = [sequence for sequence in wholes if not sequence.part_of]
    wholes.sort(key=lambda sequence: (sequence.tested.seen, len(sequence.signs), sequence.signs))
    return {
        pair: sequence
        for sequence in wholes
        for pair in combinations(sorted(set(sequence.signs)), 2)
    }


def communities(pairs: Sequence[CoOccurrence], seed: int) -> dict[str, int]:
    """Louvain communities of the signs that attract on two tablets or more, the largest first."""
    attracting = (pair for pair in pairs if pair.tablets > 1 and pair.npmi > 0)
    links = [(pair.first, pair.second, pair.npmi) for pair in attracting]
    [groups] = louvain.partitions(links, [seed])
    return {sign: rank for rank, group in enumerate(louvain.by_size(groups), 1) for sign in group}
