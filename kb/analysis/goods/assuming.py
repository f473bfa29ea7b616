"""How does a line read, if a scholar assumes that a sign is goods, or part of a holder's name?

Here the corpus gave M700 a chance of 60%. An assumption takes that to 0, or to 1:

>>> from kb.analysis.examples import goods_lines
>>> [line] = goods_lines("M801 M700 , 2(N01)")
>>> said = Said(line, {Source("M700", line.entry.id, 1, is_total=False): 0.6}, in_lost_end=0)
>>> for function in ("holder", "goods"):
...     print(list(as_assumed(said, {"M700": function}, frozenset()).written.values()))
[]
[1]
"""

from collections.abc import Mapping

from kb.analysis.accounts.account import AssumedFunction
from kb.analysis.goods.carrying import Goods, Said, Source
from kb.analysis.goods.compounds import goods_in
from kb.common.thresholds import DECIDED


def as_assumed(
    said: Said, functions: Mapping[str, AssumedFunction], with_owners: frozenset[str]
) -> Said:
    """A holder's sign is never goods. Assumed goods are the line's, unless it ends in others."""
    line, written, in_lost_end = said
    for sign in reversed(line.entry.signs):
        goods = goods_in(sign.name, with_owners)
        function = functions.get(sign.written or sign.name) or functions.get(goods)
        source = Source(goods, line.entry.id, sign.position, line.is_total)
        if function == "holder":
            written = {other: p for other, p in written.items() if other != source}
        elif function == "goods":
            last = len(line.entry.tokens) - 1
            others = {
                other: p for other, p in written.items() if sign.position < other.position == last
            }
            rest = 1 - sum(others.values()) - in_lost_end
            return Said(line, others | {source: rest}, in_lost_end)
    return Said(line, written, in_lost_end)


def with_changes_marked(
    unassumed: Mapping[str, Goods], assumed: Mapping[str, Goods]
) -> dict[str, Goods]:
    """Goods that an assumption names or decides are a scholar's word. The rest are as they were."""
    marked = {}
    for entry, new in assumed.items():
        old = unassumed.get(entry)
        is_as_decided = old and (old.confidence >= DECIDED) == (new.confidence >= DECIDED)
        if old and is_as_decided and (old.sign, old.source) == (new.sign, new.source):
            marked[entry] = old
        else:
            marked[entry] = new._replace(basis="note")
    return marked
