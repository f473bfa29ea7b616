"""`M288 per M388 is 1/2` and `M288 per run is 1/2`, whether or not the search lists them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from kb.accounts.account import Account, Amount
from kb.accounts.arithmetic import Arithmetic
from kb.accounts.pairing import whole_runs
from kb.accounts.rates import count_of
from kb.accounts.ratios import AmountPair, ChanceRatios, near_pairs
from kb.accounts.runs import share_of_its_size
from kb.numerals.systems import VOLUME
from kb.signs.patterns import Signs
from kb.thresholds import SIGNIFICANT
from kb.workbench.claims.doubts import is_doubtful, places_in_words
from kb.workbench.claims.language import Proportion
from kb.workbench.claims.verdict import (
    Among,
    Tally,
    Verdict,
    Witness,
    is_among,
    retested_in_words,
    with_remarks,
    with_search,
)

_MOSTLY_OTHERWISE = "It recurs, but most tablets have something else."
_QUOTE_P = "That search counts lines, and a tablet may repeat itself, so p is the safer figure."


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


def judge_proportion(
    claim: Proportion,
    accounts: Sequence[Account],
    pairs: CorpusPairs,
    arithmetic: Arithmetic,
    among: Among,
) -> Verdict:
    def places_at(value: Fraction) -> list[_Place]:
        of, per = claim.of, claim.per
        found = pairs.places(of, per, value) if per else _runs(of, value, accounts)
        return [each for each in found if is_among(each.tablet, among)]

    places, searched = places_at(claim.value), _searched(claim, arithmetic)
    tally, verdict = _against_chance(claim, places)
    if tally.beats_chance:
        verdict = with_remarks(
            verdict,
            _MOSTLY_OTHERWISE if tally.failing > tally.holding else "",
            _without_doubtful(claim, places),
        )
    rivals = (v for v, q in searched.items() if q <= SIGNIFICANT and not tally.beats_chance)
    for rival in rivals:
        both = zip(tally.witnesses, _witnesses(places_at(rival)), strict=True)
        telling = [own for own, other in both if own.holds != other.holds]
        duel = Tally(telling, f"that fit either it or {rival}").at_even_odds("were both as good,")
        if duel.falls_short:
            favoured = f"The evidence favours {rival}."
            verdict = with_remarks(duel.verdict(claim, "contradicted"), favoured)
            break
    partners = {each.amounts[0].id: [a.id for a in each.amounts[1:]] for each in places}
    q = searched.get(claim.value) if among is None else None
    verdict = with_search(replace(verdict, partners=partners), q)
    is_bolder = q is not None and q < verdict.p and verdict.verdict != "contradicted"
    return with_remarks(verdict, _QUOTE_P if is_bolder else "")


def _against_chance(claim: Proportion, places: Iterable[_Place]) -> tuple[Tally, Verdict]:
    where = "with such a pair" if claim.per else "where it follows a whole run of counts"
    tally = Tally(_witnesses(places), where)
    return tally, tally.verdict(claim, "supported" if tally.beats_chance else "undecided")


def _without_doubtful(claim: Proportion, places: Sequence[_Place]) -> str:
    """They do count, as in the lists of ratios and rates. This says how much rests on them."""
    doubtful = dict.fromkeys(a.id for each in places for a in each.amounts if is_doubtful(a))
    if not doubtful:
        return ""
    sure = (each for each in places if not any(a.id in doubtful for a in each.amounts))
    _, again = _against_chance(claim, sure)
    return (
        f"An editor doubts the reading in {places_in_words(list(doubtful))}. "
        f"On sure readings alone {retested_in_words(again)}."
    )


def _searched(claim: Proportion, arithmetic: Arithmetic) -> dict[Fraction, float]:
    """The q of each value that our search lists for these very signs, the best first."""
    of, per = str(claim.of), str(claim.per)
    if claim.per:
        found = [(r.q, r.value) for r in arithmetic.ratios if (r.of, r.per) == (of, per)]
        found += [(r.q, 1 / r.value) for r in arithmetic.ratios if (r.per, r.of) == (of, per)]
    else:
        found = [(r.q, r.value) for r in arithmetic.rates if (r.kind, r.sign) == ("run", of)]
    return {value: q for q, value in sorted(found)}


def _objects(pair: AmountPair) -> tuple[str, str]:
    return pair.of.numeral.counts or "", pair.per.numeral.counts or ""


def _runs(of: Signs, value: Fraction, accounts: Sequence[Account]) -> Iterator[_Place]:
    runs = [
        (account.id, volume, run, sum(filter(None, counts)) * value)
        for account in accounts
        for volume, run in whole_runs(account, of.include)
        if volume.is_witness and VOLUME in volume.units
        if all(counts := [count_of(each) for each in run])
    ]
    volumes = np.sort([volume.units[VOLUME] for _, volume, _, _ in runs])
    chances = share_of_its_size(volumes, np.array([float(each[-1]) for each in runs]))
    for (tablet, volume, run, wanted), chance in zip(runs, chances.tolist(), strict=True):
        yield _Place(tablet, (volume, *run), volume.units[VOLUME] == wanted, chance)


def _witnesses(places: Iterable[_Place]) -> list[Witness]:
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
    return witnesses
