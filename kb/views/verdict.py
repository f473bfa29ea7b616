"""A verdict as it is shown: a headline, one figure, a chart, and the lines under their tablets."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from kb.analysis.names import citing, ids
from kb.corpus.corpus import Corpus
from kb.queries.record import Record
from kb.workbench.claims.verdict import Verdict, headline, opening

FAVOURING = ("For", "Doubtful examples")
_COMPARED = {"like": "Likeness", "spell": "Strings that match a word", "larger": "Median amount"}
_MEANINGS = {
    "p": "It does not allow for other claims that you have tried.",
    "q": "It allows for all else that our own search tries.",
    "": "",
}
_A_FIGURE = re.compile(r" \([pq]\w* = [^)]+\)")


class Bars(NamedTuple):
    """What was found, above what it is set against."""

    title: str
    what: str
    figures: list[tuple[str, float]]
    most: int | None = None


class Place(NamedTuple):
    id: str
    supports: bool
    partners: Sequence[str]  # what a ratio or rate sets it against


class Group(NamedTuple):
    title: str
    tablets: dict[str, list[Place]]

    def examples(self, most: int) -> list[Place]:
        """One place from each of its first tablets, that says what the tablet does."""
        is_for = self.title in FAVOURING
        own = (each for each in self.tablets.values() if each)
        return [min(each, key=lambda p: p.supports != is_for) for each in islice(own, most)]


class SpeltString(Record, frozen=True):
    sequence: str
    spelt: str
    word: str
    tablets: int
    sure_tablets: int
    example: str


class SavedClaim(Record, frozen=True):
    """With its verdict when it was saved, now, and on the tablets that were loaded since."""

    claim: str
    was: str
    verdict: str
    changed: bool
    figure: str
    p: float | None
    q: float | None
    search_q: float | None
    new_tablets: int
    verdict_on_new: str | None
    p_on_new: float | None
    q_on_new: float | None
    remark: str
    id: str


class VerdictView(NamedTuple):
    headline: str
    finding: str
    opening: str  # those two, with the figure
    figure: str  # the one to quote, if it has any
    meaning: str  # of that figure
    remarks: list[str]
    chart: Bars | None
    groups: list[Group]
    matches: list[SpeltString]

    @property
    def plain_remarks(self) -> list[str]:
        """For a page, which has their own figures folded away."""
        return [_A_FIGURE.sub("", each) for each in self.remarks]


class CitedLine(NamedTuple):
    citation: str
    body: str
    atf: str
    correction: str | None


def verdict_view(verdict: Verdict) -> VerdictView:
    return VerdictView(
        headline(verdict),
        f"{verdict.finding[0].upper()}{verdict.finding[1:]}.",
        opening(verdict),
        verdict.figure,
        _MEANINGS[verdict.figure[:1]],
        verdict.remarks,
        _chart(verdict),
        _groups(verdict),
        SpeltString.from_rows(verdict.matches),
    )


def cited_lines(corpus: Corpus, places: Sequence[Place]) -> dict[str, CitedLine]:
    """By place and partner. A test reads the lines as their editors give them, and so does this."""
    wanted = [each for place in places for each in (place.id, *place.partners)]
    lines = {
        entry.id: CitedLine(
            f"{name} {place}", entry.body, entry.atf, corpus.corrections.get(entry.id)
        )
        for tablet in corpus.tablets_of(wanted).values()
        for name in [citing.short_name(tablet.id, tablet.designation)]
        for entry, place in zip(tablet.entries, citing.places(tablet), strict=True)
    }
    return {each: lines[ids.entry_of(each)] for each in wanted if ids.entry_of(each) in lines}


def _chart(found: Verdict) -> Bars | None:
    if found.compared:
        what = next(title for word, title in _COMPARED.items() if word in found.claim.split())
        return Bars(f"{what}, for “{found.claim}”", what, list(found.compared.items()))
    if found.expected is None:
        return None
    figures = [("Found", found.supporting_tablets), ("By chance", round(found.expected, 1))]
    title = f"Tablets that support “{found.claim}”"
    return Bars(title, f"Of the {found.tablets} that can tell", figures, found.tablets)


def _groups(verdict: Verdict) -> list[Group]:
    """A tablet is for or against as a whole, though some of its lines may say otherwise."""

    def by_tablet(supporting: list[str], against: list[str]) -> dict[str, list[Place]]:
        found = defaultdict(list)
        for places, supports in ((supporting, True), (against, False)):
            for each in places:
                place = Place(each, supports, verdict.partners.get(each, ()))
                found[ids.tablet_of(each)].append(place)
        return dict(sorted(found.items()))

    sure = by_tablet(verdict.supporting, verdict.against)
    counted = [
        Group(title, {key: sure.pop(key, []) for key in tablets})
        for title, tablets in (("For", verdict.holds_on), ("Against", verdict.fails_on))
        if tablets or verdict.tablets
    ]
    others = [
        Group("Doubtful counter-examples", by_tablet([], verdict.doubtful_against)),
        Group("Doubtful examples", by_tablet(verdict.doubtful_supporting, [])),
        Group("Outside that count", sure),
    ]
    return counted + [each for each in others if each.tablets]
