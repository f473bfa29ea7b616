"""The lines that have a sign or a digit, and the filters that pick some of them."""

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from kb.numerals.readings import parse_notation, read
from kb.numerals.systems import shared_measure
from kb.queries.reader import Reader
from kb.thresholds import DECIDED
from kb.views.numeral import NOTED, View

SHOWN = {
    "all": "Every line",
    "counted": "With an amount of it",
    "certain": "System certain",
    "inferred": "System inferred",
    "noted": "System noted or assumed",
    "undecided": "Value undecided",
    "volumes": "A volume by its digits",
    "counts": "A count by its digits",
    "arithmetic-volumes": "A volume by arithmetic",
    "arithmetic-counts": "A count by arithmetic",
    "in-accounts": "With an amount of it, not on an edge",
}
ORDERS = {
    "place": "Tablet and line",
    "before": "The signs before",
    "after": "The signs after",
    "value": "Value",
}

_COLUMNS = (
    "e.id AS entry, e.citation AS citation, e.text AS text, e.sequence AS sequence, "
    "n.id AS numeral, n.object AS object, n.role AS role, n.notation AS notation, "
    "n.damage AS damage, n.exact AS value, n.value AS number, n.measure AS measure, "
    f"n.system AS system, n.confidence AS confidence, n.value_confidence >= {DECIDED} AS decided, "
    "n.value_confidence AS value_confidence, n.modifier AS modifier, n.restored AS restored, "
    "n.uncertain AS uncertain, "
    "n.alternatives AS alternatives, n.basis AS basis ORDER BY e.tablet, e.position, numeral"
)


class LineFilter(NamedTuple):
    show: str = "all"  # a key of SHOWN
    system: str = ""  # or `none`
    beside: str = ""  # another sign in the line
    order: str = "place"  # a key of ORDERS


def lines_of_sign(reader: Reader, sign: str, wanted: LineFilter) -> list[View]:
    """A row for each line, or for each of the sign's own amounts if a line has several."""
    found = reader.rows(
        "MATCH (:Sign {id: $id})<-[:HAS_SIGN]-(e:Entry) WITH DISTINCT e "
        f"OPTIONAL MATCH (e)-[:HAS_NUMERAL]->(n:Numeral) RETURN {_COLUMNS}",
        id=sign,
    )
    rows = []
    for _, group in groupby(found, lambda row: row["entry"]):
        of_line = list(group)
        rows += [row for row in of_line if row["object"] == sign] or of_line[:1]
    if wanted.show != "all" or wanted.system:
        is_shown = _test(reader, sign, wanted.show)
        rows = [row for row in rows if row["object"] == sign and is_shown(row)]
    rows = [
        row
        for row in rows
        if wanted.system in ("", row["system"] or "none")
        and wanted.beside in ("", *row["sequence"].split())
    ]
    return _ordered(rows, sign, wanted.order)


def _test(reader: Reader, sign: str, show: str) -> Callable[[View], bool]:
    if show.startswith("arithmetic"):
        numerals = _settled(reader, sign, show)
        return lambda row: row["numeral"] in numerals
    tests: dict[str, Callable[[View], bool]] = {
        "certain": _is_certain,
        "inferred": lambda row: (
            bool(row["system"]) and not (_is_certain(row) or row["basis"] in NOTED)
        ),
        "noted": lambda row: row["basis"] in NOTED,
        "undecided": lambda row: bool(row["alternatives"]) and row["role"] != "edge",
        "volumes": lambda row: _measure_by_digits(row) == "volume",
        "counts": lambda row: _measure_by_digits(row) == "count",
        "in-accounts": lambda row: row["role"] != "edge",
    }
    return tests.get(show, lambda row: True)


def _is_certain(row: View) -> bool:
    return row["basis"] == "notation" and not (row["restored"] or row["uncertain"])


def _settled(reader: Reader, sign: str, show: str) -> set[str]:
    cypher = f"MATCH (s:Sign {{id: $id}}) UNWIND s._{show.replace('-', '_')} AS id RETURN id"
    return {row["id"] for row in reader.rows(cypher, id=sign)}


def _measure_by_digits(row: View) -> str | None:
    if row["role"] == "edge" or row["restored"] or row["uncertain"]:
        return None
    return shared_measure(read(parse_notation(row["notation"]).digits).possible)


def _ordered(rows: list[View], sign: str, order: str) -> list[View]:
    def context(row: View) -> list[str]:
        backwards: list[str] = row["sequence"].split()[::-1]
        at = backwards.index(sign)
        return backwards[at + 1 :] if order == "before" else backwards[:at][::-1]

    if order == "value":
        return sorted(
            rows, key=lambda r: (not r["decided"], r["measure"] or "", -(r["number"] or 0))
        )
    return rows if order == "place" else sorted(rows, key=lambda r: (not context(r), context(r)))


def lines_of_digit(reader: Reader, digit: str, rows: slice) -> list[View]:
    return reader.rows(
        "MATCH (:Digit {id: $id})<-[:HAS_DIGIT]-(n:Numeral)<-[:HAS_NUMERAL]-(e:Entry) "
        "WITH e, n ORDER BY e.tablet, e.position, n.id SKIP $start LIMIT $size "
        f"RETURN {_COLUMNS}",
        id=digit,
        start=rows.start,
        size=rows.stop - rows.start,
    )
