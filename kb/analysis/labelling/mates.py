"""Which numerals must share a system? Those of one object on one tablet, which we call *mates*.

Here a fraction makes the first M700 a volume. So the second is one too, and M720 stays open:

>>> from kb.analysis.examples import account
>>> mates = mates_of([account("M700 , 1(N39B)", "M720 , 2(N01)", "M700 , 2(N01)")])
>>> mates.set_of.tolist()
[0, 1, 0]
>>> left_by_mates(mates)
{2: ('C',)}
"""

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

    def any_in_set(self, of_amounts: Flags) -> Flags:
        of_sets: Flags = self.members @ of_amounts > 0
        return of_sets


def mates_of(accounts: Sequence[Account]) -> Mates:
    amounts = amounts_of(accounts)
    sizes = [len(account.amounts) for account in accounts]
    tablet_of_amount = np.repeat(np.arange(len(accounts)), sizes)

    number_of_set: dict[tuple[int, str], int] = {}
    sets = []
    for tablet, amount in zip(tablet_of_amount.tolist(), amounts, strict=True):
        sign = amount.numeral.counts if amount.in_account else None
        sets.append(number_of_set.setdefault((tablet, sign or amount.id), len(number_of_set)))
    set_of = np.array(sets, np.intp)
    _, first = np.unique(set_of, return_index=True)

    row_of = {amount.id: row for row, amount in enumerate(amounts)}
    return Mates(
        amounts=amounts,
        row_of=row_of,
        possible=possible_systems(amounts),
        set_of=set_of,
        first=first,
        tablet_of=tablet_of_amount[first],
        members=members(set_of, len(first)),
        on_tablet=members(tablet_of_amount[first], len(accounts)),
        is_usable=np.array([amount.in_account and bool(amount.units) for amount in amounts], bool),
        continues=_continued(accounts, row_of),
    )


def _continued(accounts: Sequence[Account], row_of: dict[str, int]) -> Indices:
    """Within an unbroken stretch, the nearest line above that has an object or a sure measure."""
    continues = np.full(len(row_of), -1, np.intp)
    stretches = (stretch for account in accounts for stretch in account.stretches())
    for stretch in stretches:
        above = None
        for amount in stretch:
            if above and not amount.numeral.counts and amount.entry.role == above.entry.role:
                continues[row_of[amount.id]] = row_of[above.id]
            if amount.numeral.counts or amount.measure:
                above = amount
    return continues


def left_by_mates(mates: Mates) -> dict[int, tuple[str, ...]]:
    """By row, the systems that an object's numerals share, where those are fewer than its own."""
    rules_out = ~mates.possible & mates.is_usable[:, None]
    shared = ~mates.any_in_set(rules_out)[mates.set_of]
    are_fewer = shared.any(axis=1) & (shared != mates.possible).any(axis=1)
    rows = np.flatnonzero(are_fewer & mates.is_usable)
    return {row: tuple(compress(SYSTEM_IDS, shared[row])) for row in rows.tolist()}
