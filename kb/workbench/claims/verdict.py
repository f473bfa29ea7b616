"""From what each tablet says of a claim to a verdict."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from kb.queries.rendering import some
from kb.significance import at_least
from kb.thresholds import SIGNIFICANT

Outcome = Literal["supported", "contradicted", "undecided"]

# An idea often comes from one tablet, which then cannot be its own proof.
_LEAST_TABLETS = 2


@dataclass(frozen=True)
class Verdict:
    """The test of one claim. `p` is not corrected for other claims that were tried."""

    claim: str
    verdict: Outcome
    sentence: str
    supporting: list[str]  # the ids of places
    against: list[str]
    tablets: int  # those that can tell
    supporting_tablets: int
    baseline: float | None  # the share of them that would support it by chance
    p: float  # the chance of as many supporting tablets or more
    partners: dict[str, list[str]] = field(default_factory=dict)  # what each place is set against


class Witness(NamedTuple):
    """One tablet that can tell."""

    supporting: list[str]
    against: list[str]
    holds: bool
    chance: float  # that it would hold by accident


class Tally(NamedTuple):
    witnesses: Sequence[Witness]

    @property
    def holding(self) -> int:
        return sum(each.holds for each in self.witnesses)

    @property
    def failing(self) -> int:
        return len(self.witnesses) - self.holding

    @property
    def p(self) -> float:
        return at_least(self.holding, (each.chance for each in self.witnesses))

    def fails_more_than(self, share: float) -> bool:
        """Whether more tablets fail than if that share of all did."""
        p = at_least(self.failing, [share] * len(self.witnesses))
        return self.failing >= _LEAST_TABLETS and p < SIGNIFICANT

    def beats_chance(self, p: float | None = None) -> bool:
        return self.holding >= _LEAST_TABLETS and (self.p if p is None else p) < SIGNIFICANT

    def verdict(
        self, claim: object, outcome: Outcome, where: str, more: str = "", p: float | None = None
    ) -> Verdict:
        """`where` says which tablets can tell."""
        size, p = len(self.witnesses), self.p if p is None else p
        baseline = sum(each.chance for each in self.witnesses) / size if size else None
        if baseline is None:
            said = f"there is no tablet {where}."
        else:
            said = (
                f"it holds on {self.holding:,} of the {some(size, 'tablet')} {where}; by chance "
                f"it would on {baseline * size:,.1f} (p = {p:.2g})."
            )
        return Verdict(
            str(claim),
            outcome,
            f"{outcome.capitalize()}: {said} {more}".strip(),
            [place for each in self.witnesses for place in each.supporting],
            [place for each in self.witnesses for place in each.against],
            size,
            self.holding,
            baseline and float(f"{baseline:.3g}"),
            float(f"{p:.3g}"),
        )
