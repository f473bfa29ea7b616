"""How much of each goods do some tablets record, and how sure is that?

One tablet surely has 4 of M720. Another has 10, which are M720 with a probability of 60%:

>>> from kb.analysis.totals.terms import Counted, Guess, Term, Value
>>> def tablet(units, probability):
...     term = Term("", (Value("count", units, 1),), (Guess("M720", probability),))
...     return Counted([term], is_incomplete=False)
>>> tablets = {"X1": tablet(4, 1), "X2": tablet(10, 0.6)}
>>> shares = shares_by_row(tablets)[Row("", "M720", "count")]
>>> added_up(shares, Draws())
Figures(certain=0, decided=4, estimate=10.0, low=4.0, high=14.0)
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from kb.analysis.chance.intervals import Doubtful, Draws, Range
from kb.analysis.totals.terms import CERTAIN, Counted, Guess, Term, Value
from kb.common.thresholds import DECIDED

UNKNOWN = "unknown"


class Row(NamedTuple):
    """What may be added together."""

    group: str  # such as a site or a holder
    goods: str
    unit: str


class Share(NamedTuple):
    """What one term may add to one row."""

    term: Term
    value: Value
    drawn: Doubtful
    is_likeliest: bool  # whether the term most likely belongs in this row
    is_decided: bool
    is_certain: bool

    @property
    def tablet(self) -> str:
        return self.drawn.tablet

    @property
    def belongs(self) -> bool:
        return self.is_likeliest or self.is_decided

    @property
    def estimate(self) -> float:
        return self.drawn.size * self.drawn.probability


class Figures(NamedTuple):
    """All in units."""

    certain: int
    decided: int
    estimate: float
    low: float
    high: float


class _Outcome(NamedTuple):
    """One answer to what a term counts, and whose it is."""

    group: str
    goods: str
    drawn_in: Range  # of the tablet's second random number
    is_likeliest: bool
    is_decided: bool


GroupsOf = Callable[[str, Term], Sequence[Guess]]  # given a tablet's id; a term is in each of them


def in_no_group(tablet: str, term: Term) -> Sequence[Guess]:
    return [Guess("", 1)]


def by_holder(tablet: str, term: Term) -> Sequence[Guess]:
    return [term.holder or Guess(UNKNOWN, 1)]


def shares_by_row(
    tablets: Mapping[str, Counted],
    groups_of: GroupsOf = in_no_group,
    is_wanted: Callable[[str], bool] = bool,
) -> dict[Row, list[Share]]:
    """Only the rows of wanted goods, and only those that some term belongs in."""
    rows = defaultdict(list)
    for tablet, counted in tablets.items():
        for term in counted.terms:
            for group in groups_of(tablet, term):
                for row, share in _shares(tablet, term, group):
                    rows[row].append(share)
    return {
        row: shares
        for row, shares in rows.items()
        if is_wanted(row.goods) and any(share.belongs for share in shares)
    }


def added_up(shares: Sequence[Share], draws: Draws) -> Figures:
    estimate = sum(share.estimate for share in shares)
    low, high = draws.interval([share.drawn for share in shares])
    return Figures(
        sum(share.value.units for share in shares if share.is_certain),
        sum(share.value.units for share in shares if share.is_decided),
        estimate,
        # A small chance of a large amount can carry the mean outside the draws' interval.
        min(low, estimate),
        max(high, estimate),
    )


def _shares(tablet: str, term: Term, group: Guess) -> Iterator[tuple[Row, Share]]:
    is_certain = term.is_certain and group.probability >= CERTAIN
    outcomes = list(_outcomes(term, group._replace(probability=1) if is_certain else group))
    start = 0.0
    # In one order on every line, so that a tablet's amounts turn from counts to volumes together.
    for value in sorted(term.values):
        drawn_in = (start, start + value.probability)
        start += value.probability
        is_first = value is term.value
        if not value.units:
            continue
        for outcome in outcomes:
            share = Share(
                term,
                value,
                Doubtful(tablet, value.units, drawn_in, outcome.drawn_in),
                is_likeliest=is_first and outcome.is_likeliest,
                is_decided=is_first and outcome.is_decided and term.has_decided_value,
                is_certain=is_certain,
            )
            yield Row(outcome.group, outcome.goods, value.unit), share


def _outcomes(term: Term, group: Guess) -> Iterator[_Outcome]:
    """A line's holder is what its goods leave, so one number draws both, the likeliest first.

    What is not decided counts as unknown in the figure `decided`, so that no amount drops out.
    """
    groups, goods = list(_ranges([group])), list(_ranges(term.goods))
    likeliest = (group.signs if group.probability >= 0.5 else UNKNOWN, goods[0][0])
    decided_group = group.signs if group.probability >= DECIDED else UNKNOWN
    decided = (decided_group, term.decided_goods or UNKNOWN)
    for name, (group_start, group_end) in groups:
        for sign, (goods_start, goods_end) in goods:
            start = max(group_start, goods_start)
            end = max(start, min(group_end, goods_end))
            answer = (name, sign)
            if end > start or answer in (likeliest, decided):
                yield _Outcome(name, sign, (start, end), answer == likeliest, answer == decided)


def _ranges(guesses: Sequence[Guess]) -> Iterator[tuple[str, Range]]:
    start = 0.0
    for signs, probability in guesses:
        yield signs, (start, start + probability)
        start += probability
    if start < 1 or (guesses and guesses[0].probability < DECIDED):
        yield UNKNOWN, (start, max(start, 1.0))
