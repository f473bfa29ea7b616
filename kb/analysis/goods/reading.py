"""How does a tablet read as an account: what does each amount count, and whose is each line?

Twelve tablets teach that M700 is goods, since their totals name it. The last tablet writes it only
once, and its second line is all a name:

>>> from kb.analysis.examples import accounts
>>> from kb.common.settings import Settings
>>> teaching = ["M801 M700 , 2(N39B)", "M802 M803 , 1(N39B)", "@reverse", "M700 , 3(N39B)"]
>>> corpus = accounts([teaching] * 12 + [["M804 M700 , 1(N39B)", "M805 M803 , 4(N39B)"]])
>>> labelled = Labelled(FittedCorpus(corpus, Settings()))
>>> read = GoodsModel(labelled).read(labelled)["X000013"]
>>> [(goods.sign, goods.basis) for goods in read.goods.values()]
[('M700', 'written'), ('M700', 'carried')]
>>> [holder.signs for holder in read.holders.values()]
['M804', 'M805 M803']
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import Account, NotedGoods, last_sign
from kb.analysis.accounts.groups import grouping_of
from kb.analysis.accounts.sums import Sum
from kb.analysis.goods.assuming import as_assumed, with_changes_marked
from kb.analysis.goods.carrying import NEGLIGIBLE, Chances, Goods, Said, Source, goods_of_lines
from kb.analysis.goods.compounds import goods_with_owners
from kb.analysis.goods.holders import Holder, holders_of
from kb.analysis.goods.lines import Line, Measure, lines_of
from kb.analysis.goods.occurrences import Occurrences
from kb.analysis.goods.tuning import Tuning
from kb.analysis.goods.writing import Writing
from kb.analysis.labelling.combine import Label
from kb.analysis.labelling.fitting import FittedCorpus, Labelling

LEAST_TABLETS = 10  # with a total that names its goods; from fewer, nothing is learnt
_NO_NOTES, _TUNED = NotedGoods(), Tuning()


class TabletGoods(NamedTuple):
    goods: dict[str, Goods]  # by numeral, unless they are unknown
    holders: dict[str, Holder]  # by entry
    totals: set[str]  # entries


class Labelled:
    """A corpus as the search for goods takes it: with its labels and accepted sums."""

    def __init__(self, fitted: FittedCorpus, labelling: Labelling | None = None) -> None:
        self.accounts = fitted.accounts
        self.labels = (labelling or fitted.without_notes).labels_by_id()
        self.sums: dict[str, list[Sum]] = defaultdict(list)
        for closed in fitted.arithmetic.accepted_sums():
            self.sums[closed.total.tablet].append(closed)

    def lines(self, accounts: Sequence[Account]) -> list[Line]:
        return [
            line
            for account in accounts
            for line in lines_of(account, self.labels, self.sums[account.id])
        ]


class GoodsModel:
    """What one corpus teaches. It also reads that corpus under notes, and learns nothing there."""

    def __init__(self, evidence: Labelled, tuning: Tuning = _TUNED) -> None:
        lines, self._tuning = evidence.lines(evidence.accounts), tuning
        self._with_owners = goods_with_owners(lines)
        totalled = {line.tablet for line in lines if line.is_total and last_sign(line.entry)}
        self._usage = None
        if len(totalled) >= LEAST_TABLETS:
            self._usage = Writing(Occurrences(lines, self._with_owners), tuning).learn()

    def read(
        self, corpus: Labelled, noted: NotedGoods = _NO_NOTES, only: Container[str] | None = None
    ) -> dict[str, TabletGoods]:
        """By tablet: all of them, or `only` some."""
        accounts = [account for account in corpus.accounts if only is None or account.id in only]
        by_tablet = defaultdict(list)
        for said in self._said(corpus.lines(accounts)):
            by_tablet[said.line.tablet].append(said)
        return {
            account.id: self._tablet(account, by_tablet[account.id], corpus, noted)
            for account in accounts
        }

    def _said(self, lines: Sequence[Line]) -> Iterator[Said]:
        if self._usage is None or not lines:
            return (Said(line, {}, 0.0) for line in lines)
        signs = Occurrences(lines, self._with_owners)
        writes = Writing(signs, self._tuning).read(self._usage)
        written: list[Chances] = [{} for _ in lines]
        line_of, chances = signs.line.tolist(), writes.by_sign.tolist()
        for row in np.flatnonzero(writes.by_sign > NEGLIGIBLE).tolist():
            line = lines[line_of[row]]
            source = Source(
                signs.goods[row], line.entry.id, signs.signs[row].position, line.is_total
            )
            written[line_of[row]][source] = chances[row]
        return map(Said, lines, written, writes.in_lost_end.tolist())

    def _tablet(
        self, account: Account, lines: list[Said], corpus: Labelled, noted: NotedGoods
    ) -> TabletGoods:
        of_lines = goods_of_lines(lines, self._tuning)
        if noted.functions:
            lines = [as_assumed(said, noted.functions, self._with_owners) for said in lines]
            of_lines = with_changes_marked(of_lines, goods_of_lines(lines, self._tuning))
        goods = _of_numerals(lines, of_lines, corpus.labels)
        for amount in account.amounts:
            if sign := noted.of_numerals.get(amount.id):
                goods[amount.id] = Goods(sign, 1.0, "note", None)
                if amount.numeral == amount.entry.numerals[0]:
                    of_lines[amount.entry.id] = goods[amount.id]
        # With nothing learnt, the last sign of a line may as well be goods as end a name.
        told = [said for said in lines if self._usage or said.line.entry.id in of_lines]
        holders = holders_of(told, of_lines, grouping_of(account.tablet))
        totals = {said.line.entry.id for said in lines if said.line.is_total}
        return TabletGoods(goods, holders, totals)


def _of_numerals(
    lines: Sequence[Said], of_lines: Mapping[str, Goods], labels: Mapping[str, Label]
) -> dict[str, Goods]:
    """A line's further numeral of another measure has only the goods that the line writes.

    One that stands after other signs of the line than its last amount does has none.
    """
    of_numerals = {}
    for line, _, _ in lines:
        if not (goods := of_lines.get(line.entry.id)):
            continue
        is_written = goods.source is not None and goods.source.entry == line.entry.id
        for numeral in line.entry.numerals:
            if numeral.counts != line.entry.numerals[-1].counts:
                continue
            if is_written or Measure.of(labels[numeral.id]).name == line.measure.name:
                of_numerals[numeral.id] = goods
    return of_numerals
