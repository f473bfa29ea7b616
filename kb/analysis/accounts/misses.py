"""A total does not close, though its tablet is whole. By how much, and would one slip explain it?

>>> from kb.analysis.examples import account
>>> invented = account("M720 , 3(N23) 8(N01)", "M720 , 2(N23)", "@reverse", "M720 , 5(N23) 7(N01)")
>>> misses([invented], sums=[])
{'X000001:5:num': ['The 2 amounts above it make 508 in D (1 too much).']}
>>> [finding.suggestion for finding in totals_off_by_one([invented], sums=[])]
['5(N23) 8(N01)']
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from kb.analysis.accounts.account import Account, Amount
from kb.analysis.accounts.additions import Addition, Total, added, totals_of
from kb.analysis.accounts.findings import Finding
from kb.analysis.accounts.like_totals import LikeTotals, Value
from kb.analysis.accounts.sums import Sum, like_totals, skipped
from kb.analysis.accounts.total_lines import UNREAD
from kb.analysis.numerals.notation import neighbours, one_change_apart, spell, write_units
from kb.analysis.numerals.readings import Digits, exact_units, read
from kb.analysis.numerals.systems import either
from kb.common.thresholds import SIGNIFICANT
from loaders.wording import some

_LINES = {
    "full": "The {lines} above it",
    "object": "The {lines} of {object}",
    "implicit": "The {lines} of {object}, or after it",
    "rest": "The {lines} that no other total is for",
    "volumes": "The {lines} with certain volumes",
    "contents": "The {lines}, with each vessel holding the fraction written in it,",
    "mixed": "The {lines}, plain and modified alike,",
    "together": "Against all the totals together, the {lines}",
}


def open_totals(
    accounts: Sequence[Account], sums: Sequence[Sum]
) -> Iterator[tuple[Account, Total]]:
    """Those that no sum closes, although nothing above them is lost."""
    closed = {total.id for closed in sums if closed.is_sound for total in closed.totals}
    for account in (account for account in accounts if account.is_whole):
        for total in totals_of(account):
            if total.is_in_place and total.amount.id not in closed:
                yield account, total


def misses(accounts: Sequence[Account], sums: Sequence[Sum]) -> dict[str, list[str]]:
    """By total, each way of adding that was tried and what came of it, in words."""
    by_total = {}
    for account, total in open_totals(accounts, sums):
        attempts = [_attempt(account, total, addition) for addition in total.additions]
        if attempts:
            by_total[total.amount.id] = list(dict.fromkeys(attempts))
    return by_total


def _attempt(account: Account, total: Total, addition: Addition) -> str:
    if unread := skipped(account, total, addition):
        return f"{UNREAD} {unread}, so the sums that need it cannot be made."
    size = len(addition.terms)
    lines = "one amount" if size == 1 else f"{size} amounts"
    subject = _LINES[addition.kind].format(lines=lines, object=total.amount.numeral.counts)
    wanted = added([total.amount, *addition.other_totals])
    outcomes = defaultdict(list)
    for system, units in addition.units.items():
        if system in wanted:
            outcomes[units, units - wanted[system]].append(system)
    if not outcomes:
        return f"{subject} cannot all be read in one system with the total."
    made = ", or ".join(
        f"{exact_units(units)} in {either(systems)} ({_difference(over)})"
        for (units, over), systems in outcomes.items()
    )
    return f"{subject} {'makes' if size == 1 else 'make'} {made}."


def _difference(over: int) -> str:
    if not over:
        return "as the total does"
    return f"{exact_units(abs(over))} too {'much' if over > 0 else 'little'}"


def totals_off_by_one(accounts: Sequence[Account], sums: Sequence[Sum]) -> Iterator[Finding]:
    like = like_totals(accounts)[True]
    for account, total in open_totals(accounts, sums):
        for addition in total.additions:
            # With every rule to choose from, some sum would nearly always come near.
            is_plain = addition.kind in ("full", "object") and len(addition.terms) > 1
            if not is_plain or skipped(account, total, addition):
                continue
            if finding := _near_miss(total.amount, addition, like):
                yield finding
                break


def _near_miss(total: Amount, addition: Addition, like: LikeTotals) -> Finding | None:
    for system, units in addition.units.items():
        expected = write_units(units, system, total.numeral.modifier)
        if not expected or not one_change_apart(total.numeral.digits, expected):
            continue
        chance = like.chance(total, _values_near(expected, system))
        if chance <= SIGNIFICANT:
            systems = either(key for key, in_system in addition.units.items() if in_system == units)
            entries = some(len(addition.terms), "entry", "entries")
            message = (
                f"Check this total and its {entries}: in {systems} they add "
                f"up to {exact_units(units)}, {spell(expected)}, one digit from what is written."
            )
            about = (total.id, *(term.id for term in addition.terms))
            return Finding("total-off", about, message, 0.6 - 4 * chance, spell(expected))
    return None


def _values_near(digits: Digits, system: str) -> list[Value]:
    return [(system, read(nearby).units.get(system, 0)) for nearby in neighbours(digits, system)]
