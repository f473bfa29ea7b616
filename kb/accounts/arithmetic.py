"""The evidence that needs no classifier."""

from collections.abc import Sequence
from typing import NamedTuple

from kb.accounts.account import Account, amounts_of
from kb.accounts.ratios import Ratio, find_ratios
from kb.accounts.sums import Sum, find_sums


class Arithmetic(NamedTuple):
    sums: list[Sum]
    ratios: list[Ratio]
    sum_odds: float


def arithmetic_of(accounts: Sequence[Account]) -> Arithmetic:
    sums = find_sums(accounts)
    accepted = sum(each.accepted for each in sums)
    summaries = sum(each.is_exact and each.entry.role == "summary" for each in amounts_of(accounts))
    return Arithmetic(sums, find_ratios(accounts), accepted / max(1, summaries - accepted))
