"""How often an altered step of the table of digits passes, and how often a true one is found."""

from collections.abc import Sequence

from kb.analysis.accounts.account import Account
from kb.analysis.accounts.carries import carries_across
from kb.analysis.numerals.steps import MOST_TIMES, STEPS
from kb.evaluation.claim_controls import Control
from kb.evaluation.held_out import sample_accounts
from kb.workbench.claims.digit_steps import judge_step

_LEAST_WITNESSES = 5  # of a step that counts as planted


def step_control(accounts: Sequence[Account]) -> Control:
    """Every step gets every other number. The sample is written with the true steps."""
    altered = [
        judge_step(step._replace(times=times), accounts).verdict
        for step in STEPS
        for times in range(2, MOST_TIMES + 1)
        if times != step.times
    ]
    invented, _ = sample_accounts()
    planted = [
        judge_step(step, invented).verdict
        for step in STEPS
        if len({carry.total.tablet for carry in carries_across(step, invented)}) >= _LEAST_WITNESSES
    ]
    return Control.of("N14 is 6 N01 in C", altered, planted)
