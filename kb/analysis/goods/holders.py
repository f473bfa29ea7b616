"""Whose is a line? Its holder is the signs that are left when its goods are taken out.

>>> from kb.analysis.examples import goods_lines
>>> from kb.analysis.goods.carrying import Source
>>> [line] = goods_lines("M801 M802 M700 , 2(N01)")
>>> m700 = Source("M700", line.entry.id, position=2, is_total=False)
>>> goods = {line.entry.id: Goods("M700", 0.9, "written", m700)}
>>> [holder] = holders_of([Said(line, {m700: 0.9}, 0)], goods, grouping=None).values()
>>> holder.signs, holder.confidence
('M801 M802', 0.9)

In a group, a line with nothing left belongs to the holder of the first. The tablets do not say
whether a holder gives or receives, so neither does this.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from kb.analysis.accounts.groups import Grouping
from kb.analysis.goods.carrying import Goods, Said
from loaders.records import AMOUNT

_LOST = ("x", "...")


class Holder(NamedTuple):
    signs: str  # with `x` and `...` for what is lost
    confidence: float  # that its line divides so into holder and goods
    entry: str  # the line that writes it

    @property
    def is_whole(self) -> bool:
        return not any(token in _LOST for token in self.signs.split())


class _Rest(NamedTuple):
    tokens: Sequence[str]
    confidence: float


def holders_of(
    tablet: Sequence[Said], goods: Mapping[str, Goods], grouping: Grouping | None
) -> dict[str, Holder]:
    """By entry, as `goods` are."""
    rests = {said.line.entry.id: _rest(said, goods.get(said.line.entry.id)) for said in tablet}
    holders = {
        entry: Holder(" ".join(tokens), confidence, entry)
        for entry, (tokens, confidence) in rests.items()
        if any(token not in _LOST for token in tokens)
    }
    if grouping is None:
        return holders
    for first, *others in grouping.groups:
        named = {holders[entry.id].signs for entry in (first, *others) if entry.id in holders}
        # The lines before a closing line may each be someone else's.
        if first.id not in holders or (grouping.by == "closing line" and len(named) > 1):
            continue
        holder = holders[first.id]
        for entry in others:
            if entry.id in rests and not rests[entry.id].tokens:
                confidence = holder.confidence * rests[entry.id].confidence
                holders[entry.id] = holder._replace(confidence=confidence)
    return holders


def _rest(said: Said, goods: Goods | None) -> _Rest:
    entry = said.line.entry
    tokens = list(entry.tokens)
    if goods and goods.source is None:  # a scholar's word
        naming = [
            sign for sign in entry.signs if goods.sign in (sign.name, sign.name.split("+")[0])
        ]
        position, confidence = naming[-1].position if naming else None, 1.0
    elif goods and goods.source and goods.source.entry == entry.id:
        position, confidence = goods.source.position, said.written.get(goods.source, 0)
    else:
        position, confidence = None, 1 - sum(said.written.values())
    if goods and position is not None:
        tokens[position] = tokens[position].removeprefix(goods.sign).lstrip("+")
    # What stands before another amount of the line is not part of this holder.
    start = max((index + 1 for index, token in enumerate(tokens) if token == AMOUNT), default=0)
    return _Rest([token for token in tokens[start:] if token], confidence)
