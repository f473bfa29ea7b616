"""Which entries are too large to be volumes? None can exceed the grain that its tablet totals.

Here the total is 1.2 measures. So the four strokes must be a count:

>>> from kb.analysis.examples import account
>>> invented = account("M730 , 4(N01)", "M700 , 1(N39B)", "@reverse", "M700 , 1(N01) 1(N39B)")
>>> [constraint] = oversize_constraints([invented])
>>> constraint.amount.numeral.notation, constraint.systems
('4(N01)', ('B', 'D', 'S'))
"""

from collections.abc import Sequence
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Amount, Constraint
from kb.analysis.numerals.systems import COUNTING, VOLUME


class Ceiling(NamedTuple):
    """The most volume that a tablet's totals allow."""

    totals: list[Amount]
    units: int
    volumes: list[Amount]  # the entries that are certainly volumes
    oversize: list[Amount]  # the ambiguous entries that would be too large as volumes

    @property
    def certain_units(self) -> int:
        return sum(volume.units[VOLUME] for volume in self.volumes)

    @property
    def holds(self) -> bool:
        """Whether the certain volumes fit, as they must if the totals cover the obverse."""
        return self.certain_units <= self.units


def ceiling_of(account: Account, modifier: str = "") -> Ceiling | None:
    """None unless the reverse is whole, holds only totals, and one is certainly a volume.

    A marginal system is totalled apart, so it has a ceiling of its own.
    """
    reverse = [entry for entry in account.tablet.entries if entry.surface == "reverse"]
    if "reverse" in account.tablet.broken_surfaces:
        return None
    if any(entry.amount_lost or entry.role != "summary" for entry in reverse):
        return None
    lines = [amount for amount in account.amounts if amount.entry.surface == "reverse"]
    totals = [line for line in lines if line.numeral.modifier == modifier and VOLUME in line.units]
    if not (all(line.is_exact for line in lines) and any(total.measure for total in totals)):
        return None
    units = sum(total.units[VOLUME] for total in totals)
    # A damaged amount is at least what is left of it, so it can be too large as well.
    entries = [
        amount
        for amount in account.amounts
        if amount.entry.surface == "obverse" and VOLUME in amount.units
        if amount.numeral.modifier == modifier
    ]
    volumes = [entry for entry in entries if entry.measure]
    oversize = [entry for entry in entries if not entry.measure and entry.units[VOLUME] > units]
    return Ceiling(totals, units, volumes, oversize)


def oversize_constraints(accounts: Sequence[Account]) -> list[Constraint]:
    ceilings = [ceiling for ceiling in map(ceiling_of, accounts) if ceiling]
    # The doubt is how often the rule would have been wrong of a certain volume, had it been plain.
    exceeds = [
        volume.units[VOLUME] > ceiling.units
        for ceiling in ceilings
        for volume in ceiling.volumes
        if ceiling.certain_units - volume.units[VOLUME] <= ceiling.units
    ]
    doubt = (sum(exceeds) + 1) / (len(exceeds) + 2)
    return [
        Constraint(amount, COUNTING, doubt, "total", ceiling.totals[0].id)
        for ceiling in ceilings
        if ceiling.holds
        for amount in ceiling.oversize
    ]
