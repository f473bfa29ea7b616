"""How often a restoration is right, when an intact amount is hidden."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from kb.analysis.accounts.account import Account, Amount, account_of
from kb.analysis.accounts.arithmetic import arithmetic_of
from kb.analysis.accounts.lost import Restoration, restorations
from kb.analysis.numerals.notation import impressions

Case = tuple[Account, Amount]

_MOST_AT_ONCE = 20


def restoration_scores(accounts: Sequence[Account]) -> list[dict[str, Any]]:
    """Right means that the hidden notation is among those given."""
    cases = [
        (account, amount)
        for account in accounts
        for amount in account.amounts
        if amount.is_comparable and not amount.numeral.restored and len(amount.entry.numerals) == 1
    ]
    outcomes: dict[str, dict[str, bool]] = defaultdict(dict)
    tablets: dict[str, set[str]] = defaultdict(set)
    for (account, amount), restored in restored_when_hidden(accounts, cases):
        is_right = impressions(amount.numeral.digits) in map(impressions, restored.notations)
        kind = "sure" if restored.is_sure else f"not sure, by a {restored.basis}"
        outcomes[kind][amount.id] = outcomes[kind].get(amount.id, True) and is_right
        tablets[kind].add(account.id)
    return [
        {
            "restorations": kind,
            "hidden": len(cases),
            "offered": len(results),
            "tablets": len(tablets[kind]),
            "right": sum(results.values()),
        }
        for kind, results in sorted(outcomes.items(), reverse=True)
    ]


def restored_when_hidden(
    accounts: Sequence[Account], cases: Sequence[Case]
) -> Iterator[tuple[Case, Restoration]]:
    """The sums, ratios and rates are found again without the hidden amounts, one to a tablet."""
    known = arithmetic_of(accounts)
    rounds: list[dict[str, Case]] = []
    for case in cases:
        restored = restorations([_hiding(*case)], known)
        if any(restoration.entry.id == case[1].entry.id for restoration in restored):
            # The emptiest round, so that few of a ratio's witnesses are hidden together.
            free = [
                one_round
                for one_round in rounds
                if case[0].id not in one_round and len(one_round) < _MOST_AT_ONCE
            ]
            if not free:
                rounds.append({})
            min(free or rounds[-1:], key=len)[case[0].id] = case
    for hidden in rounds:
        broken = {key: _hiding(*case) for key, case in hidden.items()}
        arithmetic = arithmetic_of([broken.get(account.id, account) for account in accounts])
        for key, case in hidden.items():
            proposed = restorations([broken[key]], arithmetic)
            yield from (
                (case, restoration)
                for restoration in proposed
                if restoration.entry.id == case[1].entry.id
            )


def _hiding(account: Account, amount: Amount) -> Account:
    lost = replace(amount.entry, numerals=(), amount_lost=True)
    entries = tuple(lost if entry is amount.entry else entry for entry in account.tablet.entries)
    return account_of(replace(account.tablet, entries=entries))
