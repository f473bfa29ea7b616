"""A tablet from top to bottom: its faces, lines, losses and remarks, and the ties beside them."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from kb.analysis.names import citing, ids
from kb.corpus.corpus import Corpus
from kb.views.tablet import EntryView, TabletView
from kb.views.ties import Tie
from loaders.records import Tablet


class Lane(NamedTuple):
    """A tie, as it passes one row."""

    tie: Tie
    member: bool
    first: bool
    last: bool


class Band(NamedTuple):
    """One row of a tablet."""

    kind: str  # face, line, loss or remark
    text: str  # of a line, its body as any note corrects it
    entry: EntryView | None = None
    place: str = ""
    lanes: Sequence[Lane | None] = ()  # the outermost first

    @property
    def ties(self) -> list[Tie]:
        """Those that end here."""
        return [lane.tie for lane in reversed(self.lanes) if lane and lane.last]


def layout(corpus: Corpus, tablet: TabletView, ties: Sequence[Tie] = ()) -> list[Band]:
    rows = list(_rows(corpus.as_noted(tablet.id), tablet))
    lanes = _lanes(ties, {row.entry.id: index for index, row in enumerate(rows) if row.entry})[::-1]
    return [
        row._replace(lanes=[lane.get(index) for lane in lanes]) for index, row in enumerate(rows)
    ]


def _rows(parsed: Tablet, tablet: TabletView) -> Iterator[Band]:
    entries = {entry.id: entry for entry in tablet.entries}
    placed = {
        aside.number: ((aside.surface, aside.column), Band(aside.kind, aside.text))
        for aside in parsed.asides
    }
    for its_entry, place in zip(parsed.entries, citing.places(parsed), strict=True):
        if entry := entries.get(its_entry.id):
            line = Band("line", its_entry.body, entry, place)
            number = int(its_entry.id.partition(":")[2])
            placed[number] = (its_entry.surface, its_entry.column), line
    in_columns = {surface for (surface, column), _ in placed.values() if column > 1}
    has_begun = False
    for (surface, column), group in groupby(map(placed.__getitem__, sorted(placed)), itemgetter(0)):
        on_face = [row for _, row in group]
        # Remarks above the first face are about the whole tablet.
        while not has_begun and on_face and on_face[0].kind == "remark":
            yield on_face.pop(0)
        if on_face:
            has_begun = True
            name = surface.capitalize()
            yield Band("face", f"{name}, column {column}" if surface in in_columns else name)
            content = [row for row in on_face if row.kind != "place"]
            yield from content or [Band("remark", "nothing is transliterated here")]


def _lanes(ties: Sequence[Tie], row_of: dict[str, int]) -> list[dict[int, Lane]]:
    """Give each tie a lane that is free from its first line to its last; short ones go inside."""
    members = ([row_of[ids.entry_of(numeral)] for numeral in tie.numerals] for tie in ties)
    lanes: list[dict[int, Lane]] = []
    with_positions = zip(ties, members, strict=True)
    for tie, positions in sorted(with_positions, key=lambda pair: pair[1][-1] - pair[1][0]):
        span = range(positions[0], positions[-1] + 1)
        lane = next((lane for lane in lanes if lane.keys().isdisjoint(span)), None)
        if lane is None:
            lanes.append(lane := {})
        lane |= {
            index: Lane(tie, index in positions, index == positions[0], index == positions[-1])
            for index in span
        }
    return lanes
