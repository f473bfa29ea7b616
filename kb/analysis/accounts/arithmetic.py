"""What do sums, ratios and rates say of the numerals, before any classifier is asked?

Here the entries add up to their total only in C, where six N01 make an N14:

>>> from kb.analysis.examples import account
>>> invented = account("M700 , 4(N01)", "M700 , 4(N01)", "@reverse", "M700 , 1(N14) 2(N01)")
>>> [(closed.kind, closed.systems) for closed in arithmetic_of([invented]).sums]
[('full', ('C',))]

A sum that is unlikely to be an accident is *accepted*, and then constrains its numerals.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Constraint
from kb.analysis.accounts.ceilings import oversize_constraints
from kb.analysis.accounts.conversions import find_conversions
from kb.analysis.accounts.misses import open_totals
from kb.analysis.accounts.rates import Rate, rate_constraints
from kb.analysis.accounts.ratios import Ratio, find_ratios, ratio_constraints
from kb.analysis.accounts.runs import find_run_rates
from kb.analysis.accounts.sums import Sum, find_sums
from kb.analysis.numerals.systems import COUNTING


class Arithmetic(NamedTuple):
    sums: Sequence[Sum] = ()
    ratios: Sequence[Ratio] = ()
    rates: Sequence[Rate] = ()
    constraints: Sequence[Constraint] = ()  # from totals, rates and ratios
    sum_odds: float = 1.0  # the odds, before looking, that a total is a real sum

    def accepted_sums(self) -> list[Sum]:
        """The surest first."""
        return sorted(
            (closed for closed in self.sums if closed.accepted), key=lambda closed: closed.chance
        )

    def all_constraints(self) -> list[Constraint]:
        """With each accepted sum as a constraint on its numerals, one by one."""
        of_sums = (
            Constraint(member, closed.systems, closed.doubt(self.sum_odds), "sum", closed.id)
            for closed in self.accepted_sums()
            for member in closed.members
        )
        return [*self.constraints, *of_sums]


def arithmetic_of(accounts: Sequence[Account]) -> Arithmetic:
    sums, ratios = find_sums(accounts), find_ratios(accounts)
    rates = [*find_run_rates(accounts), *find_conversions(accounts)]
    odds = _odds_of_a_sum(accounts, sums)
    constraints = [
        *oversize_constraints(accounts),
        *_once_each([*rate_constraints(rates), *ratio_constraints(ratios)]),
    ]
    for closed in sums:
        if closed.accepted:  # the vessels whose contents it adds up must be counted
            constraints += (
                Constraint(vessel, COUNTING, closed.doubt(odds), "sum", closed.id)
                for vessel in closed.addition.vessels
            )
    return Arithmetic(sums, ratios, rates, constraints, odds)


def _odds_of_a_sum(accounts: Sequence[Account], sums: Sequence[Sum]) -> float:
    """Among the totals that could have closed, since nothing is lost above them."""
    accepted = sum(closed.accepted for closed in sums)
    others = sum(closed.is_sound for closed in sums) - accepted
    others += sum(1 for _ in open_totals(accounts, sums))
    return accepted / max(1, others)


def _once_each(constraints: Sequence[Constraint]) -> Iterator[Constraint]:
    """A ratio and a rate may be one fact: of those that say the same, only the surest counts."""
    said: dict[str, list[set[str]]] = defaultdict(list)
    for constraint in sorted(constraints, key=lambda constraint: constraint.doubt):
        earlier = said[constraint.amount.id]
        systems = set(constraint.systems) & constraint.amount.units.keys()
        if constraint.doubt < 1 and not any(other <= systems for other in earlier):
            earlier.append(systems)
            yield constraint
