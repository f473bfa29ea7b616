"""`M377~e with M347`: signs in one entry, near each other, in order, or on one tablet."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from statistics import mean

import numpy as np
from numpy.typing import NDArray

from kb.significance import at_least
from kb.signs.meetings import Meetings, Neighbours
from kb.signs.places import Places
from kb.workbench.claims.language import SignPairClaim
from kb.workbench.claims.verdict import Among, Tally, Verdict, Witness, with_remarks

_GREATEST_SCALE = 1e6  # for a sign that is on every tablet that could have it


def judge_sign_pair(claim: SignPairClaim, places: Places, among: Among) -> Verdict:
    first, second = (sorted(filter(each.include, places.names)) for each in claim[:2])
    if claim.relation == "before":
        witnesses = list(_orders(places, first, second, claim.within))
        tally = Tally(witnesses, "where the two meet", "from their usual places")
        return _in_order(claim, tally.among(among))
    tally = (_on_a_tablet if claim.on_tablet else _in_an_entry)(claim, places, first, second)
    tally = tally.among(among)
    if tally.beats_chance:
        return tally.verdict(claim, "supported")
    if tally.falls_short:
        return with_remarks(tally.verdict(claim, "contradicted"), "The two keep apart.")
    return tally.verdict(claim, "undecided")


def _in_an_entry(
    claim: SignPairClaim, places: Places, first: list[str], second: list[str]
) -> Tally:
    meetings = Meetings.of(*(Neighbours(places, each, claim.within) for each in (first, second)))
    chance, witnesses = meetings.chance, []
    for tablet, entries in meetings.rarer.by_tablet.items():
        met = meetings.entries_on(tablet)
        witnesses.append(Witness(met, [e for e in entries if e not in met], bool(met), chance))
    rarer = claim.first if meetings.rarer.names == first else claim.second
    return Tally(witnesses, f"where {rarer} has company", "from the signs' usual places")


def _on_a_tablet(
    claim: SignPairClaim, places: Places, first: list[str], second: list[str]
) -> Tally:
    def tablets_with(names: list[str]) -> set[str]:
        return {line.tablet for line in places.lines_with(names)}

    (name, rarer), (_, other) = sorted(
        ((claim.first, first), (claim.second, second)),
        key=lambda each: (len(tablets_with(each[1])), each[1]),
    )
    having, witnesses = tablets_with(other), []
    chances = _chances_of_having(places, other, len(having))
    for tablet in sorted(tablets_with(rarer)):
        supporting, against = ([tablet], []) if tablet in having else ([], [tablet])
        witnesses.append(Witness(supporting, against, tablet in having, chances[tablet]))
    return Tally(witnesses, f"with {name}", "on tablets of their site and length")


def _chances_of_having(places: Places, names: list[str], having: int) -> dict[str, float]:
    """By tablet. Signs come in bunches, so the chances are scaled to add up to `having`."""
    from scipy.optimize import brentq  # slow to import, and no other claim needs it

    shares = places.shares(names)
    expected = np.array([shares[slots].sum() for slots in places.slots_on.values()])

    def chances(scale: float) -> NDArray[np.float64]:
        return np.asarray(-np.expm1(-scale * expected), float)

    scale = _GREATEST_SCALE
    if having and chances(scale).sum() > having:
        scale = brentq(lambda each: chances(each).sum() - having, 0, scale)
    return dict(zip(places.slots_on, chances(scale).tolist(), strict=True))


def _in_order(claim: SignPairClaim, tally: Tally) -> Verdict:
    even = tally.at_even_odds("with no order preferred")
    if tally.beats_chance and tally.holding > tally.failing:
        return tally.verdict(claim, "supported")
    if even.falls_short:
        return with_remarks(
            even.verdict(claim, "contradicted"), "The other order is the usual one."
        )
    remark = ""
    if even.beats_chance:
        remark = "The order is usual, but no news: it follows from where each sign stands anyway."
    elif tally.beats_chance:
        remark = "That is more than their places would give, but not most of the tablets."
    return with_remarks(tally.verdict(claim, "undecided"), remark)


def _orders(
    places: Places, first: list[str], second: list[str], within: int | None
) -> Iterator[Witness]:
    """A tablet holds if most of its meetings do. One that is evenly split cannot tell."""
    of_first, of_second = places.shares(first), places.shares(second)
    by_tablet: dict[str, list[tuple[str, bool, float]]] = defaultdict(list)
    for tablet, entry, signs in places.lines_with(first):
        for early, late in combinations(signs, 2):
            holds = early.name in first and late.name in second
            is_met = holds or (early.name in second and late.name in first)
            if is_met and late.position - early.position <= (within or math.inf):
                as_claimed = of_first[early.slot] * of_second[late.slot]
                turned = of_second[early.slot] * of_first[late.slot]
                by_tablet[tablet].append((entry, holds, float(as_claimed / (as_claimed + turned))))
    for found in by_tablet.values():
        supporting, against = (
            [e for e, holds, _ in found if holds == way] for way in (True, False)
        )
        if len(supporting) != len(against):
            chances = [chance for *_, chance in found]
            # The greater of two: its meetings may repeat one name, or be independent.
            most, fewest = (
                at_least(len(found) // 2 + 1, each) for each in (chances, [1 - c for c in chances])
            )
            yield Witness(
                list(dict.fromkeys(supporting)),
                list(dict.fromkeys(against)),
                len(supporting) > len(against),
                max(mean(chances), most / (most + fewest)),
            )
