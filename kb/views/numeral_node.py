"""A Numeral node. docs/schema.md says what each property means."""

from collections.abc import Sequence

from kb.analysis.names import ids
from kb.queries.record import Record
from kb.views.goods import ShownGoods


class NumeralNode(Record, frozen=True, kw_only=True):
    id: str
    tablet: str
    role: str
    notation: str
    damage: str
    uncertain: bool
    restored: bool
    corrected: bool
    object: str | None = None
    original_notation: str | None = None
    modifier: str | None = None
    is_total: bool = False
    misses: Sequence[str] = ()
    # Its readings:
    systems: list[str]
    value_B: float | None = None
    value_C: float | None = None
    value_D: float | None = None
    value_S: float | None = None
    # Its label:
    basis: str
    candidates: list[str]
    decided: bool
    system_decided: bool
    system: str | None = None
    confidence: float | None = None
    value: float | None = None
    exact: str | None = None
    measure: str | None = None
    value_confidence: float | None = None
    alternatives: str | None = None
    p_B: float | None = None
    p_C: float | None = None
    p_D: float | None = None
    p_S: float | None = None
    # The reasons for that:
    measure_reasons: Sequence[str] = ()
    measure_odds: Sequence[float] = ()
    counting_system: str | None = None
    system_reasons: Sequence[str] = ()
    system_odds: Sequence[float] = ()
    features: Sequence[str] = ()
    feature_weights: Sequence[float] = ()
    # What each classifier says by itself:
    model_system: str | None = None
    bootstrap_system: str | None = None
    bootstrap_B: float | None = None
    bootstrap_C: float | None = None
    bootstrap_D: float | None = None
    bootstrap_S: float | None = None
    # What it counts:
    goods: str | None = None
    goods_confidence: float | None = None
    goods_basis: str | None = None
    goods_source: str | None = None

    @property
    def shown_goods(self) -> ShownGoods | None:
        return ShownGoods.of(self, ids.entry_of(self.id))

    def p_of(self, system: str) -> float | None:
        p: float | None = getattr(self, f"p_{system}")
        return p

    def bootstrap_of(self, system: str) -> float | None:
        share: float | None = getattr(self, f"bootstrap_{system}")
        return share
