"""The lines that have some signs or a digit, and the filters that pick some of them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from itertools import groupby
from typing import NamedTuple

from kb.analysis.names import ids
from kb.analysis.numerals.readings import parse_notation, read
from kb.analysis.numerals.systems import shared_measure
from kb.analysis.numerals.wording import NOTED, Printed
from kb.analysis.signs.patterns import Pattern, Signs
from kb.analysis.signs.sound_values import ValueSet
from kb.common.thresholds import DECIDED
from kb.graph.tables import Row
from kb.queries.lines import matching
from kb.queries.nodes import properties
from kb.queries.reader import Reader
from kb.queries.record import Record
from kb.views.lines import around, spaced
from kb.views.sign import SignUses
from loaders.records import AMOUNT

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

NOTHING = "(nothing)"  # at the start or the end of an entry

_COLUMNS = (
    "e.id AS entry, e.citation AS citation, e.text AS text, e.sequence AS sequence, "
    "n.id AS numeral, n.object AS object, n.role AS role, n.notation AS notation, "
    "n.damage AS damage, n.exact AS value, n.value AS number, n.measure AS measure, "
    f"n.system AS system, n.confidence AS confidence, n.value_confidence >= {DECIDED} AS decided, "
    "n.value_confidence AS value_confidence, n.modifier AS modifier, n.restored AS restored, "
    "n.uncertain AS uncertain, n.corrected AS corrected, n.alternatives AS alternatives, "
    "n.basis AS basis, e.amount AS amount, n.object_doubted AS object_doubted"
)


class FoundLine(Record, frozen=True):
    """One place in a line, with the numeral that goes with it if there is any."""

    entry: str
    citation: str | None
    text: str
    sequence: str
    numeral: str | None
    object: str | None
    role: str | None
    notation: str | None
    damage: str | None
    value: str | None
    number: float | None
    measure: str | None
    system: str | None
    confidence: float | None
    decided: bool | None
    value_confidence: float | None
    modifier: str | None
    restored: bool | None
    uncertain: bool | None
    corrected: bool | None
    alternatives: str | None
    basis: str | None
    amount: str | None
    object_doubted: bool | None
    start: int = 0  # where the pattern begins among the line's signs

    @property
    def exact(self) -> str | None:
        return self.value

    @property
    def is_surely_read(self) -> bool:
        return not (self.restored or self.uncertain or self.corrected or self.object_doubted)

    @property
    def is_certain(self) -> bool:
        return self.basis == "notation" and self.is_surely_read

    @property
    def printed(self) -> Printed:
        return Printed.of(self)


class Tally(Record, frozen=True):
    where: str
    sign: str
    tablets: int
    lines: int
    pattern: str | None  # which finds those lines


class LineFilter(NamedTuple):
    show: str = "all"  # a key of SHOWN
    system: str = ""  # or `none`
    beside: str = ""  # another sign in the line
    order: str = "place"  # a key of ORDERS
    tablets: Collection[str] | None = None  # if not all


class Found(NamedTuple):
    lines: list[FoundLine]
    tallies: list[Tally]
    entries: int
    tablets: int


def found(reader: Reader, pattern: Pattern, wanted: LineFilter) -> Found:
    lines = lines_with(reader, pattern, wanted)
    entries = {line.entry for line in lines}
    tablets = set(map(ids.tablet_of, entries))
    return Found(lines, tallies(pattern, lines), len(entries), len(tablets))


def lines_with(reader: Reader, pattern: Pattern, wanted: LineFilter) -> list[FoundLine]:
    """One for each place. A filter on numerals gives one for each numeral that passes it."""
    is_by_numeral = wanted.show != "all" or bool(wanted.system)
    ending = (
        "UNWIND starts AS start OPTIONAL MATCH (e)-[:HAS_NUMERAL]->(n:Numeral) "
        f"RETURN start, {_COLUMNS}"
    )
    places = sorted(FoundLine.from_rows(matching(reader, pattern, ending)), key=_place)
    is_shown = _filter_for(reader, str(pattern), wanted.show)
    rows: list[FoundLine] = []
    for _, group in groupby(places, lambda row: (row.entry, row.start)):
        of_place = list(group)
        of_object = [row for row in of_place if _is_its_object(pattern, row)]
        if is_by_numeral:
            rows += filter(is_shown, of_object)
        else:
            rows.append((of_object or of_place)[0])
    rows = [
        row
        for row in rows
        if wanted.system in ("", row.system or "none")
        and wanted.beside in ("", *row.sequence.split())
        and (wanted.tablets is None or ids.tablet_of(row.entry) in wanted.tablets)
    ]
    return _ordered(rows, len(pattern.slots), wanted.order)


def _is_its_object(pattern: Pattern, row: FoundLine) -> bool:
    """Whether the pattern's last sign stands just before the row's numeral."""
    last, after = pattern.slots[-1], row.sequence.split()[row.start + len(pattern.slots) :]
    ends_its_signs = not after or after[0] == AMOUNT
    return bool(last and last.include(row.object)) and ends_its_signs


def _place(row: FoundLine) -> tuple[str, int, int, str]:
    """The embedded engine takes longer to sort such wide rows than to find them."""
    tablet, _, line = row.entry.partition(":")
    return tablet, int(line), row.start, row.numeral or ""


def forms_of(reader: Reader, signs: Signs) -> list[SignUses]:
    """The written signs that it stands for, the commonest first."""
    match = {
        "": "MATCH (n:Sign {id: $name}) WHERE",
        "~*": "MATCH (:Sign {id: $name})<-[:VARIANT_OF*0..1]-(n:Sign {base: $name}) WHERE",
        "+*": "MATCH (n:Sign) WHERE n.id STARTS WITH $name + '+' AND",
    }[signs.wildcard]
    cypher = f"{match} n.count > 0 RETURN n ORDER BY n.count DESC, n.id"
    return SignUses.from_rows(properties(reader, cypher, name=signs.name))


def tallies(pattern: Pattern, rows: Sequence[FoundLine]) -> list[Tally]:
    """What stands before the pattern, in each of its wildcards, and after it."""
    size = len(pattern.slots)
    open_slots = [index for index, slot in enumerate(pattern.slots) if not slot or slot.wildcard]
    all_tallies = []
    for offset in (-1, *open_slots, size):
        lines = defaultdict(set)
        for row in rows:
            tokens, place = row.sequence.split(), row.start + offset
            token = tokens[place] if 0 <= place < len(tokens) else AMOUNT
            lines[NOTHING if token == AMOUNT else token].add(row.entry)
        where = {-1: "before", size: "after"}.get(offset, f"sign {offset + 1}")
        counts = []
        for sign, entries in lines.items():
            tablets = set(map(ids.tablet_of, entries))
            narrowed = _narrowed(pattern, offset, sign)
            counts.append(Tally(where, sign, len(tablets), len(entries), narrowed))
        all_tallies += sorted(counts, key=lambda tally: (-tally.tablets, -tally.lines, tally.sign))
    return all_tallies


def _narrowed(pattern: Pattern, offset: int, sign: str) -> str | None:
    if ids.label_of(sign) != "Sign":
        return None
    slots = dict(enumerate(pattern.slots)) | {offset: Signs(sign)}
    return str(Pattern(tuple(slots[index] for index in sorted(slots))))


def as_rows(pattern: Pattern, lines: Sequence[FoundLine], values: ValueSet | None) -> list[Row]:
    """For a file or a terminal: each line's signs as written, in three columns."""
    rows = []
    for line in lines:
        parts = around(line.text, line.start, len(pattern.slots))
        columns = dict(zip(("before", "match", "after"), map(spaced, parts), strict=True))
        if values:
            columns["spelt_as_hypothesis"] = values.spell_text(line.text)
        rows.append(
            {name: value for name, value in line.as_row().items() if name != "start"} | columns
        )
    return rows


def _filter_for(reader: Reader, sign: str, show: str) -> Callable[[FoundLine], bool]:
    if show.startswith("arithmetic"):
        numerals = _settled(reader, sign, show)
        return lambda row: row.numeral in numerals
    tests: dict[str, Callable[[FoundLine], bool]] = {
        "certain": lambda row: row.is_certain,
        "inferred": lambda row: bool(row.system) and not (row.is_certain or row.basis in NOTED),
        "noted": lambda row: row.basis in NOTED,
        "undecided": lambda row: bool(row.alternatives) and row.role != "edge",
        "volumes": lambda row: _measure_by_digits(row) == "volume",
        "counts": lambda row: _measure_by_digits(row) == "count",
        "in-accounts": lambda row: row.role != "edge",
    }
    return tests.get(show, lambda row: True)


def _settled(reader: Reader, sign: str, show: str) -> set[str]:
    cypher = f"MATCH (s:Sign {{id: $id}}) UNWIND s._{show.replace('-', '_')} AS id RETURN id"
    return {settled["id"] for settled in reader.rows(cypher, id=sign)}


def _measure_by_digits(row: FoundLine) -> str | None:
    if row.role == "edge" or not (row.notation and row.is_surely_read):
        return None
    return shared_measure(read(parse_notation(row.notation).digits).possible)


def _ordered(rows: list[FoundLine], size: int, order: str) -> list[FoundLine]:
    def context(row: FoundLine) -> list[str]:
        tokens = row.sequence.split()
        return tokens[: row.start][::-1] if order == "before" else tokens[row.start + size :]

    def largest_decided_first(row: FoundLine) -> tuple[bool, str, float]:
        return not row.decided, row.measure or "", -(row.number or 0)

    if order == "place":
        return rows
    if order == "value":
        return sorted(rows, key=largest_decided_first)
    return sorted(rows, key=lambda row: (not context(row), context(row)))


def lines_of_numerals(reader: Reader, numerals: Sequence[str]) -> dict[str | None, FoundLine]:
    cypher = "UNWIND $ids AS id MATCH (n:Numeral {id: id})<-[:HAS_NUMERAL]-(e:Entry) RETURN "
    rows = reader.rows(cypher + _COLUMNS, ids=sorted(set(numerals))) if numerals else []
    return {line.numeral: line for line in FoundLine.from_rows(rows)}
