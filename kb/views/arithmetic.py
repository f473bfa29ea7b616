"""A ratio or a rate, with the amounts behind it."""

from kb.queries.asking import answer
from kb.queries.nodes import node
from kb.queries.reader import Reader
from kb.queries.record import Record


class ListedRatio(Record, frozen=True):
    id: str
    of: str
    per: str
    ratio: str
    pairs: int
    exceptions: int
    q: float
    tablets: list[str]
    claim: str


class RatioView(Record, frozen=True):
    of: str
    per: str
    exact: str
    measures: list[str]
    tablets: int
    pairs: int
    distinct_pairs: int
    exceptions: int
    q: float
    tablets_tried: int | None = None


class RatioPair(Record, frozen=True):
    holds: bool
    of: str
    of_value: float | None
    of_line: str
    per: str
    per_value: float | None
    per_line: str


class ListedRate(Record, frozen=True):
    id: str
    kind: str
    sign: str
    rate: str
    verdict: str
    q: float
    holds_on: int
    tried_on: int
    claim: str


class RateView(Record, frozen=True):
    kind: str
    sign: str
    exact: str
    tablets: int
    tablets_tried: int
    q: float
    supported: bool


class RatePlace(Record, frozen=True):
    volume: str
    equation: str
    counts: list[str]


def ratio_view(reader: Reader, ratio_id: str) -> tuple[RatioView, list[RatioPair]]:
    found = node(reader, "Ratio", ratio_id)
    of, per, _ = ratio_id.split(":")
    pairs = answer(reader, "ratio-pairs", ratio=ratio_id)
    return RatioView.from_row(found, of=of, per=per), RatioPair.from_rows(pairs)


def rate_view(reader: Reader, rate_id: str) -> tuple[RateView, list[RatePlace]]:
    found = RateView.from_row(node(reader, "Rate", rate_id))
    return found, RatePlace.from_rows(answer(reader, "rate-places", rate=rate_id))
