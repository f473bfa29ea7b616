"""Real, ambiguous numerals whose measure or system the rest of their tablet shows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from kb.accounts.account import Account, Amount
from kb.accounts.ceilings import ceiling_of
from kb.accounts.sums import find_sums
from kb.numerals.systems import SYSTEM_IDS, VOLUME


def oversize(accounts: Sequence[Account]) -> Iterator[str]:
    """Those too large as volumes, under totals that are all plain and certain volumes."""
    for account in accounts:
        totals = (each for each in account.amounts if each.entry.surface == "reverse")
        is_clear = all(each.is_comparable and each.possible == (VOLUME,) for each in totals)
        if is_clear and (ceiling := ceiling_of(account)) and ceiling.holds:
            yield from (each.id for each in ceiling.oversize)


def witnessed(accounts: Sequence[Account]) -> dict[str, str]:
    """Those that every system reads, with the system of their object's numerals or their sum."""
    shown: list[tuple[Sequence[Amount], set[str]]] = []
    for account in accounts:
        by_object = defaultdict(list)
        for amount in account.amounts:
            if amount.numeral.counts and amount.in_account:
                by_object[amount.numeral.counts].append(amount)
        for mates in by_object.values():
            shown.append((mates, {each.possible[0] for each in mates if len(each.units) == 1}))
    shown += ((each.members, set(each.systems)) for each in find_sums(accounts) if each.accepted)
    return {
        amount.id: min(systems)
        for amounts, systems in shown
        if len(systems) == 1
        for amount in amounts
        if amount.possible == SYSTEM_IDS
    }
