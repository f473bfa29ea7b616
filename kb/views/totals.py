"""How much some tablets record of each goods, and the lines behind each figure."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from typing import get_args

from kb.analysis.chance.intervals import Draws
from kb.analysis.numerals.systems import UNITS_PER_N01, either
from kb.analysis.numerals.wording import percent
from kb.analysis.signs.patterns import parse_signs
from kb.analysis.totals.adding import UNKNOWN, Row, Share, added_up, shares_by_row
from kb.common.errors import KbError, NotFoundError
from kb.common.garbage_collection import garbage_collection_paused
from kb.queries.counted import NONE, By, counted_on, groups_by
from kb.queries.reader import Reader
from kb.queries.record import Record
from kb.queries.selecting import select
from loaders.wording import some

# The lines behind each figure of a row.
FIGURES = {
    "estimate": "All that may belong here",
    "tablets": "Those that most likely do",
    "incomplete_tablets": "Those on incomplete tablets",
    "decided": "The decided ones",
    "certain": "The certain ones",
    "untested_share": "Those that rest on untested steps",
}
HOW_TO_READ = (
    "`certain` is what digits and written goods alone give, and `decided` adds what is at least "
    "80% sure. `estimate` weighs every amount by its probability, and `low` to `high` is its 90% "
    "interval. \u2265 marks a row with incomplete tablets, in which every figure is a lower bound."
)
_DOMINANT = 0.25  # a row is also given without a tablet that has more than this share of it
_PLACES = 3


class Total(Record, frozen=True, kw_only=True):
    """Amounts are in N01. Of the first five fields, it has the one that it was asked by."""

    holder: str | None = None
    header: str | None = None
    site: str | None = None
    seal: str | None = None
    tablet: str | None = None
    goods: str
    unit: str
    tablets: int
    certain: float
    decided: float
    estimate: float
    low: float
    high: float
    incomplete_tablets: int
    largest: str
    largest_share: float
    without_largest: float | None
    untested_share: float
    is_lower_bound: bool

    @property
    def group(self) -> str | None:
        return self.holder or self.header or self.site or self.seal or self.tablet

    def for_people(self) -> dict[str, object]:
        row, least = self.as_row(), "\u2265 " if self.is_lower_bound and self.decided else ""
        for name in ("certain", "decided", "estimate", "low", "high", "without_largest"):
            row[name] = None if row[name] is None else in_figures(row[name])
        del row["is_lower_bound"]
        return row | {
            "decided": least + row["decided"],
            "largest_share": percent(self.largest_share),
            "untested_share": percent(self.untested_share) if self.untested_share else None,
        }


class CountedLine(Record, frozen=True, kw_only=True):
    """What one numeral adds to one row."""

    group: str | None = None
    goods: str
    unit: str
    tablet: str
    numeral: str
    amount: float
    probability: float
    estimate: float
    is_decided: bool
    is_certain: bool
    is_noted: bool
    speaks_for_lost_entries: bool
    is_tablet_incomplete: bool


class TabletShare(Record, frozen=True):
    tablet: str
    lines: int
    certain: float
    decided: float
    estimate: float
    is_incomplete: bool


class Totals:
    """The rows of one question, the largest first. An interval is drawn when it is wanted."""

    @garbage_collection_paused()
    def __init__(self, reader: Reader, by: By, goods: str | None, within: str | None) -> None:
        if by not in get_args(By):
            raise KbError(f"Totals cannot go by '{str(by)[:40]}'. Use {either(get_args(By))}.")
        is_wanted = _is_of(goods)
        selected = None if within is None else select(reader, within)
        self.by, self.selection = by, selected and selected.text
        self._counted = counted_on(reader, selected and selected.tablets)
        self._shares = shares_by_row(self._counted, groups_by(reader, by), is_wanted)
        if not self._shares:
            raise NotFoundError(_why_none(goods, self.selection))
        estimates = {
            row: sum(share.estimate for share in shares) for row, shares in self._shares.items()
        }
        by_size = sorted(estimates, key=lambda row: (-estimates[row], row))
        self.rows = sorted(by_size, key=lambda row: row.group in (UNKNOWN, NONE))
        self._draws = Draws()

    @garbage_collection_paused()
    def figures(self, rows: Sequence[Row]) -> list[Total]:
        return list(map(self._total, rows))

    def lines(self, row: Row, figure: str = "estimate") -> list[CountedLine]:
        """Those behind one of the `FIGURES`, with the tablets that add most first."""
        is_behind: dict[str, Callable[[Share], bool]] = {
            "estimate": lambda share: share.estimate > 0 or share.belongs,
            "tablets": lambda share: share.belongs,
            "incomplete_tablets": lambda share: share.belongs and self._is_incomplete(share),
            "decided": lambda share: share.is_decided,
            "certain": lambda share: share.is_certain,
            "untested_share": lambda share: share.value.untested_units > 0,
        }
        shares = list(filter(is_behind[figure], self._shares[row]))
        by_tablet = _estimates_by_tablet(shares)
        shares.sort(key=lambda share: -by_tablet[share.tablet])
        return [self._line(row, share) for share in shares]

    @property
    def remarks(self) -> list[str]:
        where = f" of '{self.selection}'" if self.selection else ""
        scope = (
            f"This totals what survives on the {some(len(self._counted), 'tablet')}{where}. It is "
            "no estimate of the economy of Susa, or of any other site."
        )
        return [scope, *self._caveats()]

    def _caveats(self) -> Iterator[str]:
        if any(row.goods == UNKNOWN for row in self.rows):
            yield (
                "Amounts of unknown goods are in no other row, though some will belong there. "
                "Their `decided` also has those whose goods are under 80% sure."
            )
        belonging = {
            row: [share for share in shares if share.belongs]
            for row, shares in self._shares.items()
        }
        noted = {
            share.term.numeral
            for shares in belonging.values()
            for share in shares
            if share.term.is_noted
        }
        if noted:
            yield f"{some(len(noted), 'amount rests', 'amounts rest')} on your notes."
        if self.by == "seal":
            yield "A tablet with several seals counts under each, so do not add the seals up."
        if self.by == "holder":
            tablets: dict[str, set[str]] = defaultdict(set)
            for row in (row for row in self.rows if row.group != UNKNOWN):
                tablets[row.group].update(share.tablet for share in belonging[row])
            recurring = sum(len(places) > 1 for places in tablets.values())
            yield (
                f"This ranking is thin: of {some(len(tablets), 'holder')}, {recurring:,} are on "
                "more than one tablet, and the same signs need not be the same person. A name "
                "that has lost a sign counts as unknown."
            )

    def _total(self, row: Row) -> Total:
        shares = self._shares[row]
        certain, decided, estimate, low, high = added_up(shares, self._draws)
        tablets = {share.tablet: self._is_incomplete(share) for share in shares if share.belongs}
        largest, of_largest = max(_estimates_by_tablet(shares).items(), key=itemgetter(1))
        untested = sum(share.value.untested_units * share.drawn.probability for share in shares)
        largest_share = of_largest / estimate if estimate else 1.0
        is_dominant = largest_share > _DOMINANT and len(tablets.keys() | {largest}) > 1
        low, estimate, high = _in_n01(low, estimate, high)
        return Total.from_row(
            {} if self.by == "goods" else {self.by: row.group},
            goods=row.goods,
            unit=row.unit,
            tablets=len(tablets),
            certain=certain / UNITS_PER_N01,
            decided=decided / UNITS_PER_N01,
            estimate=estimate,
            low=low,
            high=high,
            incomplete_tablets=sum(tablets.values()),
            largest=largest,
            largest_share=round(largest_share, _PLACES + 1),
            without_largest=round(estimate * (1 - largest_share), _PLACES) if is_dominant else None,
            untested_share=round(untested / UNITS_PER_N01 / (estimate or 1), _PLACES + 1),
            is_lower_bound=any(tablets.values()),
        )

    def _line(self, row: Row, share: Share) -> CountedLine:
        return CountedLine(
            group=row.group or None,
            goods=row.goods,
            unit=row.unit,
            tablet=share.tablet,
            numeral=share.term.numeral,
            amount=share.value.units / UNITS_PER_N01,
            probability=round(share.drawn.probability, _PLACES + 1),
            estimate=share.estimate / UNITS_PER_N01,
            is_decided=share.is_decided,
            is_certain=share.is_certain,
            is_noted=share.term.is_noted,
            speaks_for_lost_entries=share.term.is_total,
            is_tablet_incomplete=self._is_incomplete(share),
        )

    def _is_incomplete(self, share: Share) -> bool:
        return self._counted[share.tablet].is_incomplete


def shares_of_tablets(lines: Sequence[CountedLine]) -> list[TabletShare]:
    by_tablet = defaultdict(list)
    for line in lines:
        by_tablet[line.tablet].append(line)
    return [
        TabletShare(
            tablet,
            len(of_tablet),
            sum(line.amount for line in of_tablet if line.is_certain),
            sum(line.amount for line in of_tablet if line.is_decided),
            sum(line.estimate for line in of_tablet),
            of_tablet[0].is_tablet_incomplete,
        )
        for tablet, of_tablet in by_tablet.items()
    ]


def in_figures(amount: float) -> str:
    """`119,483`, `25.6` or `0.0167`."""
    if amount >= 1_000:
        return f"{amount:,.0f}"
    return f"{amount:.4g}" if amount >= 1 else f"{round(amount, 4):.3g}"


def _in_n01(low: float, estimate: float, high: float) -> tuple[float, float, float]:
    """The estimate is rounded, and the interval still holds it. A drawn sum stays exact."""
    if low == high:
        return (low / UNITS_PER_N01,) * 3
    rounded = round(estimate / UNITS_PER_N01, _PLACES)
    ends = [rounded if end == estimate else end / UNITS_PER_N01 for end in (low, high)]
    return min(ends[0], rounded), rounded, max(ends[1], rounded)


def _estimates_by_tablet(shares: Sequence[Share]) -> dict[str, float]:
    estimates: dict[str, float] = defaultdict(float)
    for share in shares:
        estimates[share.tablet] += share.estimate
    return estimates


def _is_of(goods: str | None) -> Callable[[str], bool]:
    if goods is None:
        return lambda sign: True
    if goods.strip().lower() == UNKNOWN:
        return lambda sign: sign == UNKNOWN
    return parse_signs(goods).include


def _why_none(goods: str | None, selection: str | None) -> str:
    where = f"in '{selection}'" if selection else "in this store"
    if goods is None:
        return f"No amount {where} can be read, so there is nothing to add up."
    return (
        f"No amount {where} is likely to be of {goods.strip()}, so there is nothing to add up. "
        "A sign that stands before a numeral may only end a name."
    )
