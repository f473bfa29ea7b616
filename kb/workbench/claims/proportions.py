"""`M288 per M388 is 1/2` and `M288 per run is 1/2`, whether or not the search lists them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kb.accounts.account import Account, Amount
from kb.accounts.pairing import whole_runs
from kb.accounts.rates import count_of
from kb.accounts.ratios import AmountPair, ChanceRatios, near_pairs
from kb.accounts.runs import share_of_its_size
from kb.notes.subjects import Signs
from kb.numerals.systems import VOLUME
from kb.workbench.claims.language import Proportion
from kb.workbench.claims.verdict import Outcome, Tally, Verdict, Witness


class _Place(NamedTuple):
    tablet: str
    amounts: tuple[Amount, ...]  # the first names the place
    holds: bool
    chance: float


class CorpusPairs:
    """All near amounts of two objects in a corpus."""

    def __init__(self, accounts: Sequence[Account]) -> None:
        self._pairs = [pair for account in accounts for _, pair in near_pairs(account)]
        self._by_chance = ChanceRatios(accounts, self._pairs)

    def places(self, of: Signs, per: Signs, value: Fraction) -> Iterator[_Place]:
        terms, chances = value.as_integer_ratio(), dict[tuple[str, str], float]()
        for pair in (*self._pairs, *map(AmountPair.turned, self._pairs)):
            a, b = objects = _objects(pair)
            if of.include(a) and per.include(b):
                if objects not in chances:
                    chances[objects] = self._by_chance.chance(a, b, terms)
                yield _Place(pair.tablet, pair.amounts, terms in pair.ratios(), chances[objects])


def judge_proportion(claim: Proportion, accounts: Sequence[Account], pairs: CorpusPairs) -> Verdict:
    if claim.per:
        places, where = pairs.places(claim.of, claim.per, claim.value), "with such a pair"
    else:
        places, where = _runs(claim, accounts), "where it follows a whole run of counts"
    found = list(places)
    tally = _tallied(found)
    outcome: Outcome = "undecided"
    if tally.beats_chance():
        outcome = "supported"
    elif tally.fails_more_than(0.5):
        outcome = "contradicted"
    is_rare = outcome == "supported" and tally.failing > tally.holding
    more = "It recurs, but is not the rule." if is_rare else ""
    partners = {each.amounts[0].id: [a.id for a in each.amounts[1:]] for each in found}
    return replace(tally.verdict(claim, outcome, where, more), partners=partners)


def _objects(pair: AmountPair) -> tuple[str, str]:
    return pair.of.numeral.counts or "", pair.per.numeral.counts or ""


def _runs(claim: Proportion, accounts: Sequence[Account]) -> Iterator[_Place]:
    runs = [
        (account.id, volume, run, sum(filter(None, counts)) * claim.value)
        for account in accounts
        for volume, run in whole_runs(account, claim.of.include)
        if volume.is_witness and VOLUME in volume.units
        if all(counts := [count_of(each) for each in run])
    ]
    volumes = np.sort([volume.units[VOLUME] for _, volume, _, _ in runs])
    chances = share_of_its_size(volumes, np.array([float(each[-1]) for each in runs]))
    for (tablet, volume, run, wanted), chance in zip(runs, chances.tolist(), strict=True):
        yield _Place(tablet, (volume, *run), volume.units[VOLUME] == wanted, chance)


def _tallied(places: Iterable[_Place]) -> Tally:
    """A tablet holds if half of its places do."""
    by_tablet = defaultdict(list)
    for place in places:
        by_tablet[place.tablet].append(place)
    witnesses = []
    for found in by_tablet.values():
        supporting, against = (
            [each.amounts[0].id for each in found if each.holds == holds] for holds in (True, False)
        )
        needed = math.ceil(len(found) / 2)
        # Markov's bound, which stands however much a tablet's places repeat each other.
        chance = min(1.0, sum(each.chance for each in found) / needed)
        witnesses.append(Witness(supporting, against, len(supporting) >= needed, chance))
    return Tally(witnesses)
