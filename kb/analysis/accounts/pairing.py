"""Which amounts of a tablet go with which? Every ratio, rate, finding and test pairs them here.

*Partners* are near amounts of two objects. Each amount goes only once with each other object:

>>> from kb.analysis.examples import account
>>> invented = account("M720 , 1(N01)", "M700 , 2(N01)", "M720 , 3(N01)", "M700 , 4(N01)")
>>> [(first.entry.label, second.entry.label) for first, second, _ in partners(invented)]
[('1', '2'), ('3', '4')]

A *run* is all the amounts since some sign last stood, such as the workers that a ration is for:

>>> invented = account("M720 , 1(N01)", "M721 , 2(N01)", "M700 , 3(N39B)")
>>> [(ration, run)] = whole_runs(invented, lambda sign: sign == "M700")
>>> ration.entry.label, [amount.entry.label for amount in run]
('3', ['1', '2'])
"""

from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from kb.analysis.accounts.account import (
    Account,
    Amount,
    has_amount,
    has_name,
    object_of,
    remembered,
)
from kb.analysis.accounts.groups import GroupedBy, Grouping, grouping_of
from kb.analysis.accounts.total_lines import total_lines

IsSign = Callable[[str | None], bool]

# Where no layout says what goes together, amounts further apart than this do not.
_MOST_APART = 3
_OUTSIDE, _TOTALS = -1, -2


class Span(NamedTuple):
    """Amounts that may go together: those of one group, or neighbours outside any group."""

    amounts: list[Amount]
    grouped_by: GroupedBy | None
    is_whole_above: bool  # whether nothing that belongs before its first amount can be lost
    closers: frozenset[str | None]  # objects whose amount here is for several lines together


class Partners(NamedTuple):
    first: Amount
    second: Amount
    is_alone: bool  # whether the layout leaves no other line that the second could be for


@remembered
def spans(account: Account) -> Iterator[Span]:
    grouping = grouping_of(account.tablet)
    place_of = {}  # by line, the number of its group
    if grouping:
        place_of = {entry.id: _TOTALS for entry in total_lines(account.tablet)}
        for number, group in enumerate(grouping.groups):
            place_of |= {entry.id: number for entry in group}
    for stretch in account.stretches():
        is_whole_above = _opens(account, stretch[0])
        by_place = groupby(stretch, lambda amount: place_of.get(amount.entry.id, _OUTSIDE))
        for place, amounts in by_place:
            grouped_by = grouping.by if grouping and place >= 0 else None
            closers = _closers(grouping, place, is_whole_above)
            yield Span(list(amounts), grouped_by, is_whole_above, closers)
            is_whole_above = True


def _closers(grouping: Grouping | None, place: int, is_whole_above: bool) -> frozenset[str | None]:
    """A line that closes a long run is for all of that run, and so is the total of such lines."""
    if not grouping or grouping.by != "closing line":
        return frozenset()
    groups = grouping.groups if place < 0 else [grouping.groups[place]]
    return frozenset(
        object_of(group[-1]) for group in groups if len(group) > 2 or not is_whole_above
    )


def _opens(account: Account, amount: Amount) -> bool:
    """Whether it is the tablet's first amount, with no line lost above it."""
    entries = account.tablet.entries
    first = next(entry for entry in entries if has_amount(entry) or entry.break_before)
    return first is amount.entry and not first.break_before


@remembered
def partners(account: Account) -> Iterator[Partners]:
    """Amounts of two objects, the nearest first. An amount goes once with each other object."""
    paired: set[frozenset[str | None]] = set()
    for span in spans(account):
        candidates = list(_candidates(span))
        # Of two that are equally near, a line without a name goes with the one above it, unless
        # that leaves more lines without a neighbour for a partner.
        by_names = sorted(candidates, key=lambda candidate: (candidate.rank, candidate.is_new_name))
        by_order = sorted(candidates, key=lambda candidate: candidate.rank)
        chosen = max(map(_once_each, (by_names, by_order)), key=_neighbours)
        for pair in _for_one_line([candidate.pair for candidate in chosen], span):
            objects = frozenset((pair.first.numeral.counts, pair.second.numeral.counts))
            only_repeats_entries = pair.second.entry.role == "summary" and objects in paired
            if not only_repeats_entries:
                yield pair
            paired.add(objects)


class _Candidate(NamedTuple):
    pair: Partners
    # A total goes with a total before it goes with the last entry. Then the nearer goes first.
    rank: tuple[bool, int]
    is_new_name: bool


def _neighbours(chosen: list[_Candidate]) -> int:
    """How many of the pairs have no line between them."""
    return sum(candidate.rank == (False, 0) for candidate in chosen)


def _once_each(candidates: list[_Candidate]) -> list[_Candidate]:
    """A damaged amount still takes its partner, which must not go with the next one."""
    taken: set[tuple[str, str | None]] = set()
    chosen = []
    for candidate in candidates:
        places = _places(candidate.pair)
        if taken.isdisjoint(places):
            taken |= places
            chosen.append(candidate)
    return chosen


def _for_one_line(pairs: list[Partners], span: Span) -> Iterator[Partners]:
    """After two lines of one object, an amount may be for both. Only a rate can tell."""
    taken = {place for pair in pairs for place in _places(pair)}
    line_above = {amount.id: above for above, amount in pairwise(span.amounts)}
    for pair in pairs:
        first, above = pair.first, line_above.get(pair.first.id)
        may_share = (
            above is not None
            and (above.numeral.counts, above.entry.role) == (first.numeral.counts, first.entry.role)
            and (above.id, pair.second.numeral.counts) not in taken
        )
        if not may_share:
            yield pair


def _places(pair: Partners) -> set[tuple[str, str | None]]:
    """Each of its amounts, with the object that it is paired with."""
    first, second, _ = pair
    return {(first.id, second.numeral.counts), (second.id, first.numeral.counts)}


def _candidates(span: Span) -> Iterator[_Candidate]:
    amounts, is_row = span.amounts, span.grouped_by in ("labels", "order")
    for index, first in enumerate(amounts):
        later = amounts[index + 1 :] if is_row else amounts[index + 1 : index + 1 + _MOST_APART]
        for between, second in enumerate(later):
            objects = {first.numeral.counts, second.numeral.counts}
            if None in objects and not is_row:
                break  # the unreadable line may be the true partner
            if len(objects) == 2 and None not in objects and objects.isdisjoint(span.closers):
                is_alone = is_row or (not between and _starts_afresh(span, index, second))
                yield _Candidate(
                    Partners(first, second, is_alone),
                    rank=(first.entry.role != second.entry.role, between),
                    is_new_name=has_name(second.entry) and not has_name(first.entry),
                )


def _starts_afresh(span: Span, index: int, partner: Amount) -> bool:
    """Whether the lines above this place have had their own amount of the partner's object."""
    if not index:
        return span.is_whole_above
    above = span.amounts[index - 1]
    is_first_total = above.entry.role != span.amounts[index].entry.role
    return is_first_total or above.numeral.counts == partner.numeral.counts


def whole_runs(account: Account, is_sign: IsSign) -> Iterator[tuple[Amount, list[Amount]]]:
    """Each amount of the sign, with those since that sign last stood, if none of them is lost."""
    for amounts, _, is_whole, _ in spans(account):
        before: list[Amount] = []
        for amount in amounts:
            if not is_sign(amount.numeral.counts):
                before.append(amount)
                continue
            # A total repeats its entries, so totals are set only against totals.
            run = [above for above in before if above.entry.role == amount.entry.role]
            if run and is_whole:
                yield amount, run
            before, is_whole = [], True
