"""`M377~e with M347`: signs in one entry, near each other, in order, or on one tablet."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from kb.notes.subjects import Signs
from kb.significance import at_least
from kb.thresholds import SIGNIFICANT
from kb.workbench.claims.language import SignPairClaim
from kb.workbench.claims.verdict import Outcome, Tally, Verdict, Witness
from loaders.records import Entry, Tablet


def judge_sign_pair(claim: SignPairClaim, tablets: Sequence[Tablet]) -> Verdict:
    if claim.relation == "before":
        return _in_order(claim, tablets)
    tally, turned = (
        _meetings(a, b, claim, tablets)
        for a, b in ((claim.first, claim.second), (claim.second, claim.first))
    )
    # The weaker of the two ways round, so that the order of the words does not matter.
    p = max(tally.p, turned.p)
    apart = max(at_least(t.failing, (1 - w.chance for w in t.witnesses)) for t in (tally, turned))
    outcome: Outcome = "undecided"
    if tally.beats_chance(p):
        outcome = "supported"
    elif apart < SIGNIFICANT:
        outcome = "contradicted"
    more = "The two meet less often than chance would have it." if outcome == "contradicted" else ""
    return tally.verdict(claim, outcome, f"where {claim.first} has company", more, p)


def _near(entry: Entry, within: int | None) -> Iterator[tuple[str, str, bool]]:
    """Each sign with each other, and whether it comes first. Restored signs are no evidence."""
    read = [each for each in entry.signs if not each.restored]
    for a in read:
        for b in read:
            if a is not b and abs(a.position - b.position) <= (within or math.inf):
                yield a.name, b.name, a.position < b.position


def _companions(tablet: Tablet, claim: SignPairClaim) -> dict[str, dict[str, set[str]]]:
    """By sign and place, the signs that stand with it."""
    found: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    if claim.on_tablet:
        signs = {s.name for entry in tablet.entries for s in entry.signs if not s.restored}
        return {sign: {tablet.id: signs} for sign in signs if len(signs) > 1}
    for entry in tablet.entries:
        for sign, other, _ in _near(entry, claim.within):
            found[sign][entry.id].add(other)
    return found


def _meetings(own: Signs, wanted: Signs, claim: SignPairClaim, tablets: Sequence[Tablet]) -> Tally:
    """By chance, a sign meets `wanted` as often as any sign does that has as much company."""
    names = {sign.name for each in tablets for entry in each.entries for sign in entry.signs}
    owns, wants = ({name for name in names if signs.include(name)} for signs in (own, wanted))
    met, tried, found = Counter[int](), Counter[int](), []
    for tablet in tablets:
        places: dict[str, set[str]] = defaultdict(set)
        for sign, by_place in _companions(tablet, claim).items():
            if sign not in wants:
                companions = set().union(*by_place.values())
                tried[_size(companions)] += 1
                met[_size(companions)] += not wants.isdisjoint(companions)
            for place, companions in by_place.items() if sign in owns else ():
                places[place] |= companions
        if places:
            supporting = [place for place, each in places.items() if not wants.isdisjoint(each)]
            against = [place for place in places if place not in supporting]
            found.append((supporting, against, _size(set().union(*places.values()))))
    return Tally(
        [Witness(s, a, bool(s), (met[size] + 0.5) / (tried[size] + 1)) for s, a, size in found]
    )


def _size(companions: set[str]) -> int:
    return round(2 * math.log2(len(companions)))


def _in_order(claim: SignPairClaim, tablets: Sequence[Tablet]) -> Verdict:
    witnesses = []
    for tablet in tablets:
        places: dict[bool, dict[str, None]] = {True: {}, False: {}}
        for entry in tablet.entries:
            for a, b, is_first in _near(entry, claim.within):
                if claim.first.include(a) and claim.second.include(b):
                    places[is_first][entry.id] = None
        supporting, against = list(places[True]), list(places[False])
        if supporting or against:
            witnesses.append(Witness(supporting, against, len(supporting) > len(against), 0.5))
    tally = Tally(witnesses)
    outcome: Outcome = "undecided"
    if tally.beats_chance():
        outcome = "supported"
    elif tally.fails_more_than(0.5):
        outcome = "contradicted"
    return tally.verdict(claim, outcome, "where the two meet")
