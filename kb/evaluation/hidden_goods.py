"""How often are the goods right? Totals tell, once their signs are hidden. So does the sample."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from kb.analysis.accounts.account import Account, Amount, account_of, amounts_of
from kb.analysis.accounts.sums import Sum, find_sums
from kb.analysis.goods.reading import GoodsModel, Labelled, TabletGoods
from kb.analysis.labelling.fitting import FittedCorpus
from kb.common.settings import Settings
from kb.common.thresholds import DECIDED
from kb.evaluation.held_out import sample_accounts
from loaders.records import Entry

_BANDS = (0, 0.5, DECIDED, 0.95, 1)
_RESAMPLES = 1_000


class Case(NamedTuple):
    """Amounts whose goods are known. A case counts once, however many it has."""

    amounts: Sequence[Amount]
    goods: Collection[str]  # any of which is right
    totals: Collection[str] = ()  # the lines that say so, which must be hidden


class Answer(NamedTuple):
    tablet: str
    weight: float
    is_right: bool
    confidence: float  # 0 for unknown goods, which count as wrong
    is_last_sign_right: bool


def goods_scores(accounts: Sequence[Account]) -> list[dict[str, Any]]:
    """A row for each test, and for each band of confidence in it."""
    cases = cases_of_sums(closed for closed in find_sums(accounts) if closed.accepted)
    invented, sample = sample_accounts()
    known = [
        Case([amount], [sample.goods[amount.id]])
        for amount in amounts_of(invented)
        if amount.id in sample.goods
    ]
    tests = {"hidden totals": (accounts, cases), "synthetic sample": (invented, known)}
    rows = []
    for test, (its_accounts, asked) in tests.items():
        if asked:
            corpus = with_totals_hidden(its_accounts, asked)
            answers = list(answers_to(asked, GoodsModel(corpus).read(corpus)))
            rows += [{"test": test} | row for row in _rows(answers)]
    return rows


def cases_of_sums(sums: Iterable[Sum]) -> list[Case]:
    return [
        Case(closed.terms, [sign], [closed.total.entry.id])
        for closed in sums
        if (sign := closed.total.numeral.counts)
    ]


def with_totals_hidden(accounts: Sequence[Account], cases: Sequence[Case]) -> Labelled:
    """Labels and sums are found again too, since those would give the hidden signs away."""
    totals = {total for case in cases for total in case.totals}

    def hidden(entry: Entry) -> Entry:
        numerals = tuple(replace(numeral, counts=None) for numeral in entry.numerals)
        tokens = (*entry.tokens[:-1], "x")
        return replace(entry, signs=entry.signs[:-1], tokens=tokens, numerals=numerals)

    def without_signs(account: Account) -> Account:
        entries = tuple(
            hidden(entry) if entry.id in totals else entry for entry in account.tablet.entries
        )
        return account_of(replace(account.tablet, entries=entries))

    return Labelled(FittedCorpus(list(map(without_signs, accounts)), Settings()))


def answers_to(cases: Sequence[Case], read: Mapping[str, TabletGoods]) -> Iterator[Answer]:
    for case in cases:
        for amount in case.amounts:
            goods = read[amount.tablet].goods.get(amount.id)
            yield Answer(
                amount.tablet,
                1 / len(case.amounts),
                goods is not None and goods.sign in case.goods,
                goods.confidence if goods else 0,
                amount.numeral.counts in case.goods,
            )


def _mean(answers: Sequence[Answer], name: str) -> float | None:
    """The weighted mean of one field."""
    values = [getattr(answer, name) for answer in answers]
    weights = [answer.weight for answer in answers]
    return round(float(np.average(values, weights=weights)), 3) if answers else None


def _rows(answers: Sequence[Answer]) -> Iterator[dict[str, Any]]:
    parts = {
        "all": answers,
        "decided": [answer for answer in answers if answer.confidence >= DECIDED],
    }
    for low, high in pairwise(_BANDS):
        parts[f"over {low:.0%}, to {high:.0%}"] = [
            answer for answer in answers if low < min(answer.confidence, 1) <= high
        ]
    whole = sum(answer.weight for answer in answers)
    for name, part in parts.items():
        if part:
            yield {
                "answers": name,
                "amounts": len(part),
                "share": round(sum(answer.weight for answer in part) / whole, 3),
                "confidence": _mean(part, "confidence"),
                "right": _mean(part, "is_right"),
                "right_interval": _interval(part),
                "last_sign": _mean(part, "is_last_sign_right"),
            }


def _interval(answers: Sequence[Answer]) -> list[float]:
    """It holds 95% of draws of whole tablets."""
    by_tablet: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for answer in answers:
        by_tablet[answer.tablet][0] += answer.weight * answer.is_right
        by_tablet[answer.tablet][1] += answer.weight
    tablets = len(by_tablet)
    draws = np.random.default_rng(0).multinomial(tablets, [1 / tablets] * tablets, _RESAMPLES)
    right, whole = (draws @ np.array(list(by_tablet.values()))).T
    return [round(float(end), 3) for end in np.quantile(right / whole, [0.025, 0.975])]
