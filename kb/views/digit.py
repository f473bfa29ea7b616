"""A digit, with its place in each system."""

from kb.numerals.readings import exact
from kb.numerals.systems import SYSTEMS
from kb.queries.reader import Reader
from kb.views.numeral import View
from kb.views.tablet import node


def digit_view(reader: Reader, digit: str) -> View:
    found = node(reader, "Digit", digit)
    [counts] = reader.rows(
        "MATCH (:Digit {id: $id})<-[:HAS_DIGIT]-(n:Numeral) "
        "RETURN count(n) AS numerals, count(DISTINCT n.tablet) AS tablets",
        id=digit,
    )
    systems = [
        {"system": key, "name": each.name, "value": exact(rung.value), "most": rung.max_count}
        for key, each in SYSTEMS.items()
        if (rung := each.digits.get(digit))
    ]
    return found | counts | {"systems": systems}
