"""In which ways might a scribe have added up lines for a total? We list them, the simplest first.

This total may be for all the lines above it, or only for those of its own object:

>>> from kb.analysis.examples import account
>>> lines = ["M720 , 2(N01)", "M721 , 1(N01)", "M720 , 3(N01)", "@reverse", "M720 , 5(N01)"]
>>> [total] = totals_of(account(*lines))
>>> [(addition.kind, len(addition.terms)) for addition in total.additions]
[('full', 3), ('object', 2)]

Each way has a reason for every line that it leaves out, and each closes more real totals than it
does totals of like size from other tablets.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import takewhile
from operator import is_not
from typing import Literal, NamedTuple

from kb.analysis.accounts.account import (
    Account,
    Amount,
    as_a_count,
    has_amount,
    object_of,
    remembered,
)
from kb.analysis.accounts.total_lines import total_lines
from kb.analysis.numerals.readings import read
from kb.analysis.numerals.systems import UNITS_PER_N01, VOLUME
from loaders.atf import names
from loaders.records import Entry

SumKind = Literal[
    "full",  # all the lines above
    "object",  # those of the total's object
    "implicit",  # those, and the lines that follow them without an object that has a total
    "rest",  # those that no other total is for
    "volumes",  # those that are certainly volumes
    "contents",  # all, with each vessel holding the fraction that is written in it
    "mixed",  # all, plain and marginal alike
    "together",  # all, against all the totals together
    "subset",  # any that happen to fit
]


class Addition(NamedTuple):
    kind: SumKind
    terms: tuple[Amount, ...]
    units: Mapping[str, int]  # their sum, in each system that all of them can be read in
    vessels: tuple[Amount, ...] = ()  # the terms that are counts, and add what they hold
    other_totals: tuple[Amount, ...] = ()  # which must be added to the total

    def needs(self, system: str) -> int | None:
        """What the total must be in this system."""
        others = added(self.other_totals) if self.other_totals else {system: 0}
        if system in self.units and system in others and self.units[system] > others[system]:
            return self.units[system] - others[system]
        return None


class Total(NamedTuple):
    """An amount that may be a total."""

    amount: Amount
    above: tuple[Entry, ...]  # the lines that it may add up, lost ones too
    totalled: frozenset[str]  # the objects of the tablet's totals
    is_in_place: bool  # whether it stands where totals do, and not just on the reverse
    additions: tuple[Addition, ...] = ()


@remembered
def totals_of(account: Account) -> Iterator[Total]:
    in_place = {entry.id for entry in total_lines(account.tablet)}
    amounts = [
        amount
        for amount in account.amounts
        if amount.is_exact and (amount.entry.surface == "reverse" or amount.entry.id in in_place)
    ]
    lines = [entry for entry in account.tablet.entries if has_amount(entry)]
    objects_in_place = frozenset(
        sign for entry in lines if entry.id in in_place and (sign := object_of(entry))
    )
    objects_on_reverse = frozenset(sign for amount in amounts if (sign := amount.numeral.counts))
    for amount in amounts:
        before = takewhile(partial(is_not, amount.entry), lines)
        above = tuple(
            entry
            for entry in before
            if entry.surface in ("obverse", "reverse") and entry.id not in in_place
        )
        is_in_place = amount.entry.id in in_place
        totalled = objects_in_place if is_in_place else objects_on_reverse
        total = Total(amount, above, totalled, is_in_place)
        yield total._replace(additions=tuple(_distinct(_additions(account, total, in_place))))


def lines_for(kind: SumKind, total: Total) -> list[Entry]:
    """The lines that a sum of this kind adds up, before their digits are looked at."""
    counted = total.amount.numeral.counts
    if kind == "object":
        return [entry for entry in total.above if object_of(entry) == counted]
    if kind == "implicit":
        return list(_carried_forward(total))
    if kind == "rest":
        return [
            entry for entry in total.above if object_of(entry) not in total.totalled - {counted}
        ]
    return list(total.above)


def _carried_forward(total: Total) -> Iterator[Entry]:
    """The lines of its object, if an object holds until another that has a total is named."""
    current = None
    for entry in total.above:
        if object_of(entry) in total.totalled:
            current = object_of(entry)
        if current == total.amount.numeral.counts:
            yield entry


def _additions(account: Account, total: Total, in_place: set[str]) -> Iterator[Addition]:
    def exact(kind: SumKind) -> list[Amount]:
        lines = {entry.id for entry in lines_for(kind, total)}
        return [
            amount for amount in account.amounts if amount.entry.id in lines and amount.is_exact
        ]

    def of_its_modifier(kind: SumKind) -> list[Amount]:
        modifier = total.amount.numeral.modifier
        return [amount for amount in exact(kind) if amount.numeral.modifier == modifier]

    totals = [amount for amount in account.amounts if amount.entry.id in in_place]
    kinds: list[SumKind] = ["full"]
    if total.amount.numeral.counts:
        kinds += ["object", "implicit"]
    for kind in kinds:
        # One line is a sum only as a column among others.
        is_column = kind == "object" and total.is_in_place and len(totals) > 1
        terms = of_its_modifier(kind)
        if len(terms) > 1 or (terms and is_column):
            yield _of(kind, terms)
        # Where totals have no place of their own, the lines above one may be other totals.
        obverse = [term for term in terms if term.entry.surface == "obverse"]
        if len(obverse) > 1 and not total.is_in_place:
            yield _of(kind, obverse)
    if not total.is_in_place:
        return
    further = [
        _of("rest", of_its_modifier("rest")),
        *_by_measure(total.amount, of_its_modifier("full")),
        _of("mixed", exact("mixed")),
    ]
    if len(totals) > 1 and total.amount is totals[0] and all(total.is_exact for total in totals):
        further.append(_of("together", exact("together"))._replace(other_totals=tuple(totals[1:])))
    yield from (addition for addition in further if len(addition.terms) > 1)


def _by_measure(total: Amount, amounts: list[Amount]) -> Iterator[Addition]:
    """A scribe does not add counts to volumes, unless he knows what each thing counted holds."""
    if total.measure == "volume":
        yield _of("volumes", [amount for amount in amounts if amount.measure == "volume"])
        vessels = tuple(amount for amount in amounts if held_by(amount))
        volumes = [held_by(amount) or amount.units.get(VOLUME, 0) for amount in amounts]
        if vessels and all(volumes):
            yield Addition("contents", tuple(amounts), {VOLUME: sum(volumes)}, vessels)


@lru_cache(maxsize=2**12)
def content_of(sign: str | None) -> int | None:
    """The units of a fraction that is written inside a vessel, as in `M036+1(N30D)`."""
    digits = filter(None, map(names.digit, (sign or "").split("+")))
    units = read(tuple(digits)).units
    return units[VOLUME] if units.keys() == {VOLUME} else None


def held_by(amount: Amount) -> int | None:
    """The units of volume in a count of such vessels."""
    count, content = as_a_count(amount), content_of(amount.numeral.counts)
    if not (count and content):
        return None
    held = Fraction(count * content, UNITS_PER_N01)
    return int(held) if held.denominator == 1 else None


def _of(kind: SumKind, terms: Sequence[Amount]) -> Addition:
    return Addition(kind, tuple(terms), added(terms))


def added(terms: Sequence[Amount]) -> dict[str, int]:
    """Their sum, in each system that all of them can be read in."""
    systems = terms[0].units if terms else ()
    by_system = ((key, [term.units.get(key, 0) for term in terms]) for key in systems)
    return {system: sum(units) for system, units in by_system if all(units)}


def _distinct(additions: Iterator[Addition]) -> Iterator[Addition]:
    seen = set()
    for addition in additions:
        key = (tuple(map(id, addition.terms)), len(addition.vessels), len(addition.other_totals))
        if key not in seen:
            seen.add(key)
            yield addition
