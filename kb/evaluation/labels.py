"""Numerals of known system, from the paper's experts or a user's own table."""

from collections.abc import Sequence
from pathlib import Path

from kb.analysis.accounts.account import Account, amounts_of
from kb.analysis.names import ids
from kb.analysis.numerals.notation import impressions
from kb.analysis.numerals.readings import parse_notation
from kb.common.errors import KbError
from kb.common.remarks import Remarks
from kb.notes.subjects import parse_system
from loaders.records import Problem
from loaders.tables import Layout, read_table

# The labels of Born, Monroe, Kelley and Sarkar and their domain experts. Only ever scored against.
EXPERT_LABELS = Path(__file__).with_name("expert-labels.csv")
_LAYOUT = Layout(
    headings={
        "numeral": ("numeral", "target", "id"),
        "system": ("system", "label"),
        "notation": ("notation",),
    },
    required=("numeral", "system"),
    is_row=lambda cells: ids.label_of(ids.canonical(cells["numeral"])) == "Numeral",
)


def read_labels(
    path: Path, accounts: Sequence[Account], encoding: str | None, remarks: Remarks
) -> dict[str, str]:
    """The labels that fit this corpus. The others are reported."""
    amounts = {amount.id: amount for amount in amounts_of(accounts)}
    labels: dict[str, str] = {}
    absent = []
    problems: list[Problem] = []
    rows = read_table(path, _LAYOUT, problems, encoding)
    if path != EXPERT_LABELS:
        remarks.add(*map(str, problems))
    for row in rows:
        numeral_id, written = ids.canonical(row.cells["numeral"]), row.cells.get("notation")
        amount = amounts.get(numeral_id) or amounts.get(f"{numeral_id}:num")
        try:
            system = parse_system(row.cells["system"])
            digits = parse_notation(written).digits if written else None
        except KbError as error:
            raise KbError(f"{row.place}: {error}") from None
        if amount is None:
            absent.append(numeral_id)
        elif digits and impressions(digits) != impressions(amount.numeral.digits):
            remarks.add(
                f"{row.place}: left out, as {amount.id} reads {amount.numeral.notation} here."
            )
        elif system not in amount.units:
            remarks.add(f"{row.place}: left out, as {amount.id} has no reading in {system}.")
        elif labels.setdefault(amount.id, system) != system:
            raise KbError(f"{row.place}: {amount.id} has two labels. Keep one.")
    if absent:
        remarks.add(f"{len(absent)} labelled numerals are not in this store, such as {absent[0]}.")
    return labels
