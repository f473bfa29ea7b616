"""`M288 larger than M297`: whether some amounts are larger than others of the same measure."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import median

from kb.analysis.accounts.account import Account, Amount, header_of
from kb.analysis.accounts.proportions import quantities_of
from kb.analysis.chance.arrays import numbered
from kb.analysis.chance.ranks import LEAST_RANKED, Ranks
from kb.analysis.chance.rows import Rows
from kb.analysis.goods.lines import totals_on
from kb.analysis.labelling.features import implicit_object
from kb.analysis.numerals.systems import UNITS_PER_N01
from kb.analysis.results import Results
from kb.analysis.signs.places import stratum_of
from kb.common.thresholds import DECIDED, SIGNIFICANT
from kb.jobs.rows.rounding import brief
from kb.workbench.claims.language import Amounts, SizeClaim
from kb.workbench.claims.verdict import (
    Outcome,
    Verdict,
    is_doubtful,
    with_remarks,
    without_figures,
    worded,
)

Values = Mapping[str, tuple[str, int]]  # by numeral, its measure and units
_Side = dict[str, dict[str, float]]  # by tablet and numeral, the value

_BY_GOODS = (
    "Amounts go by their goods, which are inferred. For the last sign of each line, as in the "
    "paper, put `object` before both signs."
)


def judge_size(claim: SizeClaim, accounts: Sequence[Account], corpus: Results) -> Verdict:
    """In the measure that both have on most tablets."""
    amounts = [list(_amounts_of(side, accounts, corpus)) for side in claim]
    decided, by_goods = corpus.fitted.decided_values, "" if claim.larger.by else _BY_GOODS

    def sides(measure: str, values: Values) -> list[_Side]:
        return [_by_tablet(amount, measure, values) for amount in amounts]

    sizes = {name: [*map(len, sides(name, decided))] for name in ("volume", "count")}
    measure, other = sorted(sizes, key=lambda name: -min(sizes[name]))
    verdict = _compared(claim, measure, sides(measure, decided), accounts)
    if not verdict.compared:
        counts = (f"{name}s on {first:,} and {second:,}" for name, (first, second) in sizes.items())
        return with_remarks(
            verdict,
            f"Each side needs {LEAST_RANKED} tablets that the other can match in measure, site "
            f"and length. They have {', and '.join(counts)}.",
            by_goods,
        )
    readings = {amount.id: quantities_of(amount) for side in amounts for amount in side}
    certain = {key: quantities[0] for key, quantities in readings.items() if len(quantities) == 1}
    by_digits = _compared(claim, measure, sides(measure, certain), accounts)
    as_other = _compared(claim, other, sides(other, decided), accounts)
    return with_remarks(
        replace(verdict, by_digits_alone=by_digits.verdict),
        "That takes in inferred values.",
        f"On those that digits alone decide it is {_in_short(by_digits)}.",
        f"For {other}s it is {_in_short(as_other)}." if as_other.compared else "",
        by_goods,
    )


def _in_short(verdict: Verdict) -> str:
    figure = f"p = {verdict.p:.2g}" if verdict.compared else "too little to tell"
    return f"{verdict.verdict} ({figure})"


def _amounts_of(named: Amounts, accounts: Sequence[Account], corpus: Results) -> Iterator[Amount]:
    """Totals, and damaged, doubtful or modified numerals, are not like the rest."""
    sums = corpus.arithmetic.accepted_sums()
    for account in accounts:
        wanted = [
            amount
            for amount in account.amounts
            if amount.is_comparable and amount.entry.role == "entry" and not is_doubtful(amount)
            if named.signs.include(_sign_of(amount, account, named.by, corpus))
        ]
        totals = totals_on(account, sums) if wanted else set()
        yield from (amount for amount in wanted if amount.entry.id not in totals)


def _sign_of(amount: Amount, account: Account, by: str, corpus: Results) -> str | None:
    match by:
        case "object":
            return amount.numeral.counts
        case "first":
            return implicit_object(account.tablet)
        case "header":
            return header_of(account.tablet)
    goods = corpus.goods[account.id].goods.get(amount.id)
    return goods.sign if goods and goods.confidence >= DECIDED else None


def _by_tablet(amounts: Sequence[Amount], measure: str, values: Values) -> _Side:
    side: _Side = defaultdict(dict)
    for amount in amounts:
        its_measure, units = values.get(amount.id, (None, 0))
        if its_measure == measure:
            side[amount.tablet][amount.id] = units / UNITS_PER_N01
    return side


def _compared(
    claim: SizeClaim, measure: str, sides: list[_Side], accounts: Sequence[Account]
) -> Verdict:
    first, second = map(_medians, sides)
    if not (first and second):
        return without_figures(claim)
    strata = {account.id: stratum_of(account.tablet) for account in accounts}
    tablets = [*first, *second]
    groups = numbered([*(0 for _ in first), *(1 for _ in second)])
    values = numbered([*first.values(), *second.values()])
    rows = Rows(numbered(tablets), numbered(map(strata.get, tablets)), groups, values)
    ranked, others = Ranks(rows).by_group()
    if min(ranked.tablets, others.tablets) < LEAST_RANKED:
        return without_figures(claim)
    outcome: Outcome = "undecided"
    if ranked.p < SIGNIFICANT:
        outcome = "supported" if ranked.is_larger else "contradicted"
    p = ranked.p
    if not ranked.is_larger and outcome == "undecided":
        p = max(p, 1 - p)  # that of the claim, and not of its opposite
    of_larger, of_smaller = brief(median(first.values())), brief(median(second.values()))
    said = (
        f"the median {measure} is {of_larger:g} for {claim.larger}, on {len(first):,} tablets, "
        f"and {of_smaller:g} for {claim.smaller}, on {len(second):,}. Tablets are ranked among "
        "those of their site and length"
    )
    above = [tablet for tablet in first if first[tablet] > of_smaller]
    below = [tablet for tablet in first if first[tablet] <= of_smaller]
    verdict = replace(
        without_figures(claim),
        verdict=outcome,
        supporting=[numeral for tablet in above for numeral in sides[0][tablet]],
        against=[numeral for tablet in below for numeral in sides[0][tablet]],
        tablets=len(first),
        supporting_tablets=len(above),
        p=brief(p),
        strength="tendency" if outcome == "supported" else None,
        compared={str(claim.larger): of_larger, str(claim.smaller): of_smaller},
        holds_on=above,
        fails_on=below,
    )
    return worded(verdict, said)


def _medians(side: _Side) -> dict[str, float]:
    return {tablet: median(values.values()) for tablet, values in side.items()}
