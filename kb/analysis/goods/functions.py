"""What does a sign do: name goods, belong to holders, head tablets, or several of those?

Each tablet has one vote for each thing that the sign decidedly does there. A function needs three
votes in four, and at least three tablets:

>>> three, one = dict.fromkeys(["X1", "X2", "X3"], "a line"), {"X4": "a line"}
>>> SignFunction(goods=three, holder=one, header={}, total={}).function
'goods'
>>> SignFunction(goods=three, holder=three, header={}, total={}).function
'mixed'
>>> SignFunction(goods=one, holder={}, header={}, total={}).function
'unknown'
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, NamedTuple

from kb.analysis.accounts.account import Account, heading_of, is_sure
from kb.analysis.goods.reading import TabletGoods
from kb.common.thresholds import DECIDED
from loaders.records import Entry

Function = Literal["goods", "holder", "header", "mixed", "unknown"]

_LEAST_TABLETS = 3
_MOSTLY = 0.75


class SignFunction(NamedTuple):
    """The tablets on which the sign is each thing, and one line for each."""

    goods: dict[str, str]
    holder: dict[str, str]
    header: dict[str, str]
    total: dict[str, str]  # of those where it is goods, those whose total names it

    @property
    def function(self) -> Function:
        votes = Counter[Function]()
        votes["goods"], votes["holder"] = len(self.goods), len(self.holder)
        votes["header"] = len(self.header)
        if len(self.goods | self.holder | self.header) < _LEAST_TABLETS:
            return "unknown"
        [(commonest, tablets)] = votes.most_common(1)
        return commonest if tablets >= _MOSTLY * votes.total() else "mixed"


def functions_of(
    accounts: Iterable[Account], read: Mapping[str, TabletGoods]
) -> dict[str, SignFunction]:
    """By sign. What an editor restored or queried is left out."""
    functions: dict[str, SignFunction] = defaultdict(lambda: SignFunction({}, {}, {}, {}))
    for account in accounts:
        if (heading := heading_of(account.tablet)) and is_sure(heading[1]):
            functions[heading[1].name].header[account.id] = heading[0]
        tablet = read[account.id]
        for entry in account.tablet.entries:
            for sign in _goods_in(entry, tablet):
                functions[sign].goods.setdefault(account.id, entry.id)
                if entry.id in tablet.totals:
                    functions[sign].total.setdefault(account.id, entry.id)
            for sign in _holders_signs(entry, tablet):
                functions[sign].holder.setdefault(account.id, entry.id)
    return dict(functions)


def _goods_in(entry: Entry, tablet: TabletGoods) -> Iterator[str]:
    goods = tablet.goods.get(entry.numerals[0].id) if entry.numerals else None
    if goods and goods.source and goods.basis == "written" and goods.confidence >= DECIDED:
        written = (sign for sign in entry.signs if sign.position == goods.source.position)
        yield from (goods.sign for sign in written if is_sure(sign))


def _holders_signs(entry: Entry, tablet: TabletGoods) -> Iterator[str]:
    holder = tablet.holders.get(entry.id)
    if holder and holder.entry == entry.id and holder.confidence >= DECIDED:
        names = holder.signs.split()
        yield from (sign.name for sign in entry.signs if sign.name in names and is_sure(sign))
