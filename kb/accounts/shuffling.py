"""A corpus with its structure destroyed, to count what the methods find by chance."""

import random
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from kb.accounts.account import Account, account_of
from loaders.records import Entry, Numeral, Tablet


def shuffle_numerals(accounts: Sequence[Account], seed: int) -> list[Account]:
    """Deal the notations out again among all tablets: totals to totals, entries to entries."""
    notations = defaultdict(list)
    for account in accounts:
        for amount in account.amounts:
            notations[amount.entry.role, amount.numeral.damage].append(amount.numeral.digits)
    shuffler = random.Random(seed)
    for pile in notations.values():
        shuffler.shuffle(pile)

    def deal(entry: Entry, numeral: Numeral) -> Numeral:
        return replace(numeral, digits=notations[entry.role, numeral.damage].pop())

    def redeal(tablet: Tablet) -> Tablet:
        entries = (
            replace(entry, numerals=tuple(deal(entry, numeral) for numeral in entry.numerals))
            for entry in tablet.entries
        )
        return replace(tablet, entries=tuple(entries))

    return [account_of(redeal(account.tablet)) for account in accounts]


def shuffle_signs(tablets: Sequence[Tablet], seed: int) -> list[Tablet]:
    """Deal the signs out again among all entries, each of which keeps its length."""
    pile = [sign for tablet in tablets for entry in tablet.entries for sign in entry.signs]
    random.Random(seed).shuffle(pile)

    def deal(entry: Entry) -> Entry:
        dealt = (pile.pop()._replace(position=each.position) for each in entry.signs)
        return replace(entry, signs=tuple(dealt))

    return [replace(tablet, entries=tuple(map(deal, tablet.entries))) for tablet in tablets]
