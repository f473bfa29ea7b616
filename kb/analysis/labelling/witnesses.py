"""What do digits alone show of a feature or a sign, and on which tablets?

A reason cites such places, so that a scholar can check it without trusting the model:

>>> from kb.analysis.examples import accounts
>>> from kb.analysis.labelling.joint import joint_design
>>> corpus = accounts([["M700 , 1(N39B)"], ["M700 , 2(N01)"], ["M700 , 1(N24)", "M700 , 1(N39B)"]])
>>> evidence = evidence_of(corpus, joint_design(corpus), {"OBJECT=M700"})["OBJECT=M700"]
>>> evidence.tablets, evidence.certain["volume"], evidence.witnesses["volume"]
(3, 3, ['X000003', 'X000001'])
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kb.analysis.accounts.account import Account, Amount, amounts_of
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
    in_account = np.array([amount.in_account for amount in amounts], float)

    def tally(flags: list[bool]) -> sparse.csr_array:
        """Features by tablets: how many flagged numerals have the feature there."""
        flagged = np.array(flags, float) * in_account
        in_lines = on_tablet @ (of_numerals * flagged[:, None])
        tablet_wide = of_tablets * (on_tablet @ flagged)[:, None]
        return sparse.csr_array((in_lines + tablet_wide).T)

    shown = list(map(_classes_shown, amounts))
    certain = {name: tally([name in classes for classes in shown]) for name in CLASSES}
    # A tablet is a witness to a measure only if it shows more of that than of the other.
    lead_of_volumes = certain["volume"] - certain["count"]
    clearness = certain | {"volume": lead_of_volumes, "count": -lead_of_volumes}
    numerals = {name: certain[name].sum(axis=1).astype(int).tolist() for name in CLASSES}
    tablets = (tally([True] * len(amounts)) > 0).sum(axis=1).tolist()
    volume_tablets = (certain["volume"] > 0).sum(axis=1).tolist()

    def witnesses(name: str, row: int) -> list[str]:
        return [as_written[tablet].id for tablet in _largest(clearness[name], row)]

    return {
        design.names[column]: Evidence(
            tablets[row],
            volume_tablets[row],
            certain={name: numerals[name][row] for name in CLASSES},
            witnesses={name: witnesses(name, row) for name in CLASSES},
        )
        for row, column in enumerate(columns)
    }


def _classes_shown(amount: Amount) -> tuple[str | None, ...]:
    """As in a test of a claim, a sign that the editor restores or queries shows nothing."""
    if not (amount.is_surely_read and amount.has_sure_object):
        return ()
    return (amount.measure, *amount.possible) if len(amount.possible) == 1 else (amount.measure,)


def _largest(matrix: sparse.csr_array, row: int) -> list[int]:
    """The columns of the row's largest positive cells."""
    place = span(matrix, row)
    cells = zip((-matrix.data[place]).tolist(), matrix.indices[place].tolist(), strict=True)
    return [column for negated, column in sorted(cells)[:_MOST_WITNESSES] if negated < 0]
