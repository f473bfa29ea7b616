"""From what each tablet says of a claim to a verdict."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from kb import ids
from kb.queries.rendering import some
from kb.significance import at_least
from kb.thresholds import SIGNIFICANT

Outcome = Literal["supported", "contradicted", "undecided"]
Strength = Literal["rule", "tendency"]

# An idea often comes from one tablet, which then cannot be its own proof.
_LEAST_TABLETS = 2
# A rule may fail on this share of tablets, through slips and stray uses.
_SLIPS = 0.1


@dataclass(frozen=True)
class Verdict:
    """The test of one claim. `p` is not corrected for other claims that were tried; `q` is."""

    claim: str
    verdict: Outcome
    sentence: str
    supporting: list[str]  # the ids of places
    against: list[str]
    tablets: int  # those that can tell
    supporting_tablets: int
    baseline: float | None  # the share of them that would support it by chance
    p: float  # the chance of as many supporting tablets or more; if contradicted, of as few
    partners: dict[str, list[str]] = field(default_factory=dict)  # what each place is set against
    strength: Strength | None = None  # if it is supported
    q: float | None = None  # its false-discovery rate in our own search, if that covers it
    # For likeness and spelling, which count no tablets: the figures that the verdict compares.
    compared: dict[str, float] = field(default_factory=dict)
    matches: list[dict[str, Any]] = field(default_factory=list)  # the strings that spell a word
    holds_on: list[str] = field(default_factory=list)  # the supporting tablets
    mostly_from: list[str] = field(default_factory=list)  # as selections, such as `seal PES0329`
    without_them: Outcome | None = None  # the verdict of the other tablets


def with_remarks(verdict: Verdict, *remarks: str) -> Verdict:
    return replace(verdict, sentence=" ".join(filter(None, (verdict.sentence, *remarks))))


def retested_in_words(again: Verdict) -> str:
    """What has become of a supported claim, on part of its evidence."""
    said = f"it is {'still ' if again.verdict == 'supported' else ''}{again.verdict}"
    if again.tablets and not again.compared:
        said += f", on {again.supporting_tablets:,} of {again.tablets:,}"
    return f"{said} (p = {again.p:.2g})"


def with_search(verdict: Verdict, q: float | None) -> Verdict:
    if q is None:
        return verdict
    said = f"Our own search, which allows for all else that it tries, gives it q = {q:.2g}"
    if verdict.verdict == "supported" and q > SIGNIFICANT:
        said += ", so it is unproven unless you had the idea before seeing these tablets"
    return with_remarks(replace(verdict, q=float(f"{q:.3g}")), f"{said}.")


class Witness(NamedTuple):
    """One tablet that can tell."""

    supporting: list[str]
    against: list[str]
    holds: bool
    chance: float  # that it would hold by accident

    @property
    def tablet(self) -> str:
        return ids.tablet_of((self.supporting or self.against)[0])


Among = Container[str] | None  # the tablets that may bear witness, if not all


def is_among(tablet: str, among: Among) -> bool:
    return among is None or tablet in among


class Tally(NamedTuple):
    witnesses: Sequence[Witness]
    where: str  # which tablets can tell
    null: str = "by chance"  # what the witnesses' chances suppose
    what: str = "it holds"

    @property
    def holding(self) -> int:
        return sum(each.holds for each in self.witnesses)

    @property
    def failing(self) -> int:
        return len(self.witnesses) - self.holding

    @property
    def p_of_so_many(self) -> float:
        return at_least(self.holding, (each.chance for each in self.witnesses))

    @property
    def p_of_so_few(self) -> float:
        return at_least(self.failing, (1 - each.chance for each in self.witnesses))

    @property
    def beats_chance(self) -> bool:
        return self.holding >= _LEAST_TABLETS and self.p_of_so_many < SIGNIFICANT

    @property
    def falls_short(self) -> bool:
        return self.failing >= _LEAST_TABLETS and self.p_of_so_few < SIGNIFICANT

    def among(self, tablets: Among) -> "Tally":
        """Each witness keeps the chance that the whole corpus gives it."""
        return self._replace(witnesses=[w for w in self.witnesses if is_among(w.tablet, tablets)])

    def at_even_odds(self, null: str) -> "Tally":
        return self._replace(witnesses=[w._replace(chance=0.5) for w in self.witnesses], null=null)

    def verdict(self, claim: object, outcome: Outcome, exceptions: float | None = None) -> Verdict:
        """`exceptions` is what counts against a rule, if not just the tablets that fail."""
        size = len(self.witnesses)
        p = self.p_of_so_few if outcome == "contradicted" else self.p_of_so_many
        baseline = sum(each.chance for each in self.witnesses) / size if size else None
        said = f"there is no tablet {self.where}."
        if baseline is not None:
            said = (
                f"{self.what} on {self.holding:,} of the {some(size, 'tablet')} {self.where}; "
                f"{self.null} it would on {baseline * size:,.1f} (p = {p:.2g})."
            )
        strength: Strength | None = None
        if outcome == "supported":
            exceptions = self.failing if exceptions is None else exceptions
            strength = "rule" if exceptions <= _SLIPS * (self.holding + exceptions) else "tendency"
        return Verdict(
            str(claim),
            outcome,
            f"Supported as a {strength}: {said}" if strength else f"{outcome.capitalize()}: {said}",
            [place for each in self.witnesses for place in each.supporting],
            [place for each in self.witnesses for place in each.against],
            size,
            self.holding,
            baseline and float(f"{baseline:.3g}"),
            float(f"{p:.3g}"),
            strength=strength,
            holds_on=[each.tablet for each in self.witnesses if each.holds],
        )
