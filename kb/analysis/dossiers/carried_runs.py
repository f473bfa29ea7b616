"""Runs of entries, each an object with its amount, that are written again on another tablet."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from kb.analysis.accounts.account import Account, Amount
from kb.analysis.dossiers.links import MOST_PLACES, Link, unlikely
from kb.analysis.numerals.readings import Digits

Line = tuple[str | None, Digits | str]  # an object, and its amount or a mark that matches nothing

_LEAST_ENTRIES = 3


def carried_runs(accounts: Sequence[Account]) -> Iterator[Link]:
    amounts: list[Amount] = []
    lines: list[Line] = []
    places = defaultdict(list)
    for account in sorted(accounts, key=lambda each: (len(each.amounts), each.id)):
        for stretch in account.stretches():
            start = len(lines)
            amounts += [*stretch, stretch[-1]]
            lines += ((a.numeral.counts, a.numeral.digits if a.is_exact else a.id) for a in stretch)
            lines.append((None, f"after {stretch[-1].id}"))
            for at in range(start, len(lines) - _LEAST_ENTRIES):
                places[tuple(lines[at : at + _LEAST_ENTRIES])].append(at)
    runs = {
        _whole_run(lines, a, b)
        for found in places.values()
        if len(found) <= MOST_PLACES
        for a, b in combinations(found, 2)
        if amounts[a].tablet != amounts[b].tablet
    }
    habits, links = _Habits(lines), []
    for a, b, length in sorted(runs):
        both = zip(amounts[a : a + length], amounts[b : b + length], strict=True)
        restored = [x.numeral.restored or y.numeral.restored for x, y in both]
        chance = habits.chance(lines[a : a + length], restored)
        links.append(Link("run", amounts[a].id, amounts[b].id, length, chance))
    return unlikely(links, len(places))


def _whole_run(lines: list[Line], a: int, b: int) -> tuple[int, int, int]:
    while a and lines[a - 1] == lines[b - 1]:
        a, b = a - 1, b - 1
    length = 0
    while lines[a + length] == lines[b + length]:
        length += 1
    return a, b, length


class _Habits:
    """Which object follows which, and which amounts each takes."""

    def __init__(self, lines: list[Line]) -> None:
        self._lines = Counter(lines)
        self._objects = Counter(sign for sign, _ in lines)
        self._orders = Counter(pairwise(sign for sign, _ in lines))

    def chance(self, run: list[Line], restored: list[bool]) -> float:
        """How many other places would go on like `run`. The match itself counts as a habit.

        A restored line may come from the other tablet, so it is no surprise. Nor is a line or an
        amount met before in the run, since lists repeat themselves.
        """
        expected = 1.0
        seen: set[Line] = set()
        for at, (sign, amount) in enumerate(run):
            if restored[at]:
                continue
            if not seen:
                expected = self._lines[sign, amount] - 1
            else:
                before = run[at - 1][0]
                if (sign, amount) not in seen:
                    expected *= (self._orders[before, sign] - 1) / (self._objects[before] - 1)
                if all(amount != other for _, other in seen):
                    expected *= (self._lines[sign, amount] - 1) / (self._objects[sign] - 1)
            seen.add((sign, amount))
        return min(1.0, expected)
