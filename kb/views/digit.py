"""A digit, with its place in each system."""

from kb.analysis.numerals.readings import exact
from kb.analysis.numerals.systems import SYSTEMS
from kb.queries.nodes import node
from kb.queries.reader import Reader
from kb.queries.record import Record


class Worth(Record, frozen=True):
    system: str
    name: str
    value: str
    most: int | None  # times that it may be written


class DigitView(Record, frozen=True):
    id: str
    numerals: int
    tablets: int
    systems: list[Worth]


def digit_view(reader: Reader, digit: str) -> DigitView:
    found = node(reader, "Digit", digit)
    [counts] = reader.rows(
        "MATCH (:Digit {id: $id})<-[:HAS_DIGIT]-(n:Numeral) "
        "RETURN count(n) AS numerals, count(DISTINCT n.tablet) AS tablets",
        id=digit,
    )
    systems = [
        Worth(key, each.name, exact(rung.value), rung.max_count)
        for key, each in SYSTEMS.items()
        if (rung := each.digits.get(digit))
    ]
    return DigitView.from_row(found, **counts, systems=systems)
