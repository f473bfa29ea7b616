"""From what each tablet says of a claim to a verdict.

A tablet that can tell is a `Witness`. A `Tally` sets the witnesses against chance, and words that:

>>> witnesses = list(by_tablet((f"X00000{number}:1", True) for number in range(1, 7)))
>>> print(Tally.of(witnesses, [0.5] * 6, "with M700").judged("a claim").sentence.partition(";")[0])
Supported as a rule: it holds on 6 of the 6 tablets with M700
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from kb.analysis.accounts.account import Amount, heading_of, is_sure
from kb.analysis.chance.tails import LEAST_TABLETS, Tested, by_chances
from kb.analysis.names import ids
from kb.common.thresholds import SIGNIFICANT
from kb.jobs.rows.rounding import brief
from loaders.records import Tablet
from loaders.wording import first_of, some

Outcome = Literal["supported", "contradicted", "undecided"]
Strength = Literal["rule", "tendency", "local"]

TOO_LITTLE = "there is too little to tell"
_RETESTED = {
    "supported": "it still beats chance",
    "undecided": "it no longer beats chance",
    "contradicted": "the evidence is against it",
}
# A rule may fail on this share of tablets, through slips and stray uses.
_SLIPS = 0.1
_MOST_NAMED = 3


@dataclass(frozen=True)
class Verdict:
    """The test of one claim. `p` is not corrected for other claims that were tried; `q` is."""

    claim: str
    verdict: Outcome
    sentence: str  # the verdict, `finding`, `figure` and `remarks` in one paragraph
    supporting: list[str]  # the ids of places
    against: list[str]
    tablets: int  # those that can tell
    supporting_tablets: int
    baseline: float | None  # the share of them that would support it by chance
    p: float  # the chance of as many supporting tablets or more; if contradicted, of as few
    partners: dict[str, list[str]] = field(default_factory=dict)  # what each place is set against
    strength: Strength | None = None  # if it is supported
    q: float | None = None  # its false-discovery rate in our own search, if that covers it
    # For likeness, size and spelling, which count no tablets: the figures that are compared.
    compared: dict[str, float] = field(default_factory=dict)
    matches: list[dict[str, Any]] = field(default_factory=list)  # the strings that spell a word
    holds_on: list[str] = field(default_factory=list)  # the supporting tablets
    mostly_from: list[str] = field(default_factory=list)  # as selections, such as `seal PES0329`
    without_them: Outcome | None = None  # what the other tablets say, by p alone
    fails_on: list[str] = field(default_factory=list)  # the other tablets that can tell
    expected: float | None = None  # how many tablets would support it by chance
    # Places that are not counted, since an editor has restored or queried them.
    doubtful_supporting: list[str] = field(default_factory=list)
    doubtful_against: list[str] = field(default_factory=list)
    q_within: float | None = None  # for a pair, against signs shuffled inside their tablets
    by_digits_alone: Outcome | None = None  # for sizes, the verdict without any inferred value
    finding: str = TOO_LITTLE  # what was seen, against what chance would give
    remarks: list[str] = field(default_factory=list)
    figure: str = ""  # the one to quote, such as `q = 0.01`; empty if there is too little to tell


def headline(verdict: Verdict) -> str:
    if verdict.strength == "local":
        return f"Supported only for the tablets of {' and '.join(verdict.mostly_from)}"
    return (
        f"Supported as a {verdict.strength}" if verdict.strength else verdict.verdict.capitalize()
    )


def opening(verdict: Verdict) -> str:
    figure = f" ({verdict.figure})" if verdict.figure else ""
    return f"{headline(verdict)}: {verdict.finding}{figure}."


def worded(verdict: Verdict, finding: str, *remarks: str) -> Verdict:
    figure = "" if finding == TOO_LITTLE else _figure(verdict)
    said = replace(verdict, finding=finding, figure=figure, remarks=list(filter(None, remarks)))
    return replace(said, sentence=" ".join([opening(said), *said.remarks]))


def _figure(verdict: Verdict) -> str:
    """No search looks for what is contradicted."""
    if verdict.q is None or verdict.verdict == "contradicted":
        return f"p = {verdict.p:.2g}"
    return f"q = {verdict.q:.2g}"


def with_remarks(verdict: Verdict, *remarks: str) -> Verdict:
    return worded(verdict, verdict.finding, *verdict.remarks, *remarks)


def without_figures(claim: object, why: str = "") -> Verdict:
    return with_remarks(Verdict(str(claim), "undecided", "", [], [], 0, 0, None, 1.0), why)


def retested_in_words(again: Verdict) -> str:
    """What has become of a supported claim, on part of its evidence.

    No search is run again for that, so this is no verdict, and does not use a verdict's word.
    """
    if again.finding == TOO_LITTLE:
        return "there is too little to tell"
    said = _RETESTED[again.verdict]
    if again.tablets and not again.compared:
        said += f", on {again.supporting_tablets:,} of {again.tablets:,}"
    return f"{said} (p = {again.p:.2g})"


def with_search(verdict: Verdict, q: float | None) -> Verdict:
    """What a search covers is supported only if that search finds it."""
    if q is None:
        return verdict
    verdict = replace(verdict, q=brief(q))
    if verdict.verdict != "supported" or q <= SIGNIFICANT:
        return with_remarks(verdict)
    return with_remarks(
        replace(verdict, verdict="undecided", strength=None),
        f"By itself it would beat chance (p = {verdict.p:.2g}), but our search tries so many "
        "that one as good may well be luck. It is evidence only if you had the idea before "
        "seeing these tablets.",
    )


def is_doubtful(amount: Amount, headed: Tablet | None = None) -> bool:
    """Whether an editor doubts its digits, or its sign: its object, or the header of `headed`."""
    if headed is None:
        return not (amount.is_surely_read and amount.has_sure_object)
    heading = heading_of(headed)
    return not (amount.is_surely_read and (heading is None or is_sure(heading[1])))


def places_in_words(places: Sequence[str]) -> str:
    return f"{some(len(places), 'place')} ({first_of(places, _MOST_NAMED)})"


class Witness(NamedTuple):
    """One tablet that can tell."""

    supporting: list[str]
    against: list[str]
    holds: bool

    @property
    def tablet(self) -> str:
        return ids.tablet_of((self.supporting or self.against)[0])


def by_tablet(places: Iterable[tuple[str, bool]]) -> Iterator[Witness]:
    """From places, each for or against. A tablet holds if any of its places is for."""
    on_tablets: dict[str, dict[str, bool]] = defaultdict(dict)
    for place, holds in places:
        holds_at = on_tablets[ids.tablet_of(place)]
        holds_at[place] = holds or holds_at.get(place, False)
    for holds_at in on_tablets.values():
        supporting = [place for place in holds_at if holds_at[place]]
        against = [place for place in holds_at if not holds_at[place]]
        yield Witness(supporting, against, holds=bool(supporting))


class Tally(NamedTuple):
    witnesses: Sequence[Witness]
    tested: Tested
    where: str  # which tablets can tell
    null: str = "by chance"  # what `tested` supposes
    p_of_so_few: float = 1.0  # where too few would speak against the claim
    what: str = "it holds"

    @classmethod
    def of(
        cls, witnesses: Sequence[Witness], chances: list[float], where: str, null: str = "by chance"
    ) -> "Tally":
        """Where each witness has its own chance of holding by accident."""
        holding = sum(witness.holds for witness in witnesses)
        failing = by_chances(len(witnesses) - holding, [1 - chance for chance in chances])
        return cls(witnesses, by_chances(holding, chances), where, null, failing.p)

    @classmethod
    def at_even_odds(cls, witnesses: Sequence[Witness], where: str, null: str) -> "Tally":
        return cls.of(witnesses, [0.5] * len(witnesses), where, null)

    @property
    def failing(self) -> int:
        return self.tested.tablets - self.tested.seen

    @property
    def falls_short(self) -> bool:
        return self.failing >= LEAST_TABLETS and self.p_of_so_few < SIGNIFICANT

    def judged(self, claim: object, if_contradicted: str = "") -> Verdict:
        if self.falls_short:
            return with_remarks(self.verdict(claim, "contradicted"), if_contradicted)
        return self.verdict(claim, "supported" if self.tested.beats_chance else "undecided")

    def verdict(self, claim: object, outcome: Outcome, exceptions: float | None = None) -> Verdict:
        """`exceptions` is what counts against a rule, if not just the tablets that fail."""
        size, seen, expected, p, _ = self.tested
        p = self.p_of_so_few if outcome == "contradicted" else p
        strength: Strength | None = None
        if outcome == "supported":
            exceptions = self.failing if exceptions is None else exceptions
            strength = "rule" if exceptions <= _SLIPS * (seen + exceptions) else "tendency"
        verdict = Verdict(
            claim=str(claim),
            verdict=outcome,
            sentence="",
            supporting=[place for witness in self.witnesses for place in witness.supporting],
            against=[place for witness in self.witnesses for place in witness.against],
            tablets=size,
            supporting_tablets=seen,
            baseline=brief(expected / size) if size else None,
            p=brief(p),
            strength=strength,
            holds_on=[witness.tablet for witness in self.witnesses if witness.holds],
            fails_on=[witness.tablet for witness in self.witnesses if not witness.holds],
            expected=brief(expected) if size else None,
        )
        if not size:
            return with_remarks(verdict, f"There is no tablet {self.where}.")
        finding = f"{self.what} on {seen:,} of the {some(size, 'tablet')} {self.where}"
        could_never_pass = size == 1 or (expected / size) ** size >= SIGNIFICANT
        if outcome == "undecided" and could_never_pass:
            return with_remarks(verdict, f"{finding[0].upper()}{finding[1:]}.")
        return worded(verdict, f"{finding}; {self.null} it would on {_tablets(expected)}")


def _tablets(expected: float) -> str:
    return f"{expected:,.1f}" if expected >= 1 else f"{expected:.2g}"
