"""A digit, with its place in each system."""

from kb.numerals.readings import digit_name, exact
from kb.numerals.systems import SYSTEMS
from kb.queries.reader import Reader
from kb.views.numeral import View
from kb.views.tablet import node
from loaders.atf import names


def digit_id(text: str) -> str | None:
    """`N39B` from `n39b` or `2(N39B)`."""
    word = "".join(text.split())
    digit = names.digit(word) or names.digit(f"1({word})")
    return digit_name(digit) if digit else None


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
