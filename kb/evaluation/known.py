"""Real, ambiguous numerals whose measure or system the rest of their tablet shows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Amount
from kb.analysis.accounts.ceilings import ceiling_of
from kb.analysis.accounts.sums import find_sums
from kb.analysis.numerals.systems import SYSTEM_IDS, VOLUME

_PLAINEST = ("full", "object", "implicit")


def oversize(accounts: Sequence[Account]) -> Iterator[str]:
    """Those too large as volumes, under totals that are all plain and certain volumes."""
    for account in accounts:
        totals = (amount for amount in account.amounts if amount.entry.surface == "reverse")
        is_clear = all(total.is_comparable and total.possible == (VOLUME,) for total in totals)
        if is_clear and (ceiling := ceiling_of(account)) and ceiling.holds:
            yield from (amount.id for amount in ceiling.oversize)


class Witnessed(NamedTuple):
    system: str
    is_strong: bool  # by two certain numerals of its object, or by a sum of the plainest kinds


def witnessed(accounts: Sequence[Account]) -> dict[str, Witnessed]:
    """Those that every system reads, with the system of their object's numerals or their sum."""
    shown: list[tuple[Sequence[Amount], set[str], bool]] = []
    for account in accounts:
        by_object = defaultdict(list)
        for amount in account.amounts:
            if amount.numeral.counts and amount.in_account:
                by_object[amount.numeral.counts].append(amount)
        for mates in by_object.values():
            certain = [mate.possible[0] for mate in mates if len(mate.units) == 1]
            shown.append((mates, set(certain), len(certain) > 1))
    sums = (closed for closed in find_sums(accounts) if closed.accepted)
    shown += ((closed.members, set(closed.systems), closed.kind in _PLAINEST) for closed in sums)
    return {
        amount.id: Witnessed(min(systems), is_strong)
        for amounts, systems, is_strong in sorted(shown, key=lambda evidence: evidence[-1])
        if len(systems) == 1
        for amount in amounts
        if amount.possible == SYSTEM_IDS
    }
