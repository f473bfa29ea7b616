"""Is a total, or a run of entries, written again on another tablet?

Among tablets of all sorts, the second of these two takes over the first one's total:

>>> from kb.analysis.examples import accounts
>>> first = ["M700 , 1(N01)", "@reverse", "M700 , 4(N14) 3(N01) 2(N39B)"]
>>> second = ["M700 , 4(N14) 3(N01) 2(N39B)", "M701 , 1(N01)"]
>>> others = [[f"M{710 + n} , {1 + n % 5}(N01) 1(N39B) 1(N24)"] for n in range(30)]
>>> [link[:3] for link in carried_totals(accounts([first, second, *others]))]
[('total', 'X000001:4:num', 'X000002:2:num')]

A link is listed only if so rare an amount, or so long a run, would seldom come again by accident.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import Literal, NamedTuple

from kb.analysis.accounts.account import Account, Amount, amounts_of
from kb.analysis.chance.correction import false_discovery_rates
from kb.analysis.numerals.readings import Digits

_Line = tuple[str | None, Digits | str]  # an object, and its amount or a mark that matches nothing

_MOST_PLACES = 6  # what comes in more places than this is a formula, and links nothing
_MOST_CHANCE = 0.1
_LEAST_ENTRIES = 3
_ANY_OBJECT = "any object"
_USUAL_MOST_TIMES = 10


class Link(NamedTuple):
    kind: Literal["total", "run"]
    source: str  # the total, or the run's first numeral on the shorter tablet
    target: str
    entries: int
    chance: float  # that this total or run would come again by accident
    q: float = 1.0  # allows for all those that were tried


def _unlikely(links: Sequence[Link], tried: int) -> Iterator[Link]:
    rates = false_discovery_rates([link.chance for link in links], tried)
    for link, q in zip(links, rates, strict=True):
        if link.chance <= _MOST_CHANCE:
            yield link._replace(q=q)


def carried_totals(accounts: Sequence[Account]) -> Iterator[Link]:
    # An editor may have restored a numeral from the very tablet that it would link.
    exact = (amount for amount in amounts_of(accounts) if amount.is_exact)
    amounts = [amount for amount in exact if not amount.numeral.restored]
    notations = _Notations(amounts)
    totals = [amount for amount in amounts if amount.entry.role == "summary"]
    links = []
    for total in totals:
        places = notations.places[total.numeral.digits]
        if len(places) > _MOST_PLACES:
            continue
        elsewhere = [amount for amount in places if amount.tablet != total.tablet]
        for other in elsewhere:
            if other.entry.role != "summary" or total.id < other.id:  # two totals are one link
                chance = notations.chance(total, other, third_places=len(elsewhere) - 1)
                links.append(Link("total", total.id, other.id, 1, chance))
    return _unlikely(links, len(totals))


class _Notations:
    """How common each notation is. A *slot* is a numeral of some measure, length and object."""

    def __init__(self, amounts: Sequence[Amount]) -> None:
        self.places: dict[Digits, list[Amount]] = defaultdict(list)
        for amount in amounts:
            self.places[amount.numeral.digits].append(amount)
        slots = [
            (_measure_and_length(amount), sign, amount.tablet)
            for amount in amounts
            for sign in (_ANY_OBJECT, amount.numeral.counts)
        ]
        self._slots = Counter((kind, sign) for kind, sign, _ in slots)
        self._slots_by_tablet = Counter(slots)
        self._shapes = Counter(map(_shape, amounts))
        self._digits = Counter(digit for amount in amounts for digit in amount.numeral.digits)
        self._names = Counter(digit.name for digit in self._digits.elements())

    def chance(self, total: Amount, other: Amount, third_places: int) -> float:
        """That some numeral like it elsewhere has its notation; of its object, if `other` is."""
        kind = _measure_and_length(total)
        alike = self._slots[kind, _ANY_OBJECT]
        # Digit by digit, unless the notation is known to be commoner than that.
        by_digits = (self._shapes[_shape(total)] / alike) * math.prod(
            (self._digits[digit] + 1) / (self._names[digit.name] + _USUAL_MOST_TIMES)
            for digit in total.numeral.digits
        )
        share = max(by_digits, third_places / alike)
        sign = total.numeral.counts
        if not sign or sign != other.numeral.counts:
            sign = _ANY_OBJECT
        tries = self._slots[kind, sign] - self._slots_by_tablet[kind, sign, total.tablet]
        return 1 - (1 - share) ** tries


def _measure_and_length(amount: Amount) -> tuple[str | None, int]:
    return amount.measure, len(amount.numeral.digits)


def _shape(amount: Amount) -> tuple[object, ...]:
    return amount.measure, *(digit.name for digit in amount.numeral.digits)


def carried_runs(accounts: Sequence[Account]) -> Iterator[Link]:
    # All the corpus's lines in one list, with a mark after each unbroken stretch.
    amounts: list[Amount] = []
    lines: list[_Line] = []
    starts_of = defaultdict(list)  # by any three lines in a row
    for account in sorted(accounts, key=lambda account: (len(account.amounts), account.id)):
        for stretch in account.stretches():
            first = len(lines)
            amounts += [*stretch, stretch[-1]]
            lines += [*map(_line_of, stretch), (None, f"after {stretch[-1].id}")]
            for start in range(first, len(lines) - _LEAST_ENTRIES):
                starts_of[tuple(lines[start : start + _LEAST_ENTRIES])].append(start)

    runs = set()
    for starts in starts_of.values():
        if len(starts) > _MOST_PLACES:
            continue
        for here, there in combinations(starts, 2):
            if amounts[here].tablet != amounts[there].tablet:
                runs.add(_whole_run(lines, here, there))

    habits, links = _Habits(lines), []
    for here, there, length in sorted(runs):
        is_restored = [
            amounts[here + step].numeral.restored or amounts[there + step].numeral.restored
            for step in range(length)
        ]
        chance = habits.chance(lines[here : here + length], is_restored)
        links.append(Link("run", amounts[here].id, amounts[there].id, length, chance))
    return _unlikely(links, len(starts_of))


def _line_of(amount: Amount) -> _Line:
    return amount.numeral.counts, amount.numeral.digits if amount.is_exact else amount.id


def _whole_run(lines: list[_Line], here: int, there: int) -> tuple[int, int, int]:
    """Its two starts and its length, when a match is followed both ways as far as it goes."""
    while here and lines[here - 1] == lines[there - 1]:
        here, there = here - 1, there - 1
    length = 0
    while lines[here + length] == lines[there + length]:
        length += 1
    return here, there, length


class _Habits:
    """Which object follows which, and which amounts each takes."""

    def __init__(self, lines: list[_Line]) -> None:
        self._lines = Counter(lines)
        self._objects = Counter(sign for sign, _ in lines)
        self._orders = Counter(pairwise(sign for sign, _ in lines))

    def chance(self, run: list[_Line], is_restored: list[bool]) -> float:
        """How many other places would go on like `run`. The match itself counts as a habit.

        A restored line may come from the other tablet, so it is no surprise. Nor is a line or an
        amount met before in the run, since lists repeat themselves.
        """
        expected = 1.0
        seen: set[_Line] = set()
        for index, (sign, amount) in enumerate(run):
            if is_restored[index]:
                continue
            if not seen:
                expected = self._lines[sign, amount] - 1
            else:
                before = run[index - 1][0]
                if (sign, amount) not in seen:
                    expected *= (self._orders[before, sign] - 1) / (self._objects[before] - 1)
                if all(amount != other for _, other in seen):
                    expected *= (self._lines[sign, amount] - 1) / (self._objects[sign] - 1)
            seen.add((sign, amount))
        return min(1.0, expected)
