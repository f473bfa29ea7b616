"""What does the search for goods know of a line? Its signs, its measure and its place in a sum.

>>> from kb.analysis.examples import goods_lines
>>> lines = goods_lines("M750", "M801 x , 1(N39B)", "@reverse", "M700 , 1(N39B)")
>>> [(line.measure.name, line.has_lost_its_end, line.is_total) for line in lines]
[('volume', True, False), ('volume', False, True)]
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from kb.analysis.accounts.account import Account, has_amount, last_sign
from kb.analysis.accounts.sums import Sum
from kb.analysis.accounts.total_lines import total_lines
from kb.analysis.labelling.combine import Label
from kb.analysis.numerals.systems import VOLUME
from loaders.records import Entry

_EVEN = 0.5


class Measure(NamedTuple):
    name: str | None  # count or volume; None if the amount is lost, or nothing tells
    p_volume: float

    @classmethod
    def of(cls, label: Label | None) -> "Measure":
        if not (label and label.quantity):
            return cls(None, _EVEN)
        return cls(label.quantity.measure, label.p[VOLUME])


class Line(NamedTuple):
    """An entry that has an amount, or has lost one."""

    entry: Entry
    tablet: str
    measure: Measure  # of its first numeral
    is_total: bool
    sum: str | None  # the id of an accepted sum that it is a term or a total of
    follows_break: bool  # whether lines are lost since the one before it

    @property
    def has_lost_its_end(self) -> bool:
        """Whether what stands just before the amount cannot be read."""
        return bool(self.entry.tokens) and last_sign(self.entry) is None


def totals_on(account: Account, sums: Sequence[Sum]) -> set[str]:
    """The ids of the lines that stand where totals do, or that close an accepted sum."""
    placed = {entry.id for entry in total_lines(account.tablet)}
    closing = {total.entry.id for closed in sums for total in closed.totals}
    return placed | closing


def lines_of(account: Account, labels: Mapping[str, Label], sums: Sequence[Sum]) -> Iterator[Line]:
    """`sums` are the tablet's accepted ones, the surest first."""
    totals = totals_on(account, sums)
    sum_of = {member.entry.id: closed.id for closed in reversed(sums) for member in closed.members}
    follows_break = False
    for entry in account.tablet.entries:
        follows_break = follows_break or bool(entry.break_before)
        if entry.role == "edge" or not has_amount(entry):
            continue
        measure = Measure.of(labels[entry.numerals[0].id] if entry.numerals else None)
        is_total = entry.id in totals
        yield Line(entry, account.id, measure, is_total, sum_of.get(entry.id), follows_break)
        follows_break = False
