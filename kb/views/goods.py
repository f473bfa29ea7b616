"""An amount's goods and their doubt, as they are shown wherever it appears."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from kb.analysis.numerals.wording import percent
from kb.common.thresholds import DECIDED
from kb.views.lines import around

_UNKNOWN = "Its goods are unknown: neither its line, nor those above it, nor a total tells."


class WithGoods(Protocol):
    @property
    def goods(self) -> str | None: ...
    @property
    def goods_confidence(self) -> float | None: ...
    @property
    def goods_basis(self) -> str | None: ...
    @property
    def goods_source(self) -> str | None: ...


class ShownGoods(NamedTuple):
    sign: str
    confidence: float
    basis: str
    source: str | None  # the line that writes them; None if a note gives them
    entry: str  # the amount's own line

    @classmethod
    def of(cls, numeral: WithGoods, entry: str) -> "ShownGoods | None":
        if not (numeral.goods and numeral.goods_confidence and numeral.goods_basis):
            return None
        confidence, basis = numeral.goods_confidence, numeral.goods_basis
        return cls(numeral.goods, confidence, basis, numeral.goods_source, entry)

    @property
    def is_decided(self) -> bool:
        return self.confidence >= DECIDED

    @property
    def sureness(self) -> str:
        if self.source is None:
            return "noted"
        chance = percent(self.confidence)
        return f"{chance}, as assumed" if self.basis == "note" else chance

    @property
    def in_short(self) -> str:
        """`M288 (97%)`, `M288, carried (95%)` or `perhaps M288 (62%)`."""
        whence = {"carried": ", carried", "total": ", from the total"}.get(self.basis, "")
        return f"{'' if self.is_decided else 'perhaps '}{self.sign}{whence} ({self.sureness})"

    @property
    def reason(self) -> str:
        if self.source is None:
            return f"A note says that it counts {self.sign}. That is taken as given."
        if self.source == self.entry:
            whence = "written in this line"
        elif self.basis == "total":
            whence = f"taken from the total at {self.source}"
        else:
            whence = f"carried from {self.source}"
        if self.basis == "note":
            whence += ", under an assumption"
        said = f"{self.sign} ({percent(self.confidence)}), {whence}"
        if self.is_decided:
            return f"Its goods are inferred to be {said}."
        return f"Its goods are undecided. The best guess is {said}."

    def word_in(self, text: str, tokens: Sequence[str]) -> int | None:
        """Which word of its line's text writes them, if any does."""
        places = [
            index for index, sign in enumerate(tokens) if self.sign in (sign, sign.split("+")[0])
        ]
        if not places or self.source not in (None, self.entry):
            return None
        return len(around(text, places[-1], 1)[0])


def goods_reason(goods: ShownGoods | None) -> str:
    return goods.reason if goods else _UNKNOWN


def holder_in_short(holder: str | None, confidence: float | None) -> str | None:
    if not (holder and confidence):
        return None
    return holder if confidence >= DECIDED else f"perhaps {holder} ({percent(confidence)})"
