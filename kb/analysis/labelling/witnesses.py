"""The certain evidence behind a feature or a sign: what digits alone show, and on which tablets."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kb.analysis.accounts.account import Account, amounts_of
from kb.analysis.labelling.design import Design, members, span
from kb.analysis.numerals.systems import COUNTING

CLASSES = ("volume", "count", *COUNTING)
_MOST_WITNESSES = 3


class Evidence(NamedTuple):
    tablets: int  # on which some numeral has the feature
    volume_tablets: int  # those on which one is certainly a volume
    certain: dict[str, int]  # by class, how many numerals
    witnesses: dict[str, list[str]]  # by class, the tablets that show it most clearly


def evidence_of(
    as_written: Sequence[Account], design: Design, features: Collection[str]
) -> dict[str, Evidence]:
    amounts = amounts_of(as_written)
    columns = [column for column, name in enumerate(design.names) if name in features]
    on_tablet = members(design.tablet_of, len(as_written))
    of_numerals, of_tablets = design.by_numeral[:, columns], design.by_tablet[:, columns]

    in_account = np.array([each.in_account for each in amounts], float)
    # As in a test of a claim, a sign that the editor restores or queries shows nothing.
    is_sure = [each.is_surely_read and each.has_sure_object for each in amounts]
    shown = [
        (amount.measure, amount.possible) if sure else (None, ())
        for amount, sure in zip(amounts, is_sure, strict=True)
    ]

    def tally(flags: Iterable[bool]) -> sparse.csr_array:
        """Features by tablets: how many flagged numerals have the feature there."""
        flagged = np.array([*flags], float) * in_account
        counts = (
            on_tablet @ (of_numerals * flagged[:, None])
            + of_tablets * (on_tablet @ flagged)[:, None]
        )
        return sparse.csr_array(counts.T)

    found = {
        key: tally(key == measure or (key,) == systems for measure, systems in shown)
        for key in CLASSES
    }
    # A tablet is a witness to a measure only if it shows more of that than of the other.
    lead = found["volume"] - found["count"]
    clearest = found | {"volume": lead, "count": -lead}
    totals = {key: each.sum(axis=1).astype(int).tolist() for key, each in found.items()}
    tablets, volume_tablets = (
        (each > 0).sum(axis=1).tolist() for each in (tally(True for _ in amounts), found["volume"])
    )
    return {
        design.names[column]: Evidence(
            tablets[row],
            volume_tablets[row],
            {key: totals[key][row] for key in CLASSES},
            {
                key: [as_written[each].id for each in _largest(clearest[key], row)]
                for key in CLASSES
            },
        )
        for row, column in enumerate(columns)
    }


def _largest(matrix: sparse.csr_array, row: int) -> list[int]:
    place = span(matrix, row)
    cells = zip((-matrix.data[place]).tolist(), matrix.indices[place].tolist(), strict=True)
    return [column for value, column in sorted(cells)[:_MOST_WITNESSES] if value < 0]
