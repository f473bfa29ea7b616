"""Two tablets with their lines aligned."""

from collections import Counter

from kb.analysis.dossiers.alignment import Difference, align
from kb.analysis.names import ids
from kb.common.errors import KbError
from kb.graph.tables import Row
from kb.queries.reader import Reader
from kb.queries.record import Record
from kb.views.numeral import NumeralView
from kb.views.tablet import tablet_view
from loaders.records import Entry


class Named(Record, frozen=True):
    id: str
    name: str


class ComparedLine(Record, frozen=True):
    id: str
    citation: str | None
    body: str
    break_before: str
    numerals: list[NumeralView]


class Pair(Record, frozen=True):
    difference: Difference
    left: ComparedLine | None
    right: ComparedLine | None


class Comparison(Record, frozen=True):
    left: Named
    right: Named
    lines: list[Pair]
    differences: dict[Difference, int]

    def as_rows(self) -> list[Row]:
        return [
            {
                "left_entry": line.left and line.left.id,
                "left": line.left and line.left.body,
                "difference": line.difference,
                "right": line.right and line.right.body,
                "right_entry": line.right and line.right.id,
            }
            for line in self.lines
        ]


def comparison_view(reader: Reader, *names: str) -> Comparison:
    """The lines as the graph has them, so with their corrections and merges."""
    left, right = (tablet_view(reader, _tablet_id(reader, name)) for name in names)
    shown = {entry.id: entry for entry in (*left.entries, *right.entries)}

    def line(entry: Entry | None) -> ComparedLine | None:
        if entry is None:
            return None
        view = shown.get(entry.id)
        citation, numerals = (view.citation, view.numerals) if view else (None, [])
        return ComparedLine(entry.id, citation, entry.body, entry.break_before, numerals)

    aligned = align(*(reader.corpus.as_noted(tablet.id).entries for tablet in (left, right)))
    lines = [Pair(pair.difference, line(pair.left), line(pair.right)) for pair in aligned]
    differences = dict(Counter(line.difference for line in lines))
    return Comparison(Named(left.id, left.name), Named(right.id, right.name), lines, differences)


def _tablet_id(reader: Reader, typed: str) -> str:
    tablet_id = ids.tablet_of(reader.identify(typed))
    if ids.label_of(tablet_id) != "Tablet":
        raise KbError(f"{typed[:40]} is not a tablet. Name two, such as P008294 and P008389.")
    return tablet_id
