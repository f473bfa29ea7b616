"""Signs in one entry, near each other, in order, in a row, on one tablet, or at its head."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import mean

import numpy as np

from kb.analysis.accounts.account import heading_of, is_sure
from kb.analysis.chance.tails import Tested, at_least, by_chances
from kb.analysis.dossiers.contrast import Chosen, Contrast, Described
from kb.analysis.names import ids
from kb.analysis.signs.cooccurrence import CoOccurrence
from kb.analysis.signs.inside_tablets import inside_tablets
from kb.analysis.signs.patterns import Signs
from kb.analysis.signs.places import Places
from kb.analysis.signs.rooms import Rooms
from kb.analysis.signs.strings import String, strings_in
from kb.common.thresholds import SIGNIFICANT
from kb.jobs.rows.rounding import brief
from kb.workbench.claims.language import HeaderClaim, SequenceClaim, SignPairClaim
from kb.workbench.claims.verdict import (
    Tally,
    Verdict,
    Witness,
    by_tablet,
    with_remarks,
    with_search,
)
from loaders.records import Entry
from loaders.wording import some

_USUAL_PLACES = "from the signs' usual places"
_INSIDE = "with each tablet's own signs dealt again"


def judge_sign_pair(claim: SignPairClaim, places: Places, row: CoOccurrence | None) -> Verdict:
    """`row` is the search's, if that covers the claim."""
    if claim.on_tablet:
        return _on_a_tablet(claim, places)
    rooms = Rooms.for_pairs(places.joined(claim.first, claim.second), claim.within)
    if claim.relation == "before":
        return _in_order(claim, rooms)
    pair = tuple(sorted(map(str, claim[:2])))
    tally = _in_rooms(rooms, pair, "has company")
    verdict = with_search(tally.judged(claim), row.tested.q if row else None)
    if not claim.within:
        verdict = _with_doubtful(verdict, places.doubtful_with(claim.first, claim.second))
    verdict = replace(verdict, q_within=brief(row.q_within) if row else None)
    if verdict.verdict == "supported" or (row and row.q_within <= SIGNIFICANT):
        return with_remarks(verdict, _why(rooms, pair, row), _as_a_sequence(row))
    if tally.tested.seen < tally.tested.expected:
        return with_remarks(verdict, _if_kept_apart(_inside_their_tablets(rooms, pair)))
    return verdict


def judge_sequence(claim: SequenceClaim, places: Places, q: float | None) -> Verdict:
    named = claim.pattern.named
    rooms = Rooms.for_strings(places.joined(*named), len(named))
    verdict = _in_rooms(rooms, tuple(map(str, named)), "has room for it").judged(claim)
    written = [each for each in places.doubtful_with(*named) if _has_in_a_row(each, named)]
    return _with_doubtful(with_search(verdict, q), written)


def judge_header(claim: HeaderClaim, places: Places) -> Verdict:
    """By chance, any of a tablet's signs is as likely to be the one that heads it."""
    witnesses, chances = list[Witness](), list[float]()
    for tablet in places.tablets_with(claim.signs):
        signs = [(e.id, sign) for e in tablet.entries for sign in e.signs if is_sure(sign)]
        own = [(entry, sign) for entry, sign in signs if claim.signs.include(sign.name)]
        head = heading_of(tablet)
        witnesses += by_tablet((entry, (entry, sign) == head) for entry, sign in own)
        chances.append(len(own) / len(signs) if head in signs else 0.0)
    tally = Tally.of(witnesses, chances, f"with {claim.signs}", _INSIDE)
    return tally.judged(claim, "It keeps out of that place.")


def _in_rooms(rooms: Rooms, string: String, has_room: str) -> Tally:
    rarest, places = rooms.around_the_rarest(string)
    [tested] = rooms.test([string])
    return Tally(list(by_tablet(places)), tested, f"where {rarest} {has_room}", _USUAL_PLACES)


def _has_in_a_row(entry: Entry, named: Sequence[Signs]) -> bool:
    strings = (string for string, _ in strings_in(entry.signs) if len(string) == len(named))
    return any(all(map(Signs.include, named, string)) for string in strings)


def _with_doubtful(verdict: Verdict, written: list[Entry]) -> Verdict:
    sure = set(verdict.supporting)
    doubtful = [each.id for each in written if each.id not in sure]
    more = len({*map(ids.tablet_of, doubtful)}.difference(verdict.holds_on))
    said = (
        f"With restored or queried signs it is on {some(len(verdict.holds_on) + more, 'tablet')}."
    )
    return with_remarks(replace(verdict, doubtful_supporting=doubtful), said if more else "")


def _inside_their_tablets(rooms: Rooms, pair: String) -> Tested:
    places = rooms.places
    having = (places.tablet[places.signs == places.numbers[name]] for name in pair)
    return inside_tablets(rooms.where(np.isin(rooms.tablet, np.intersect1d(*having))), [pair])[0]


def _why(rooms: Rooms, pair: String, row: CoOccurrence | None) -> str:
    name, figure = (
        ("q_within", row.q_within) if row else ("p", _inside_their_tablets(rooms, pair).p)
    )
    quoted = f"({name} = {figure:.2g})"
    if figure <= SIGNIFICANT:
        return f"They belong together in the line: {_INSIDE} they would meet less often {quoted}."
    return (
        f"They may only belong to the same kind of tablet: {_INSIDE} they could meet as often "
        f"{quoted}."
    )


def _as_a_sequence(row: CoOccurrence | None) -> str:
    return f"Most of its tablets have the sequence {row.sequence}." if row and row.sequence else ""


def _if_kept_apart(inside: Tested) -> str:
    """Signs come in bunches, so only tablets that have both can show that they avoid each other."""
    tablets, seen, expected, *_ = inside
    apart = by_chances(tablets - seen, [1 - expected / tablets for _ in range(tablets)])
    said = (
        f"They even keep apart: of {tablets:,} tablets that have both they meet on {seen:,}, and "
        f"{_INSIDE} they would on {expected:,.1f} (p = {apart.p:.2g})."
    )
    return said if apart.beats_chance else ""


def _on_a_tablet(claim: SignPairClaim, places: Places) -> Verdict:
    """The commoner sign is tested as a mark of the rarer's tablets."""
    own = {signs: frozenset(t.id for t in places.tablets_with(signs)) for signs in claim[:2]}
    rarer, other = sorted(own, key=lambda signs: (len(own[signs]), signs))
    trait = f"sign {other}"
    contrast = Contrast(
        {t.id: Described.of(t, {trait: t.id in own[other]}) for t in places.tablets}
    )
    tally = tally_of_mark(Chosen(contrast, own[rarer], across_sites=False), trait, f"with {rarer}")
    return tally.judged(claim, "The two keep apart.")


def tally_of_mark(chosen: Chosen, trait: str, where: str) -> Tally:
    places = chosen.witnesses(trait).items()
    tested, null = chosen.mark(trait).tested, "on other tablets of their site and length"
    return Tally(list(by_tablet(places)), tested, where, null, chosen.p_of_so_few(trait))


def _in_order(claim: SignPairClaim, rooms: Rooms) -> Verdict:
    found = list(_orders(rooms, str(claim.first), str(claim.second)))
    witnesses, where = [each for each, _ in found], "where the two meet"
    tally = Tally.of(witnesses, [chance for _, chance in found], where, "from their usual places")
    even = Tally.at_even_odds(witnesses, where, "with no order preferred")
    if tally.tested.beats_chance and tally.tested.seen > tally.failing:
        return tally.verdict(claim, "supported")
    if even.falls_short:
        return even.judged(claim, "The other order is the usual one.")
    remark = ""
    if even.tested.beats_chance:
        remark = "The order is usual, but no news: it follows from where each sign stands anyway."
    elif tally.tested.beats_chance:
        remark = "That is more than their places would give, but not most of the tablets."
    return with_remarks(tally.verdict(claim, "undecided"), remark)


def _orders(rooms: Rooms, *names: str) -> Iterator[tuple[Witness, float]]:
    """A tablet holds if most of its meetings do. One that is evenly split cannot tell."""
    places = rooms.places
    first, second = (places.numbers[name] for name in names)
    is_met = (places.signs[rooms.cards[0]] == first) & (places.signs[rooms.cards[1]] == second)
    meetings = rooms.cards[:, is_met]
    early, late = places.piles[np.sort(meetings, axis=0)]
    as_claimed = places.shares[first, early] * places.shares[second, late]
    turned = places.shares[second, early] * places.shares[first, late]
    on_tablets = defaultdict(list)
    for (a, b), chance in zip(meetings.T.tolist(), as_claimed / (as_claimed + turned), strict=True):
        on_tablets[places.tablet[a]].append((places.entries[places.line[a]], a < b, float(chance)))
    for found in on_tablets.values():
        supporting, against = ([e for e, own, _ in found if own == way] for way in (True, False))
        if len(supporting) != len(against):
            chances = [chance for *_, chance in found]
            # The greater of two: its meetings may repeat one name, or be independent.
            most, fewest = (
                at_least(len(found) // 2 + 1, each) for each in (chances, [1 - c for c in chances])
            )
            holds = len(supporting) > len(against)
            witness = Witness([*dict.fromkeys(supporting)], [*dict.fromkeys(against)], holds)
            yield witness, max(mean(chances), most / (most + fewest))
