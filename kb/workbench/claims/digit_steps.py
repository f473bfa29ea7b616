"""`N14 is 6 N01 in C`: a step of the table of digits, against its rivals."""

from collections.abc import Sequence
from dataclasses import replace

from kb.analysis.accounts.account import Account
from kb.analysis.accounts.carries import Carry, carries_across
from kb.analysis.numerals.steps import MOST_TIMES, DigitStep
from kb.workbench.claims.verdict import Tally, Verdict, by_tablet, with_remarks
from loaders.wording import some

_METHOD = (
    "Only whole tablets count here, and only if the shapes of their digits show the system. No "
    "label and no accepted sum is used, but the other steps are taken as the table has them."
)


def judge_step(step: DigitStep, accounts: Sequence[Account]) -> Verdict:
    carries = list(carries_across(step, accounts))
    claimed = _tally(step, step.times, carries)
    rivals = {
        times: _tally(step, times, carries)
        for times in range(2, MOST_TIMES + 1)
        if times != step.times
    }
    best = max(rivals, key=lambda times: rivals[times].tested.seen)
    rival = rivals[best].tested
    if rival.seen > claimed.tested.seen:
        # The rival was picked for doing well, and any number of the lower digit might have.
        claimed = claimed._replace(p_of_so_few=min(1.0, rival.p * best))
        verdict = claimed.verdict(step, "contradicted" if claimed.falls_short else "undecided")
    else:
        is_supported = claimed.tested.beats_chance and claimed.tested.seen > rival.seen
        verdict = claimed.verdict(step, "supported" if is_supported else "undecided")
    against = "No other number closes any tablet." if carries else ""
    if rival.seen:
        against = f"The best rival, {best}, closes {some(rival.seen, 'tablet')}."
    partners = {carry.total.id: [term.id for term in carry.terms] for carry in carries}
    return with_remarks(replace(verdict, partners=partners), against, _METHOD)


def _tally(step: DigitStep, times: int, carries: Sequence[Carry]) -> Tally:
    """A total's lower digit takes `times` values, so a near one fits one time in so many."""
    witnesses = list(by_tablet((carry.total.id, carry.times == times) for carry in carries))
    where = f"whose total closes with some number of {step.below} to the {step.digit}"
    return Tally.of(witnesses, [1 / times] * len(witnesses), where)
