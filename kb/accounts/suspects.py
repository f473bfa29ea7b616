"""Numerals that the rest of their tablet, or a strong ratio, calls into question."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from kb.accounts.account import Account, Amount
from kb.accounts.findings import Finding
from kb.accounts.ratios import AmountPair, Ratio
from kb.accounts.sums import Grouping, OtherTotals, Sum, Value, totals_to_test
from kb.numerals.notation import impressions, neighbours, one_change_apart, spell, write_units
from kb.numerals.readings import Digits, exact_units, read
from kb.numerals.systems import COUNTING, either

# A near miss is reported if at most this share of other tablets' totals would come as near.
_NEAR_MISS_CHANCE = 0.02


def broken_ratios(ratios: Sequence[Ratio]) -> Iterator[Finding]:
    for ratio in (ratio for ratio in ratios if ratio.strong):
        claim = (
            f"{ratio.of} is {ratio.value} times {ratio.per} in {len(ratio.pairs)} of "
            f"{len(ratio.pairs) + len(ratio.exceptions)} pairs"
        )
        for pair in ratio.within_reach(ratio.exceptions):
            ids = (pair.of.id, pair.per.id, ratio.id)
            shown = f"here {pair.of.numeral.notation} stands with {pair.per.numeral.notation}"
            mends = _mends(ratio, pair)
            if not mends:
                message = f"Check both amounts: {claim}, but {shown}."
                yield Finding("broken-ratio", ids, message, 0.3 * ratio.share)
            for suspect, digits in mends.values():
                about = (suspect.id, *(each for each in ids if each != suspect.id))
                message = f"Check whether this reads {spell(digits)}: {claim}, but {shown}."
                # Short numerals are often one change apart by accident.
                length = impressions(digits).total()
                score = 0.3 + ratio.share * 0.7 * (1 - 1 / length) ** 2 / len(mends)
                yield Finding("broken-ratio", about, message, score, spell(digits))


def _mends(ratio: Ratio, pair: AmountPair) -> dict[str, tuple[Amount, Digits]]:
    """By numeral, the change of one impression that would restore the ratio."""
    mends: dict[str, tuple[Amount, Digits]] = {}
    for of, per in ratio.systems():
        for suspect, system, partner, partner_system, factor in (
            (pair.of, of, pair.per, per, ratio.value),
            (pair.per, per, pair.of, of, 1 / ratio.value),
        ):
            if partner_system in partner.units:
                expected = write_units(partner.units[partner_system] * factor, system)
                if expected and one_change_apart(suspect.numeral.digits, expected):
                    mends.setdefault(suspect.id, (suspect, expected))
    return mends


def totals_off_by_one(accounts: Sequence[Account], sums: Sequence[Sum]) -> Iterator[Finding]:
    closed = {each.total.id for each in sums if each.kind != "subset"}
    for account, (total, groupings), others in totals_to_test(accounts):
        if total.entry.role == "summary" and total.id not in closed and account.is_whole:
            near = (_near_miss(total, grouping, others) for grouping in groupings)
            if finding := next(filter(None, near), None):
                yield finding


def _near_miss(total: Amount, grouping: Grouping, others: OtherTotals) -> Finding | None:
    for system, units in grouping.units.items():
        expected = write_units(units, system, total.numeral.modifier)
        if not expected or not one_change_apart(total.numeral.digits, expected):
            continue
        chance = others.share_reading_as(_values_near(expected, system))
        if chance <= _NEAR_MISS_CHANCE:
            systems = either(key for key, each in grouping.units.items() if each == units)
            message = (
                f"Check this total and its {len(grouping.terms)} entries: in {systems} they add "
                f"up to {exact_units(units)}, {spell(expected)}, one digit from what is written."
            )
            about = (total.id, *(term.id for term in grouping.terms))
            return Finding("total-off", about, message, 0.6 - 10 * chance, spell(expected))
    return None


@lru_cache(maxsize=1024)
def _values_near(digits: Digits, system: str) -> frozenset[Value]:
    near = neighbours(digits, system)
    return frozenset((system, read(each).units.get(system, 0)) for each in near)


def two_counting_systems(account: Account) -> Iterator[Finding]:
    counts = [
        amount
        for amount in account.amounts
        if amount.in_account and amount.units and set(amount.units) <= set(COUNTING)
    ]
    if counts and not any(all(system in each.units for each in counts) for system in COUNTING):
        usual = max(COUNTING, key=lambda system: sum(system in each.units for each in counts))
        odd = [each for each in counts if usual not in each.units]
        rival = min(
            (each for each in counts if usual in each.units), key=lambda each: len(each.units)
        )
        message = (
            f"Check {odd[0].numeral.notation} and {rival.numeral.notation} ({rival.id}): they "
            "point to different counting systems, and a tablet rarely has two."
        )
        yield Finding("two-counting-systems", (*(each.id for each in odd), rival.id), message, 0.6)
