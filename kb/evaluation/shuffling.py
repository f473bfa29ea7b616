"""A corpus with its structure destroyed, to count what the methods find by chance."""

import random
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from kb.analysis.accounts.account import Account, Amount, account_of, has_amount
from kb.analysis.accounts.additions import totals_of
from kb.analysis.accounts.like_totals import LIKE, size_of
from kb.analysis.accounts.total_lines import total_lines
from kb.analysis.chance.exchange import deals, numbered
from kb.analysis.numerals.readings import Digits
from kb.analysis.signs.places import place_of, stratum_of
from loaders.records import Entry, Tablet

_T = TypeVar("_T")


def shuffle_numerals(accounts: Sequence[Account], seed: int) -> list[Account]:
    """Deal the notations out again among tablets of one site and length, totals to totals."""

    def pile_of(account: Account, amount: Amount) -> Hashable:
        return stratum_of(account.tablet), amount.entry.role, amount.numeral.damage

    written = [(pile_of(each, amount), amount) for each in accounts for amount in each.amounts]
    notations = _shuffled([(pile, amount.numeral.digits) for pile, amount in written], seed)
    dealt = {amount.id: next(notations) for _, amount in written}
    return [_dealt(account, dealt) for account in accounts]


def shuffle_signs(tablets: Sequence[Tablet], seed: int, keeps_places: bool = True) -> list[Tablet]:
    """Deal the signs out again among tablets of one site and length, each to a like place."""
    lines = ((stratum_of(tablet), entry) for tablet in tablets for entry in tablet.entries)
    cards = [((own, keeps_places and place_of(s, e)), s) for own, e in lines for s in e.signs]
    signs = _shuffled(cards, seed)

    def deal(entry: Entry) -> Entry:
        dealt = (next(signs)._replace(position=each.position) for each in entry.signs)
        return replace(entry, signs=tuple(dealt))

    return [replace(each, entries=tuple(map(deal, each.entries))) for each in tablets]


def _shuffled(cards: Sequence[tuple[Hashable, _T]], seed: int) -> Iterator[_T]:
    """What takes the place of each card, from its own pile."""
    [order] = deals(numbered(pile for pile, _ in cards), rounds=1, seed=1 + seed)
    return (cards[each][1] for each in order)


def swap_totals(accounts: Sequence[Account], seed: int) -> list[Account]:
    """Give each possible total the notation of one of like size from another tablet."""
    totals = [total for account in accounts for total in totals_of(account)]
    piles = defaultdict(list)
    for total in sorted(totals, key=lambda each: size_of(each.amount)):
        piles[total.is_in_place].append(total.amount)
    chooser, dealt = random.Random(seed), {}
    for pile in piles.values():
        sizes = list(map(size_of, pile))
        for amount, size in zip(pile, sizes, strict=True):
            alike = pile[bisect_left(sizes, size / LIKE) : bisect_right(sizes, size * LIKE)]
            others = [each for each in alike if each.tablet != amount.tablet]
            others = others or [each for each in pile if each.tablet != amount.tablet] or [amount]
            dealt[amount.id] = _with_modifier(chooser.choice(others).numeral.digits, amount)
    return [_dealt(each, dealt) for each in accounts]


def _with_modifier(digits: Digits, amount: Amount) -> Digits:
    return tuple(each._replace(modifier=amount.numeral.modifier) for each in digits)


def _dealt(account: Account, digits: Mapping[str, Digits]) -> Account:
    def deal(entry: Entry) -> Entry:
        numerals = (
            replace(each, digits=digits.get(each.id, each.digits)) for each in entry.numerals
        )
        return replace(entry, numerals=tuple(numerals))

    entries = tuple(map(deal, account.tablet.entries))
    return account_of(replace(account.tablet, entries=entries))


def shuffle_lines(tablet: Tablet, seed: int) -> Tablet:
    """Put its entries in another order, without their labels. Losses and totals stay in place."""
    totals = total_lines(tablet)
    moving = [e for e in tablet.entries if e.role == "entry" and has_amount(e) and e not in totals]
    dealt = random.Random(f"{seed} {tablet.id}").sample(moving, len(moving))
    moved = {
        old.id: replace(
            new, label="", surface=old.surface, column=old.column, break_before=old.break_before
        )
        for old, new in zip(moving, dealt, strict=True)
    }
    return replace(tablet, entries=tuple(moved.get(each.id, each) for each in tablet.entries))
