"""A ratio or a rate, with the amounts behind it."""

from collections.abc import Sequence

from kb.queries.asking import answer
from kb.queries.nodes import node
from kb.queries.reader import Reader
from kb.queries.record import Record


class ListedRatio(Record, frozen=True):
    of: str
    per: str
    ratio: str
    pairs: int
    distinct_pairs: int
    exceptions: int
    q: float
    tablets: list[str]
    id: str
    expected: float
    p: float
    claim: str


class RatioView(Record, frozen=True):
    id: str
    of: str
    per: str
    exact: str
    value: float
    measures: list[str]
    tablets: int
    tablets_tried: int
    pairs: int
    distinct_pairs: int
    exceptions: int
    expected: float
    p: float
    q: float
    strong: bool
    holds_on: Sequence[str] = ()


class RatioPair(Record, frozen=True):
    holds: bool
    of: str
    of_notation: str | None
    of_value: float | None
    per: str
    per_notation: str | None
    per_value: float | None
    of_line: str
    per_line: str
    as_corrected: str | None
    of_correction: str | None
    per_correction: str | None


class ListedRate(Record, frozen=True):
    id: str
    kind: str
    sign: str
    rate: str
    verdict: str
    q: float
    holds_on: int
    tried_on: int
    over_runs: list[str]
    tablets: list[str]
    expected: float
    p: float
    claim: str


class RateView(Record, frozen=True):
    id: str
    kind: str
    sign: str
    exact: str
    value: float
    tablets: int
    tablets_tried: int
    expected: float
    p: float
    q: float
    supported: bool


class RatePlace(Record, frozen=True):
    volume: str
    equation: str
    counts: list[str]
    as_corrected: str | None


def ratio_view(reader: Reader, ratio_id: str) -> tuple[RatioView, list[RatioPair]]:
    stored = node(reader, "Ratio", ratio_id)
    of, per, _ = ratio_id.split(":")
    pairs = answer(reader, "ratio-pairs", ratio=ratio_id)
    return RatioView.from_row(stored, of=of, per=per), RatioPair.from_rows(pairs)


def rate_view(reader: Reader, rate_id: str) -> tuple[RateView, list[RatePlace]]:
    view = RateView.from_row(node(reader, "Rate", rate_id))
    return view, RatePlace.from_rows(answer(reader, "rate-places", rate=rate_id))
