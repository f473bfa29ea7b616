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
                "left_entry": each.left and each.left.id,
                "left": each.left and each.left.body,
                "difference": each.difference,
                "right": each.right and each.right.body,
                "right_entry": each.right and each.right.id,
            }
            for each in self.lines
        ]


def comparison_view(reader: Reader, *names: str) -> Comparison:
    """The lines as the graph has them, so with their corrections and merges."""
    left, right = (tablet_view(reader, _tablet_id(reader, each)) for each in names)
    shown = {each.id: each for each in (*left.entries, *right.entries)}

    def line(entry: Entry | None) -> ComparedLine | None:
        if entry is None:
            return None
        own = shown.get(entry.id)
        citation, numerals = (own.citation, own.numerals) if own else (None, [])
        return ComparedLine(entry.id, citation, entry.body, entry.break_before, numerals)

    aligned = align(*(reader.corpus.as_noted(each.id).entries for each in (left, right)))
    lines = [Pair(each.difference, line(each.left), line(each.right)) for each in aligned]
    differences = dict(Counter(each.difference for each in lines))
    return Comparison(Named(left.id, left.name), Named(right.id, right.name), lines, differences)


def _tablet_id(reader: Reader, typed: str) -> str:
    found = ids.tablet_of(reader.identify(typed))
    if ids.label_of(found) != "Tablet":
        raise KbError(f"{typed[:40]} is not a tablet. Name two, such as P008294 and P008389.")
    return found
