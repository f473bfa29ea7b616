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
        with_places = (places for places in self.tablets.values() if places)
        return [
            min(places, key=lambda p: p.supports != is_for) for places in islice(with_places, most)
        ]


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
        return [_A_FIGURE.sub("", remark) for remark in self.remarks]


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
    wanted = [cited for place in places for cited in (place.id, *place.partners)]
    lines = {}
    for tablet in corpus.tablets_of(wanted).values():
        name = citing.short_name(tablet.id, tablet.designation)
        for entry, place in zip(tablet.entries, citing.places(tablet), strict=True):
            correction = corpus.corrections.get(entry.id)
            lines[entry.id] = CitedLine(f"{name} {place}", entry.body, entry.atf, correction)
    return {cited: lines[ids.entry_of(cited)] for cited in wanted if ids.entry_of(cited) in lines}


def _chart(verdict: Verdict) -> Bars | None:
    if verdict.compared:
        what = next(title for word, title in _COMPARED.items() if word in verdict.claim.split())
        return Bars(f"{what}, for “{verdict.claim}”", what, list(verdict.compared.items()))
    if verdict.expected is None:
        return None
    figures = [("Found", verdict.supporting_tablets), ("By chance", round(verdict.expected, 1))]
    title = f"Tablets that support “{verdict.claim}”"
    return Bars(title, f"Of the {verdict.tablets} that can tell", figures, verdict.tablets)


def _groups(verdict: Verdict) -> list[Group]:
    """A tablet is for or against as a whole, though some of its lines may say otherwise."""

    def by_tablet(supporting: list[str], against: list[str]) -> dict[str, list[Place]]:
        places_on = defaultdict(list)
        for places, supports in ((supporting, True), (against, False)):
            for one in places:
                place = Place(one, supports, verdict.partners.get(one, ()))
                places_on[ids.tablet_of(one)].append(place)
        return dict(sorted(places_on.items()))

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
    return counted + [group for group in others if group.tablets]
