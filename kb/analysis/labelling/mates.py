"""One object on one tablet has one system, so its numerals, called mates, are labelled as one."""

from collections.abc import Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kb.analysis.accounts.account import Account, Amount, amounts_of
from kb.analysis.labelling.design import Flags, Indices, members, possible_systems
from kb.analysis.numerals.systems import SYSTEM_IDS


class Mates(NamedTuple):
    """Each set of mates. A numeral with no readable object, or on an edge, is a set by itself."""

    amounts: list[Amount]
    row_of: dict[str, int]  # by numeral
    possible: Flags  # amounts by systems
    set_of: Indices  # for each amount
    first: Indices  # for each set of mates, the row of its first amount
    tablet_of: Indices  # for each set of mates
    members: sparse.csr_array  # sets by amounts
    on_tablet: sparse.csr_array  # tablets by sets
    is_usable: Flags  # for each amount: whether it is readable and part of the account
    continues: Indices  # for each amount with no object, the row of the one before it; else -1


def mates_of(accounts: Sequence[Account]) -> Mates:
    amounts = amounts_of(accounts)
    tablets = np.repeat(np.arange(len(accounts)), [len(each.amounts) for each in accounts])
    keys: dict[object, int] = {}
    set_of = np.array(
        [
            keys.setdefault(
                (tablet, (each.in_account and each.numeral.counts) or each.id), len(keys)
            )
            for tablet, each in zip(tablets.tolist(), amounts, strict=True)
        ],
        np.intp,
    )
    first = np.unique(set_of, return_index=True)[1]
    row_of = {each.id: row for row, each in enumerate(amounts)}
    return Mates(
        amounts,
        row_of,
        possible_systems(amounts),
        set_of,
        first,
        tablets[first],
        members(set_of, len(keys)),
        members(tablets[first], len(accounts)),
        np.array([each.in_account and bool(each.units) for each in amounts], bool),
        _continued(accounts, row_of),
    )


def _continued(accounts: Sequence[Account], row_of: dict[str, int]) -> Indices:
    """Within an unbroken stretch, the nearest line above that has an object or a sure measure."""
    continues = np.full(len(row_of), -1, np.intp)
    for stretch in (stretch for account in accounts for stretch in account.stretches()):
        above = None
        for amount in stretch:
            if above and not amount.numeral.counts and amount.entry.role == above.entry.role:
                continues[row_of[amount.id]] = row_of[above.id]
            if amount.numeral.counts or amount.measure:
                above = amount
    return continues


def left_by_mates(mates: Mates) -> dict[int, tuple[str, ...]]:
    """By row, the systems that an object's numerals share, where those are fewer than its own."""
    possible = mates.possible
    shared = (mates.members @ (~possible & mates.is_usable[:, None]) == 0)[mates.set_of]
    rows = np.flatnonzero(shared.any(axis=1) & (shared != possible).any(axis=1) & mates.is_usable)
    return {row: tuple(compress(SYSTEM_IDS, shared[row])) for row in rows.tolist()}
