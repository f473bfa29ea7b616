"""A digit: what it is worth in each system, and the sums that bear that out."""

from collections.abc import Sequence

from kb.analysis.names import ids
from kb.analysis.numerals.readings import exact
from kb.analysis.numerals.steps import STEPS, DigitStep
from kb.analysis.numerals.systems import ABOUT_DIGITS, SYSTEMS
from kb.graph.tables import Row
from kb.queries.nodes import node, properties
from kb.queries.reader import Reader
from kb.queries.record import Record
from loaders.wording import some

ABOUT_STEPS = (
    "A step is witnessed by an accepted sum that would not close with any other. Those sums were "
    "found with our table, so test a step by its claim to hear its rivals too."
)


class Worth(Record, frozen=True):
    system: str
    name: str
    value: str
    most: int | None  # times that it may be written


class WitnessedStep(Record, frozen=True):
    claim: str
    witnessed_by: str  # `untested`, or by how many tablets
    tablets: list[str]
    sums: list[str]

    @property
    def first_sums(self) -> dict[str, str]:
        """By tablet."""
        return _first_on_each_tablet(self.sums)


class DigitView(Record, frozen=True):
    id: str
    numerals: int
    tablets: int
    systems: list[Worth]
    steps: list[WitnessedStep]
    remark: str | None


def digit_view(reader: Reader, digit: str, numerals: Sequence[str] | None = None) -> DigitView:
    """`numerals` are those that have it, if they are known already."""
    stored = node(reader, "Digit", digit)
    numerals = numerals_with(reader, digit) if numerals is None else numerals
    counts = {"numerals": len(numerals), "tablets": len(set(map(ids.tablet_of, numerals)))}
    systems = [
        Worth(key, system.name, exact(rung.value), rung.max_count)
        for key, system in SYSTEMS.items()
        if (rung := system.digits.get(digit))
    ]
    digits = {row["id"]: row for row in properties(reader, "MATCH (n:Digit) RETURN n")}
    steps = [_witnessed(step, digits[step.digit]) for step in STEPS if _bears_on(step, digit)]
    remark = ABOUT_DIGITS.get(digit)
    return DigitView.from_row(stored, **counts, systems=systems, steps=steps, remark=remark)


def numerals_with(reader: Reader, digit: str) -> list[str]:
    """In the order of their tablets and lines."""
    cypher = "MATCH (:Digit {id: $id})<-[:HAS_DIGIT]-(n:Numeral) RETURN collect(n.id) AS numerals"
    [row] = reader.rows(cypher, id=digit)
    return sorted(row["numerals"], key=_place)


def _place(numeral: str) -> tuple[str, int, str]:
    tablet, line, _ = numeral.split(":", 2)
    return tablet, int(line), numeral


def _bears_on(step: DigitStep, digit: str) -> bool:
    """Those from N01 to the digit. N01 itself has the steps beside it."""
    rung = SYSTEMS[step.system].digits.get(digit)
    if rung is None:
        return False
    return digit in (step.digit, step.below) if rung.value == 1 else step.gives_value_to(digit)


def _witnessed(step: DigitStep, digit: Row) -> WitnessedStep:
    sums = digit.get(f"witnesses_{step.system}", [])
    tablets = list(_first_on_each_tablet(sums))
    by = some(len(tablets), "tablet") if tablets else "untested"
    return WitnessedStep(str(step), by, tablets, sums)


def _first_on_each_tablet(sums: Sequence[str]) -> dict[str, str]:
    by_tablet: dict[str, str] = {}
    for sum_id in sums:
        by_tablet.setdefault(ids.tablet_of(sum_id), sum_id)
    return by_tablet
