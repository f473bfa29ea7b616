"""A concordance or a tablet for a command or a program, perhaps spelt in sound values."""

from pathlib import Path
from typing import NamedTuple

from kb.analysis.signs.patterns import Pattern, parse_pattern
from kb.analysis.signs.sound_values import HYPOTHESIS, ValueSet
from kb.common.errors import KbError
from kb.graph.tables import Row
from kb.queries.reader import Reader
from kb.queries.record import Record
from kb.queries.selecting import select
from kb.views import concordance
from kb.views.tablet import tablet_view
from kb.workbench.values import find_values


class Concordance(NamedTuple):
    pattern: Pattern
    lines: list[concordance.FoundLine]
    tallies: list[concordance.Tally]
    values: ValueSet | None

    def as_rows(self) -> list[Row]:
        return concordance.as_rows(self.pattern, self.lines, self.values)


class SpeltLine(Record, frozen=True):
    entry: str
    citation: str | None
    text: str
    spelt_as_hypothesis: str
    notation: str
    amount: str | None


def look_up(
    reader: Reader,
    signs: str,
    order: str,
    within: str | None,
    values: str | Path | None,
    encoding: str | None,
) -> Concordance:
    pattern = parse_pattern(signs)
    if order not in concordance.ORDERS:
        raise KbError(f"'{order}' is not an order. Use one of {', '.join(concordance.ORDERS)}.")
    chosen = None if values is None else hypothesis(reader, values, encoding)
    tablets = None if within is None else select(reader, within).tablets
    wanted = concordance.LineFilter(order=order, tablets=tablets)
    found = concordance.found(reader, pattern, wanted)
    for named in () if found.lines else pattern.named:
        if not concordance.forms_of(reader, named):
            reader.remarks.add(f"{named} is not written in this store.")
    return Concordance(pattern, found.lines, found.tallies, chosen)


def spelt_tablet(reader: Reader, tablet_id: str, values: ValueSet) -> list[SpeltLine]:
    lines = []
    for entry in tablet_view(reader, tablet_id).entries:
        spelt = values.spell_text(entry.text)
        notation = " ".join(numeral.notation for numeral in entry.numerals)
        lines.append(SpeltLine(entry.id, entry.citation, entry.text, spelt, notation, entry.amount))
    return lines


def hypothesis(reader: Reader, given: str | Path | None, encoding: str | None) -> ValueSet:
    values = find_values(reader, given, encoding)
    reader.remarks.add(HYPOTHESIS.format(values.name))
    return values
