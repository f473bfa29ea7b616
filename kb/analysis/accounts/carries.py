"""Which sums show how many of one digit make the next?

Only a sum that carries from one to the other can. Here six N01 must make an N14:

>>> from kb.analysis.examples import digits
>>> from kb.analysis.numerals.steps import step_up_to
>>> terms, total = [digits("4(N01) 1(N39B)"), digits("3(N01)")], digits("1(N14) 1(N01) 1(N39B)")
>>> times_needed(step_up_to("N14", "C"), terms, [total])
Fraction(6, 1)
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Amount
from kb.analysis.accounts.sums import Sum
from kb.analysis.accounts.total_lines import total_lines
from kb.analysis.numerals.readings import Digits, digit_name
from kb.analysis.numerals.steps import MOST_TIMES, STEPS, DigitStep
from kb.analysis.numerals.systems import SYSTEMS


class Carry(NamedTuple):
    """A total that equals its entries only if so many of a digit make the next."""

    total: Amount
    terms: Sequence[Amount]
    times: int


def times_needed(
    step: DigitStep, terms: Iterable[Digits], totals: Iterable[Digits]
) -> Fraction | None:
    """What the step must be for them to be equal. None if nothing is carried across it."""
    carried = left_over = Fraction()
    for side, numerals in ((-1, terms), (1, totals)):
        for upper, lower in map(step.cut, numerals):
            carried += side * upper
            left_over -= side * lower
    return left_over / carried if carried else None


def witnesses_of_steps(sums: Iterable[tuple[Sum, str]]) -> dict[DigitStep, list[str]]:
    """For every step, the ids of the sums that would not close with another.

    Each sum comes with its system. They were found with the table, so they cannot prove it.
    """
    witnesses: dict[DigitStep, list[str]] = {step: [] for step in STEPS}
    for closed, system in sums:
        is_plain = not any(member.numeral.modifier for member in closed.members)
        if not is_plain or closed.is_restored or closed.addition.vessels:
            continue
        terms, totals = _digits(closed.terms), _digits(closed.totals)
        for step in STEPS:
            if step.system == system and times_needed(step, terms, totals):
                witnesses[step].append(closed.id)
    return witnesses


def carries_across(step: DigitStep, accounts: Iterable[Account]) -> Iterator[Carry]:
    """On whole tablets, found without any label, any limit on a digit, or this step's value.

    The shapes of a sum's digits must belong to the step's system and to no other.
    """
    for account in (account for account in accounts if account.is_whole):
        for total, terms in _totals_with_their_entries(account):
            if _systems_with_digits([total, *terms]) != {step.system}:
                continue
            times = times_needed(step, _digits(terms), _digits([total]))
            if times and times.denominator == 1 and 1 < times <= MOST_TIMES:
                yield Carry(total, terms, int(times))


def _totals_with_their_entries(account: Account) -> Iterator[tuple[Amount, list[Amount]]]:
    """A total may be for all the entries, or for those of its own object."""
    in_place = {entry.id for entry in total_lines(account.tablet)}
    plain = [
        amount for amount in account.amounts if amount.in_account and not amount.numeral.modifier
    ]
    entries = [amount for amount in plain if amount.entry.id not in in_place]
    for total in (amount for amount in plain if amount.entry.id in in_place):
        sign = total.numeral.counts
        of_its_object = [entry for entry in entries if sign and entry.numeral.counts == sign]
        for terms in (entries, of_its_object):
            if len(terms) > 1 and all(map(_is_written_whole, (total, *terms))):
                yield total, terms


def _is_written_whole(amount: Amount) -> bool:
    return amount.numeral.damage == "none" and not amount.numeral.restored


def _systems_with_digits(amounts: Iterable[Amount]) -> set[str]:
    shapes = {digit_name(digit) for digits in _digits(amounts) for digit in digits}
    return {key for key, system in SYSTEMS.items() if shapes <= system.digits.keys()}


def _digits(amounts: Iterable[Amount]) -> list[Digits]:
    return [amount.numeral.digits for amount in amounts]
