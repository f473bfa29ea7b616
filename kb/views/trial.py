"""What a tablet, or a note that is not yet saved, would bring."""

from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

from kb.analysis.accounts.total_lines import outcome_of_misses
from kb.analysis.names import ids
from kb.analysis.numerals.wording import Printed
from kb.jobs.changes import MovedGoods, MovedLabel
from kb.queries.record import Record
from kb.views.goods import ShownGoods, holder_in_short
from kb.views.numeral import Equation
from kb.views.remarks import FindingView
from kb.views.ties import Link, Parallel

if TYPE_CHECKING:
    from kb.workbench.trials import Trial


class TriedLabel(Record, frozen=True):
    numeral: str
    text: str
    notation: str
    role: str
    damage: str
    modifier: str | None
    restored: bool
    uncertain: bool
    basis: str
    system: str | None
    confidence: float | None
    exact: str | None
    measure: str | None
    value_confidence: float | None
    alternatives: str | None
    goods: str | None
    goods_confidence: float | None
    goods_basis: str | None
    goods_source: str | None
    holder: str | None
    holder_confidence: float | None

    @property
    def shown_goods(self) -> ShownGoods | None:
        return ShownGoods.of(self, ids.entry_of(self.numeral))

    @property
    def shown_holder(self) -> str | None:
        return holder_in_short(self.holder, self.holder_confidence)

    @property
    def printed(self) -> Printed:
        return Printed.of(self)


class Miss(NamedTuple):
    total: str
    outcome: str
    tried: list[str]


class MergedSign(Record, frozen=True):
    sign: str
    into: str
    used_alike: str
    why: str


class Change(Record, frozen=True):
    """A result after a merge, beside the surest of those that it takes the place of."""

    name: str
    new_tablets: int
    new_q: float
    was: str | None
    old_tablets: int | None
    old_q: float | None


class TrialView(NamedTuple):
    labels: dict[str, TriedLabel]  # by numeral
    sums: list[Equation]
    misses: list[Miss]
    findings: list[FindingView]
    parallels: list[Parallel]
    links: list[Link]
    moved: list[MovedLabel]
    merged: list[MergedSign]
    changes: dict[str, list[Change]]  # by the name of the trial's table
    gists: dict[str, str]  # by tablet
    moved_goods: list[MovedGoods]


def trial_view(trial: "Trial") -> TrialView:
    by_total = groupby(trial.misses, itemgetter("total"))
    attempts = {total: [row["tried"] for row in rows] for total, rows in by_total}
    naming_columns = {"sequences": "sequence", "companions": "pair", "ratios": "ratio"}
    return TrialView(
        {row["numeral"]: TriedLabel.from_row(row, exact=row["value"]) for row in trial.labels},
        Equation.from_rows(trial.sums),
        [Miss(total, outcome_of_misses(tried), tried) for total, tried in attempts.items()],
        FindingView.from_rows(trial.findings),
        [Parallel.from_row(row, tablet=row["other"]) for row in trial.parallels],
        Link.from_rows(trial.links),
        [MovedLabel(**row) for row in trial.moved],
        MergedSign.from_rows(trial.merged),
        {
            table: [Change.from_row(row, name=row[column]) for row in getattr(trial, table)]
            for table, column in naming_columns.items()
        },
        {row["tablet"]: row["gist"] for row in trial.gists},
        [MovedGoods(**row) for row in trial.moved_goods],
    )
