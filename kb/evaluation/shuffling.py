"""A corpus with its structure destroyed, to count what the methods find by chance."""

import random
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from kb.analysis.accounts.account import Account, Amount, account_of, amounts_of, has_amount
from kb.analysis.accounts.additions import totals_of
from kb.analysis.accounts.like_totals import LIKE, size_of
from kb.analysis.accounts.total_lines import total_lines
from kb.analysis.chance.arrays import numbered
from kb.analysis.chance.permutations import permutations
from kb.analysis.numerals.readings import Digits
from kb.analysis.signs.places import place_of, stratum_of
from loaders.records import Entry, SignUse, Tablet

_T = TypeVar("_T")


def shuffle_numerals(accounts: Sequence[Account], seed: int) -> list[Account]:
    """Shuffle the notations among tablets of one site and length, totals with totals."""
    strata, amounts = [], amounts_of(accounts)
    for account in accounts:
        tablets_alike = stratum_of(account.tablet)
        strata += [(tablets_alike, one.entry.role, one.numeral.damage) for one in account.amounts]
    notations = _shuffled([amount.numeral.digits for amount in amounts], strata, seed)
    digits = {amount.id: next(notations) for amount in amounts}
    return [_with_digits(account, digits) for account in accounts]


def shuffle_signs(tablets: Sequence[Tablet], seed: int, keeps_places: bool = True) -> list[Tablet]:
    """Shuffle the signs among tablets of one site and length, each to a like place."""
    strata, tokens = [], list[SignUse]()
    for tablet in tablets:
        tablets_alike = stratum_of(tablet)
        for entry in tablet.entries:
            tokens += entry.signs
            places = (place_of(sign, entry) if keeps_places else "" for sign in entry.signs)
            strata += [(tablets_alike, place) for place in places]
    shuffled = _shuffled(tokens, strata, seed)

    def with_other_signs(entry: Entry) -> Entry:
        signs = (next(shuffled)._replace(position=sign.position) for sign in entry.signs)
        return replace(entry, signs=tuple(signs))

    return [
        replace(tablet, entries=tuple(map(with_other_signs, tablet.entries))) for tablet in tablets
    ]


def _shuffled(items: Sequence[_T], strata: Sequence[Hashable], seed: int) -> Iterator[_T]:
    """What takes the place of each item, from its own stratum."""
    [order] = permutations(numbered(strata), rounds=1, seed=1 + seed)
    return (items[index] for index in order)


def swap_totals(accounts: Sequence[Account], seed: int) -> list[Account]:
    """Give each possible total the notation of one of like size from another tablet."""
    totals = [total for account in accounts for total in totals_of(account)]
    strata = defaultdict(list)
    for total in sorted(totals, key=lambda total: size_of(total.amount)):
        strata[total.is_in_place].append(total.amount)
    chooser, digits = random.Random(seed), {}
    for stratum in strata.values():
        sizes = list(map(size_of, stratum))
        for amount, size in zip(stratum, sizes, strict=True):
            alike = stratum[bisect_left(sizes, size / LIKE) : bisect_right(sizes, size * LIKE)]
            others = [other for other in alike if other.tablet != amount.tablet]
            others = (
                others or [other for other in stratum if other.tablet != amount.tablet] or [amount]
            )
            digits[amount.id] = _with_modifier(chooser.choice(others).numeral.digits, amount)
    return [_with_digits(account, digits) for account in accounts]


def _with_modifier(digits: Digits, amount: Amount) -> Digits:
    return tuple(digit._replace(modifier=amount.numeral.modifier) for digit in digits)


def _with_digits(account: Account, digits: Mapping[str, Digits]) -> Account:
    def rewritten(entry: Entry) -> Entry:
        numerals = (
            replace(numeral, digits=digits.get(numeral.id, numeral.digits))
            for numeral in entry.numerals
        )
        return replace(entry, numerals=tuple(numerals))

    entries = tuple(map(rewritten, account.tablet.entries))
    return account_of(replace(account.tablet, entries=entries))


def shuffle_lines(tablet: Tablet, seed: int) -> Tablet:
    """Put its entries in another order, without their labels. Losses and totals stay in place."""
    totals = total_lines(tablet)
    entries = (entry for entry in tablet.entries if entry.role == "entry" and has_amount(entry))
    moving = [entry for entry in entries if entry not in totals]
    shuffled = random.Random(f"{seed} {tablet.id}").sample(moving, len(moving))
    moved = {
        old.id: replace(
            new, label="", surface=old.surface, column=old.column, break_before=old.break_before
        )
        for old, new in zip(moving, shuffled, strict=True)
    }
    return replace(tablet, entries=tuple(moved.get(entry.id, entry) for entry in tablet.entries))
