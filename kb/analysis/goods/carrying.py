"""What does a line count, if it does not say?

A scribe may write the goods once and leave them out below, or name them only in the total. So a
line that writes none takes them from the first of these that tells: the total of its accepted
sum, the other terms of that sum, the lines above, and the tablet's totals. Counts and volumes are
read apart, and goods never pass between them.

Here only the first line surely writes its goods:

>>> from kb.analysis.examples import goods_lines
>>> first, second = goods_lines("M801 M700 , 2(N39B)", "M802 , 1(N39B)")
>>> m700 = Source("M700", first.entry.id, position=1, is_total=False)
>>> goods = goods_of_lines([Said(first, {m700: 1.0}, 0), Said(second, {}, 0)], Tuning())
>>> [(of_line.sign, of_line.basis, of_line.confidence) for of_line in goods.values()]
[('M700', 'written', 1.0), ('M700', 'carried', 0.95)]
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from kb.analysis.goods.lines import Line
from kb.analysis.goods.tuning import Tuning

GoodsBasis = Literal["written", "carried", "total", "note"]

NEGLIGIBLE = 0.005
_LINES_IN_A_BREAK = 2


class Source(NamedTuple):
    """A place where goods may be written."""

    goods: str
    entry: str
    position: int  # of the sign in its line
    is_total: bool


Chances = dict[Source, float]  # what they lack of 1 is the chance of goods that are unknown


class Said(NamedTuple):
    """What one line says by itself."""

    line: Line
    written: Chances
    in_lost_end: float  # the probability that its goods are written, and cannot be read

    @property
    def left_out(self) -> float:
        return max(0.0, 1 - sum(self.written.values()) - self.in_lost_end)


class Goods(NamedTuple):
    sign: str
    confidence: float
    basis: GoodsBasis
    source: Source | None  # None if a note gives them
    rivals: tuple[tuple[str, float], ...] = ()  # the other signs, with their probabilities


def goods_of_lines(tablet: Sequence[Said], tuning: Tuning) -> dict[str, Goods]:
    """By entry. A line of which nothing tells is left out."""
    by_entry: dict[str, Goods | None] = {}
    for said in tablet:
        if said.line.measure.name is None:
            by_entry[said.line.entry.id] = _likeliest(said, said.written, {})
    for measure in {said.line.measure.name for said in tablet} - {None}:
        by_entry |= _Measure(tablet, measure, tuning).goods()
    return {entry: goods for entry, goods in by_entry.items() if goods}


class _Measure:
    """The counts of one tablet, or its volumes."""

    def __init__(self, tablet: Sequence[Said], measure: str | None, tuning: Tuning) -> None:
        self._tablet, self._measure, self._tuning = tablet, measure, tuning
        self._lines = [said for said in tablet if said.line.measure.name == measure]
        self._p_volume = {said.line.entry.id: said.line.measure.p_volume for said in self._lines}
        self._of_all_lines = _pooled(self._lines, tuning.lines_for_lost_goods)
        self._shares = _by_sign(self._of_all_lines)
        self._of_totals = _averaged([said for said in self._lines if said.line.is_total])
        members = defaultdict(list)
        for said in self._lines:
            members[said.line.sum].append(said)
        self._of_sums = {key: self._of_sum(lines) for key, lines in members.items() if key}

    def goods(self) -> dict[str, Goods | None]:
        by_entry, above, lost_lines = {}, Chances(), 0
        writers = sum(1 - said.left_out for said in self._lines) + self._tuning.later_line_writes
        share_writing = writers / (len(self._lines) + 1)
        for said in self._tablet:
            line = said.line
            if line.follows_break:
                lost_lines += _LINES_IN_A_BREAK
            if line.measure.name is None:
                lost_lines += 1
            if line.measure.name != self._measure:
                continue
            for _ in range(lost_lines):
                above = self._passed(above, left_out=1 - share_writing, unread=share_writing)
            lost_lines = 0
            by_entry[line.entry.id] = self._goods_of(said, above)
            if not line.is_total:
                above = self._passed(above, said.left_out, said.in_lost_end) | said.written
        return by_entry

    def _passed(self, above: Chances, left_out: float, unread: float) -> Chances:
        """What is carried past a line. Goods that cannot be read may have been the same again."""
        passed = (
            (source, p * (left_out + unread * self._shares.get(source.goods, 0)))
            for source, p in above.items()
        )
        return {source: p for source, p in passed if p > NEGLIGIBLE}

    def _usual_first(self, above: Chances) -> Chances:
        """Of the goods that may be written above, the tablet's usual ones go without saying."""
        weighed = {
            source: p * (self._shares.get(source.goods, 0) + NEGLIGIBLE)
            for source, p in above.items()
        }
        return _scaled(weighed, sum(above.values()) / sum(weighed.values())) if above else {}

    def _goods_of(self, said: Said, above: Chances) -> Goods | None:
        unwritten = said.left_out + said.in_lost_end
        if unwritten < NEGLIGIBLE:
            return _likeliest(said, said.written, {})
        line, tuning = said.line, self._tuning
        offers = list(self._of_sums.get(line.sum or "", ()))
        if line.is_total:
            carried = self._of_all_lines
            offers.append(carried)
        else:
            left_out = tuning.is_carried * said.left_out / unwritten
            usual = self._usual_first(above)
            carried = self._passed(usual, left_out, said.in_lost_end / unwritten)
            of_totals = _scaled(self._of_totals, tuning.is_of_total)
            offers += [self._alike_in_measure(offered, line) for offered in (carried, of_totals)]
        # Each offer explains a share of what the ones before it have left unexplained.
        chances = defaultdict(float, said.written)
        for offer in offers:
            of_others = {place: p for place, p in offer.items() if place.entry != line.entry.id}
            for source, p in of_others.items():
                chances[source] += unwritten * p
            unwritten *= 1 - sum(of_others.values())
        return _likeliest(said, chances, {} if line.is_total else carried)

    def _of_sum(self, members: Sequence[Said]) -> tuple[Chances, Chances]:
        """What its totals offer, and then its terms."""
        totals = _averaged([said for said in members if said.line.is_total])
        terms = [said for said in members if not said.line.is_total]
        of_terms = _pooled(terms, self._tuning.lines_for_sum)
        return _scaled(totals, self._tuning.is_of_sum), _scaled(of_terms, self._tuning.is_of_sum)

    def _alike_in_measure(self, offer: Chances, line: Line) -> Chances:
        """Labels on one tablet err together, so two differ only as far as their doubts do."""
        return {
            source: p * (1 - abs(self._p_volume[source.entry] - line.measure.p_volume))
            for source, p in offer.items()
        }


def _likeliest(said: Said, chances: Chances, carried: Chances) -> Goods | None:
    """`chances` are from all sources together, and `carried` from the lines above."""
    by_sign = _by_sign(chances)
    sign = max(by_sign, key=by_sign.__getitem__, default=None)
    if sign is None or by_sign[sign] < 1 - sum(by_sign.values()):  # likelier, they are unknown
        return None
    # The nearest reason that would do by itself: the line, the lines above, or else any.
    for sources in (said.written, carried, chances):
        of_sign = {source: p for source, p in sources.items() if source.goods == sign}
        if 2 * sum(of_sign.values()) >= by_sign[sign]:
            break
    source = max(of_sign, key=of_sign.__getitem__)
    basis: GoodsBasis = "carried"
    if source.entry == said.line.entry.id:
        basis = "written"
    elif source.is_total:
        basis = "total"
    confidence = by_sign.pop(sign)
    rivals = [(other, p) for other, p in by_sign.items() if p > NEGLIGIBLE]
    rivals.sort(key=lambda rival: -rival[1])
    return Goods(sign, confidence, basis, source, tuple(rivals))


def _by_sign(chances: Chances) -> dict[str, float]:
    by_sign: dict[str, float] = defaultdict(float)
    for source, p in chances.items():
        by_sign[source.goods] += p
    return dict(by_sign)


def _scaled(chances: Chances, factor: float) -> Chances:
    return {source: p * factor for source, p in chances.items()}


def _averaged(lines: Sequence[Said]) -> Chances:
    return _shares(lines, len(lines))


def _pooled(lines: Sequence[Said], lines_for_new: float) -> Chances:
    """The chance that one more line like these would write each of their goods."""
    return _shares(lines, lines_for_new + sum(sum(said.written.values()) for said in lines))


def _shares(lines: Iterable[Said], whole: float) -> Chances:
    """Each sign once, at the place that writes it most surely."""
    written = {source: p / whole for said in lines for source, p in said.written.items()}
    surest: dict[str, Source] = {}
    for source in sorted(written, key=written.__getitem__, reverse=True):
        surest.setdefault(source.goods, source)
    return {surest[sign]: p for sign, p in _by_sign(written).items() if p > NEGLIGIBLE}
