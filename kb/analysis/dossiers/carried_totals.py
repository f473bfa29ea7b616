"""Totals that are written again on another tablet."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from kb.analysis.accounts.account import Account, Amount, amounts_of
from kb.analysis.dossiers.links import MOST_PLACES, Link, unlikely
from kb.analysis.numerals.readings import Digits

_ANY = "any object"
_USUAL_MOST_TIMES = 10


def carried_totals(accounts: Sequence[Account]) -> Iterator[Link]:
    # An editor may have restored a numeral from the very tablet that it would link.
    amounts = [a for a in amounts_of(accounts) if a.is_exact and not a.numeral.restored]
    notations = _Notations(amounts)
    totals = [each for each in amounts if each.entry.role == "summary"]
    found = [
        Link("total", total.id, other.id, 1, notations.chance(total, other, len(again) - 1))
        for total in totals
        if len(places := notations.places[total.numeral.digits]) <= MOST_PLACES
        for again in [[each for each in places if each.tablet != total.tablet]]
        for other in again
        if other.entry.role != "summary" or total.id < other.id
    ]
    return unlikely(found, len(totals))


class _Notations:
    def __init__(self, amounts: Sequence[Amount]) -> None:
        self.places: dict[Digits, list[Amount]] = defaultdict(list)
        slots = [
            (_like(each), sign, each.tablet)
            for each in amounts
            for sign in (_ANY, each.numeral.counts)
        ]
        self._slots = Counter(slot[:2] for slot in slots)
        self._slots_by_tablet = Counter(slots)
        self._shapes = Counter(_shape(each) for each in amounts)
        self._digits = Counter(d for each in amounts for d in each.numeral.digits)
        self._names = Counter(d.name for each in amounts for d in each.numeral.digits)
        for each in amounts:
            self.places[each.numeral.digits].append(each)

    def chance(self, total: Amount, other: Amount, third_places: int) -> float:
        """That some numeral like it elsewhere has its notation; of its object, if `other` is."""
        alike = self._slots[_like(total), _ANY]
        # Digit by digit, unless the notation is known to be commoner than that.
        by_digits = (self._shapes[_shape(total)] / alike) * math.prod(
            (self._digits[each] + 1) / (self._names[each.name] + _USUAL_MOST_TIMES)
            for each in total.numeral.digits
        )
        share = max(by_digits, third_places / alike)
        sign = total.numeral.counts
        slot = (_like(total), sign if sign and sign == other.numeral.counts else _ANY)
        return 1 - (1 - share) ** (self._slots[slot] - self._slots_by_tablet[*slot, total.tablet])


def _like(amount: Amount) -> tuple[str | None, int]:
    return amount.measure, len(amount.numeral.digits)


def _shape(amount: Amount) -> tuple[object, ...]:
    return amount.measure, *(each.name for each in amount.numeral.digits)
