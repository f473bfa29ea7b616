"""What sums, ratios and co-occurrence find where there is nothing, and where it was planted."""

from collections.abc import Sequence
from statistics import mean
from typing import Any

from kb.analysis.cooccurrence import co_occurrences
from kb.analysis import SIGNIFICANT
from kb.analysis.survey import arithmetic_of
from kb.analysis.suspects import broken_ratios, totals_off_by_one
from kb.evaluation.trials import sample_accounts
from kb.labelling.accounts import Account
from kb.labelling.shuffling import shuffle_numerals, shuffle_signs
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
    sums, ratios, _ = arithmetic_of(accounts)
    return {
        "accepted sums": sum(each.accepted for each in sums),
        "significant ratios": sum(each.q <= SIGNIFICANT for each in ratios),
        "significant sign pairs": sum(each.q <= SIGNIFICANT for each in co_occurrences(tablets)),
        "totals off by one digit": sum(1 for _ in totals_off_by_one(accounts, sums)),
    }


def planted_controls() -> list[dict[str, Any]]:
    accounts, generated = sample_accounts()
    sums, ratios, _ = arithmetic_of(accounts)
    findings = [*broken_ratios(ratios), *totals_off_by_one(accounts, sums)]
    outcomes: dict[str, tuple[set[Any], set[Any]]] = {
        "ratios": (
            set(generated.ratios),
            {(each.of, each.per, each.value) for each in ratios if each.q <= SIGNIFICANT},
        ),
        "errors flagged": (set(generated.errors), {each.about[0] for each in findings}),
        "errors with the right suggestion": (
            set(generated.errors.items()),
            {(each.about[0], each.suggestion) for each in findings if each.suggestion},
        ),
    }
    return [
        {
            "synthetic": name,
            "planted": len(planted),
            "recovered": len(planted & found),
            "others": len(found - planted),
        }
        for name, (planted, found) in outcomes.items()
    ]
