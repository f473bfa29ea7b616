"""What arithmetic and co-occurrence find where there is nothing, and where it was planted."""

from collections.abc import Sequence
from statistics import mean
from typing import Any

from kb.accounts.account import Account, amounts_of
from kb.accounts.arithmetic import arithmetic_of
from kb.accounts.shuffling import shuffle_numerals, shuffle_signs
from kb.accounts.suspects import broken_ratios, totals_off_by_one
from kb.dossiers.carried_runs import carried_runs
from kb.dossiers.carried_totals import carried_totals
from kb.evaluation.held_out import sample_accounts
from kb.signs.cooccurrence import co_occurrences
from kb.thresholds import SIGNIFICANT
from loaders.records import Tablet


def shuffled_controls(accounts: Sequence[Account], seeds: int) -> list[dict[str, Any]]:
    tablets = [account.tablet for account in accounts]
    real = _discoveries(accounts, tablets)
    shuffled = [
        _discoveries(shuffle_numerals(accounts, seed), shuffle_signs(tablets, seed))
        for seed in range(seeds)
    ]
    return [
        {
            "found": name,
            "as_written": count,
            "shuffled_mean": round(mean(each[name] for each in shuffled), 2),
            "shuffled_most": max(each[name] for each in shuffled),
        }
        for name, count in real.items()
    ]


def _discoveries(accounts: Sequence[Account], tablets: Sequence[Tablet]) -> dict[str, int]:
    sums, ratios, rates, *_ = arithmetic_of(accounts)
    return {
        "accepted sums": sum(each.accepted for each in sums),
        "significant ratios": sum(each.q <= SIGNIFICANT for each in ratios),
        "supported rates": sum(each.supported for each in rates),
        "significant sign pairs": sum(each.q <= SIGNIFICANT for each in co_occurrences(tablets)),
        "carried totals": sum(1 for _ in carried_totals(accounts)),
        "carried runs": sum(1 for _ in carried_runs(accounts)),
        "totals off by one digit": sum(1 for _ in totals_off_by_one(accounts, sums)),
    }


def planted_controls() -> list[dict[str, Any]]:
    """An error is recovered if its finding suggests the very notation that was miscopied."""
    accounts, generated = sample_accounts()
    sums, ratios, *_ = arithmetic_of(accounts)
    significant = {(each.of, each.per, each.value) for each in ratios if each.q <= SIGNIFICANT}
    rows = [_recovery("ratios", set(generated.ratios), significant)]
    totals = {each.id for each in amounts_of(accounts) if each.entry.role == "summary"}
    for name, findings, in_total in (
        ("errors in ratios", broken_ratios(ratios), False),
        ("errors in totals", totals_off_by_one(accounts, sums), True),
    ):
        planted = {error for error in generated.errors.items() if (error[0] in totals) == in_total}
        rows.append(
            _recovery(name, planted, {(each.about[0], each.suggestion) for each in findings})
        )
    return rows


def _recovery(name: str, planted: set[Any], found: set[Any]) -> dict[str, Any]:
    return {
        "synthetic": name,
        "planted": len(planted),
        "recovered": len(planted & found),
        "false_alarms": len(found - planted),
    }
