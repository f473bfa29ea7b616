"""Numerals of known system, from the paper's experts or a user's own table."""

import logging
from collections.abc import Sequence
from pathlib import Path

from kb.accounts.account import Account, amounts_of
from kb.common.errors import KbError
from kb.names import ids
from kb.notes.subjects import parse_system
from kb.numerals.notation import impressions
from kb.numerals.readings import parse_notation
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

_log = logging.getLogger("kb")


def read_labels(
    path: Path, accounts: Sequence[Account], encoding: str | None = None
) -> dict[str, str]:
    """The labels that fit this corpus. The others are reported."""
    amounts = {amount.id: amount for amount in amounts_of(accounts)}
    labels: dict[str, str] = {}
    absent = []
    problems: list[Problem] = []
    rows = read_table(path, _LAYOUT, problems, encoding)
    for problem in problems if path != EXPERT_LABELS else ():
        _log.warning("%s", problem)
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
            _log.warning(
                "%s: left out, as %s reads %s here.", row.place, amount.id, amount.numeral.notation
            )
        elif system not in amount.units:
            _log.warning("%s: left out, as %s has no reading in %s.", row.place, amount.id, system)
        elif labels.setdefault(amount.id, system) != system:
            raise KbError(f"{row.place}: {amount.id} has two labels. Keep one.")
    if absent:
        _log.warning(
            "%d labelled numerals are not in this store, such as %s.", len(absent), absent[0]
        )
    return labels
