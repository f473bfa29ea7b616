"""Signs in one entry, near each other, in order, in a row, on one tablet, or at its head."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from statistics import mean
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import heading_of, is_sure
from kb.analysis.chance.tails import Tested, at_least, by_chances
from kb.analysis.dossiers.contrast import Chosen, Contrast, Described
from kb.analysis.names import ids
from kb.analysis.signs.cooccurrence import CoOccurrence
from kb.analysis.signs.inside_tablets import inside_tablets
from kb.analysis.signs.patterns import Signs, String, strings_in
from kb.analysis.signs.places import Places
from kb.analysis.signs.windows import Windows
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
    windows = Windows.for_pairs(places.joined(claim.first, claim.second), claim.within)
    if claim.relation == "before":
        return _in_order(claim, windows)
    pair = tuple(sorted(map(str, claim[:2])))
    tally = _in_windows(windows, pair, "has company")
    verdict = with_search(tally.judged(claim), row.tested.q if row else None)
    if not claim.within:
        verdict = _with_doubtful(verdict, places.doubtful_with(claim.first, claim.second))
    verdict = replace(verdict, q_within=brief(row.q_within) if row else None)
    if verdict.verdict == "supported" or (row and row.q_within <= SIGNIFICANT):
        return with_remarks(verdict, _why(windows, pair, row), _as_a_sequence(row))
    if tally.tested.seen < tally.tested.expected:
        return with_remarks(verdict, _if_kept_apart(_inside_their_tablets(windows, pair)))
    return verdict


def judge_sequence(claim: SequenceClaim, places: Places, q: float | None) -> Verdict:
    named = claim.pattern.named
    windows = Windows.for_strings(places.joined(*named), len(named))
    verdict = _in_windows(windows, tuple(map(str, named)), "has room for it").judged(claim)
    written = [entry for entry in places.doubtful_with(*named) if _has_in_a_row(entry, named)]
    return _with_doubtful(with_search(verdict, q), written)


def judge_header(claim: HeaderClaim, places: Places) -> Verdict:
    """By chance, any of a tablet's signs is as likely to be the one that heads it."""
    witnesses, chances = list[Witness](), list[float]()
    for tablet in places.tablets_with(claim.signs):
        tokens = [(entry.id, sign) for entry in tablet.entries for sign in entry.signs]
        sure = [(entry, sign) for entry, sign in tokens if is_sure(sign)]
        claimed = [(entry, sign) for entry, sign in sure if claim.signs.include(sign.name)]
        heading = heading_of(tablet)
        witnesses += by_tablet((entry, (entry, sign) == heading) for entry, sign in claimed)
        chances.append(len(claimed) / len(sure) if heading in sure else 0.0)
    tally = Tally.of(witnesses, chances, f"with {claim.signs}", _INSIDE)
    return tally.judged(claim, "It keeps out of that place.")


def _in_windows(windows: Windows, string: String, what_tells: str) -> Tally:
    rarest, places = windows.around_the_rarest(string)
    [tested] = windows.test([string])
    return Tally(list(by_tablet(places)), tested, f"where {rarest} {what_tells}", _USUAL_PLACES)


def _has_in_a_row(entry: Entry, named: Sequence[Signs]) -> bool:
    strings = (string for string, _ in strings_in(entry.signs) if len(string) == len(named))
    return any(all(map(Signs.include, named, string)) for string in strings)


def _with_doubtful(verdict: Verdict, written: list[Entry]) -> Verdict:
    sure = set(verdict.supporting)
    doubtful = [entry.id for entry in written if entry.id not in sure]
    more = len({*map(ids.tablet_of, doubtful)}.difference(verdict.holds_on))
    said = (
        f"With restored or queried signs it is on {some(len(verdict.holds_on) + more, 'tablet')}."
    )
    return with_remarks(replace(verdict, doubtful_supporting=doubtful), said if more else "")


def _inside_their_tablets(windows: Windows, pair: String) -> Tested:
    places = windows.places
    having = (places.tablet[places.signs == places.numbers[name]] for name in pair)
    return inside_tablets(windows.where(np.isin(windows.tablet, np.intersect1d(*having))), [pair])[
        0
    ]


def _why(windows: Windows, pair: String, row: CoOccurrence | None) -> str:
    if row:
        name, figure = "q_within", row.q_within
    else:
        name, figure = "p", _inside_their_tablets(windows, pair).p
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
    tablets_with = {
        signs: frozenset(tablet.id for tablet in places.tablets_with(signs))
        for signs in (claim.first, claim.second)
    }
    rarer, other = sorted(tablets_with, key=lambda signs: (len(tablets_with[signs]), signs))
    trait = f"sign {other}"
    described = {
        tablet.id: Described.of(tablet, {trait: tablet.id in tablets_with[other]})
        for tablet in places.tablets
    }
    chosen = Chosen(Contrast(described), tablets_with[rarer], across_sites=False)
    return tally_of_mark(chosen, trait, f"with {rarer}").judged(claim, "The two keep apart.")


def tally_of_mark(chosen: Chosen, trait: str, where: str) -> Tally:
    places = chosen.witnesses(trait).items()
    tested, null = chosen.mark(trait).tested, "on other tablets of their site and length"
    return Tally(list(by_tablet(places)), tested, where, null, chosen.p_of_so_few(trait))


def _in_order(claim: SignPairClaim, windows: Windows) -> Verdict:
    witnesses, chances, where = [], [], "where the two meet"
    for meetings in _meetings_by_tablet(windows, str(claim.first), str(claim.second)):
        supporting = [meeting.entry for meeting in meetings if meeting.is_as_claimed]
        against = [meeting.entry for meeting in meetings if not meeting.is_as_claimed]
        # A tablet holds if most of its meetings do. One that is evenly split cannot tell.
        if len(supporting) != len(against):
            holds = len(supporting) > len(against)
            witnesses.append(
                Witness([*dict.fromkeys(supporting)], [*dict.fromkeys(against)], holds)
            )
            chances.append(_chance_of_a_majority([meeting.chance for meeting in meetings]))
    tally = Tally.of(witnesses, chances, where, "from their usual places")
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


class _Meeting(NamedTuple):
    entry: str
    is_as_claimed: bool
    chance: float  # of that order, in these two places


def _meetings_by_tablet(
    windows: Windows, first_name: str, second_name: str
) -> list[list[_Meeting]]:
    places = windows.places
    first, second = places.numbers[first_name], places.numbers[second_name]
    signs = places.signs[windows.tokens]
    tokens = windows.tokens[:, (signs[0] == first) & (signs[1] == second)]
    earlier, later = places.strata[np.sort(tokens, axis=0)]
    as_claimed = places.shares[first, earlier] * places.shares[second, later]
    turned = places.shares[second, earlier] * places.shares[first, later]
    chances = (as_claimed / (as_claimed + turned)).tolist()
    on_tablets = defaultdict(list)
    for (of_first, of_second), chance in zip(tokens.T.tolist(), chances, strict=True):
        meeting = _Meeting(places.entries[places.line[of_first]], of_first < of_second, chance)
        on_tablets[places.tablet[of_first]].append(meeting)
    return list(on_tablets.values())


def _chance_of_a_majority(chances: list[float]) -> float:
    """The greater of two, since a tablet's meetings may repeat one name or be independent."""
    majority = len(chances) // 2 + 1
    for_it = at_least(majority, chances)
    against_it = at_least(majority, [1 - chance for chance in chances])
    return max(mean(chances), for_it / (for_it + against_it))
