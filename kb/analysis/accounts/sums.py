"""Does a total equal the entries before it, and how likely is that by chance?

This sum closes only in C. Its total is large enough that another would seldom fit, so it is
accepted as evidence:

>>> from kb.analysis.examples import account
>>> invented = account(
...     "M700 , 2(N14) 4(N01) 1(N39B)", "M700 , 4(N01)", "@reverse", "M700 , 3(N14) 2(N01) 1(N39B)"
... )
>>> [closed] = find_sums([invented])
>>> closed.equation("C"), round(closed.chance, 3), closed.accepted
('16.2 + 4 = 20.2 in C', 0.007, True)
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Literal, NamedTuple, get_args

from kb.analysis.accounts.account import Account, Amount, object_of
from kb.analysis.accounts.additions import (
    Addition,
    SumKind,
    Total,
    added,
    content_of,
    held_by,
    lines_for,
    totals_of,
)
from kb.analysis.accounts.like_totals import LikeTotals, Value
from kb.analysis.accounts.subsets import find_subset, subset_totals
from kb.analysis.chance.tails import at_least
from kb.analysis.numerals.readings import exact, exact_units
from kb.common.thresholds import SIGNIFICANT

# The paper tries free subsets only where the reverse is this short.
MOST_REVERSE_ENTRIES = 2
_STEPS_PER_HALVING = 4  # how finely chances are compared when they are taken together


class Sum(NamedTuple):
    total: Amount
    addition: Addition
    systems: tuple[str, ...]
    chance_alone: float
    chance: float = 1.0  # with the tablet's other totals, those that close and those that do not
    skips: str | None = None  # the line at which an amount that belongs to it may be lost
    as_corrected: Literal["fits", "breaks"] | None = None  # if a correction makes or unmakes it

    @property
    def id(self) -> str:
        return f"{self.total.id}:sum"

    @property
    def kind(self) -> SumKind:
        return self.addition.kind

    @property
    def terms(self) -> tuple[Amount, ...]:
        return self.addition.terms

    @property
    def totals(self) -> tuple[Amount, ...]:
        return (self.total, *self.addition.other_totals)

    @property
    def is_sound(self) -> bool:
        """Whether it has a reason for each line that it leaves out."""
        return self.kind != "subset" and not self.skips

    @property
    def accepted(self) -> bool:
        return self.is_sound and self.chance <= SIGNIFICANT and self.as_corrected != "fits"

    def doubt(self, odds: float) -> float:
        """That it is an accident, given the odds of a real sum before looking."""
        return self.chance / (self.chance + odds)

    def equation(self, system: str) -> str:
        def written(term: Amount) -> str:
            if term not in self.addition.vessels:
                return exact_units(term.units[system])
            held, content = held_by(term) or 0, content_of(term.numeral.counts) or 1
            return f"{exact(Fraction(held, content))} \u00d7 {exact_units(content)}"

        terms, totals = (" + ".join(map(written, side)) for side in (self.terms, self.totals))
        return f"{terms} = {totals} in {system}"

    @property
    def is_restored(self) -> bool:
        return any(amount.numeral.restored for amount in (*self.totals, *self.terms))

    @property
    def members(self) -> tuple[Amount, ...]:
        """The amounts that are in one of its `systems`."""
        return (*self.totals, *(term for term in self.terms if term not in self.addition.vessels))


def like_totals(accounts: Sequence[Account]) -> dict[bool, LikeTotals]:
    """By whether they stand where totals do: the lines of a long reverse are mostly small."""
    totals = [total for account in accounts for total in totals_of(account)]
    return {
        is_in_place: LikeTotals(
            total.amount for total in totals if total.is_in_place == is_in_place
        )
        for is_in_place in (True, False)
    }


def find_sums(accounts: Sequence[Account], among: Sequence[Account] = ()) -> list[Sum]:
    """The simplest sum that closes for each total, accepted or not.

    Chance is reckoned from the totals `among` which they stand, by default their own.
    """
    others = like_totals(among or accounts)
    sums: list[Sum] = []
    for account in accounts:
        for is_in_place, totals in groupby(totals_of(account), lambda total: total.is_in_place):
            sums += _judged_together(account, totals, others[is_in_place])
    return sums


def _judged_together(account: Account, totals: Iterable[Total], like: LikeTotals) -> Iterator[Sum]:
    """Many totals are many tries, so those that fail count against those that close."""
    sums, chances_missed = [], []
    for total in totals:
        closed = _simplest_sum(account, total, like) or _subset_sum(account, total, like)
        if closed:
            sums.append(closed)
        if not (closed and closed.is_sound):
            chances_missed.append(like.chance(total.amount, needed_by(total.additions)))
    beaten = [closed for closed in sums if closed.is_sound and _has_simpler_rival(closed, sums)]
    kept = [closed for closed in sums if closed not in beaten]
    chances_missed += [closed.chance_alone for closed in beaten]
    chances_met = [closed.chance_alone for closed in kept if closed.is_sound]
    together = _together(chances_met, chances_missed)
    for closed in kept:
        yield closed._replace(chance=together if closed.is_sound else closed.chance_alone)


def needed_by(additions: Iterable[Addition]) -> list[Value]:
    return [
        (key, units)
        for addition in additions
        for key in addition.units
        if (units := addition.needs(key))
    ]


def _simplest_sum(account: Account, total: Total, like: LikeTotals) -> Sum | None:
    for tried, addition in enumerate(total.additions, 1):
        if systems := _closing(addition, total.amount):
            chance = like.chance(total.amount, needed_by(total.additions[:tried]))
            skips = skipped(account, total, addition)
            return Sum(total.amount, addition, systems, chance, skips=skips)
    return None


def _closing(addition: Addition, total: Amount) -> tuple[str, ...]:
    return tuple(key for key, units in total.units.items() if addition.needs(key) == units)


def skipped(account: Account, total: Total, addition: Addition) -> str | None:
    """A sum that closes without an amount that it should include has closed by accident."""
    belonging = {entry.id for entry in lines_for(addition.kind, total)}
    if addition.kind == "object":  # an unreadable object may be the total's
        belonging |= {line.id for line in total.above if not object_of(line)}
    unknown = {amount.entry.id for amount in account.amounts if not amount.units}
    has_begun = False
    for entry in account.tablet.entries:
        if has_begun and entry.break_before:
            return entry.id
        if entry is total.amount.entry:
            break
        has_begun = has_begun or entry is addition.terms[0].entry
        if entry.id in belonging and (entry.amount_lost or entry.id in unknown):
            return entry.id
    return None


def _has_simpler_rival(closed: Sum, sums: Sequence[Sum]) -> bool:
    """Two totals are not both of the very same lines, and no line is added in two systems."""
    terms = {term.id for term in closed.terms}

    def is_rival(other: Sum) -> bool:
        theirs = {term.id for term in other.terms}
        differs_in_system = set(other.systems).isdisjoint(closed.systems)
        return theirs == terms or (differs_in_system and not theirs.isdisjoint(terms))

    def rank(ranked: Sum) -> tuple[int, float, str]:
        return get_args(SumKind).index(ranked.kind), ranked.chance_alone, ranked.id

    return any(other.is_sound and rank(other) < rank(closed) and is_rival(other) for other in sums)


def _together(closed: Sequence[float], missed: Sequence[float]) -> float:
    """The chance that some of a tablet's totals would close, and be as surprising as these."""
    chances = [chance for chance in (*closed, *missed) if chance]
    surprise = [math.ceil(-_STEPS_PER_HALVING * math.log2(chance)) for chance in chances]
    return at_least(sum(surprise[: len(closed)]), chances, surprise)


def _subset_sum(account: Account, total: Total, like: LikeTotals) -> Sum | None:
    """The paper's rule. It is listed, but so many totals fit it that it is never evidence."""
    if not has_short_reverse(account):
        return None
    amount = total.amount
    terms = [
        entry
        for entry in account.amounts
        if entry.entry.surface == "obverse" and entry.entry.role != "summary"
        if entry.is_exact and entry.numeral.modifier == amount.numeral.modifier
    ]
    for system in amount.units:
        subset = closing_subset(terms, amount, system)
        if subset and len(subset) > 1:
            addition = Addition("subset", tuple(subset), added(subset))
            chance = like.share_where(amount, _is_subset_total(terms))
            return Sum(amount, addition, _closing(addition, amount), chance)
    return None


def _is_subset_total(terms: list[Amount]) -> Callable[[Value], bool]:
    reachable = {
        system: subset_totals([term.units[system] for term in terms if system in term.units])
        for system in {system for term in terms for system in term.units}
    }

    def is_total(value: Value) -> bool:
        system, units = value
        return system in reachable and reachable[system](units)

    return is_total


def has_short_reverse(account: Account) -> bool:
    reverse = sum(entry.surface == "reverse" for entry in account.tablet.entries)
    return 0 < reverse <= MOST_REVERSE_ENTRIES


def closing_subset(terms: list[Amount], total: Amount, system: str) -> list[Amount] | None:
    readable = [term for term in terms if system in term.units]
    indices = find_subset([term.units[system] for term in readable], total.units[system])
    return None if indices is None else [readable[index] for index in indices]
