"""Which numerals does the rest of their tablet, or a strong ratio, call into question?

Here one count can only be decimal and the other only bisexagesimal, and a tablet rarely has both:

>>> from kb.analysis.examples import account
>>> [finding] = two_counting_systems(account("M720 , 1(N23)", "M721 , 1(N54) 1(N34)"))
>>> finding.kind, finding.about
('two-counting-systems', ('X000001:2:num', 'X000001:3:num'))
"""

from collections.abc import Iterator, Sequence

from kb.analysis.accounts.account import Account, Amount
from kb.analysis.accounts.findings import Finding
from kb.analysis.accounts.ratios import AmountPair, Ratio
from kb.analysis.numerals.notation import impressions, one_change_apart, spell, write_units
from kb.analysis.numerals.readings import Digits
from kb.analysis.numerals.systems import COUNTING


def broken_ratios(accounts: Sequence[Account], ratios: Sequence[Ratio]) -> Iterator[Finding]:
    for ratio in (ratio for ratio in ratios if ratio.strong):
        claim = (
            f"{ratio.of} is {ratio.value} times {ratio.per} in {len(ratio.pairs)} of "
            f"{len(ratio.pairs) + len(ratio.exceptions)} pairs"
        )
        exceptions = [pair for pair in ratio.pairs_in(accounts) if not ratio.fitting(pair)]
        for pair in ratio.must_hold_in(exceptions):
            ids = (pair.of.id, pair.per.id, ratio.id)
            shown = f"here {pair.of.numeral.notation} stands with {pair.per.numeral.notation}"
            mends = _mends(ratio, pair)
            if not mends:
                message = f"Check both amounts: {claim}, but {shown}."
                yield Finding("broken-ratio", ids, message, 0.3 * ratio.share)
            for suspect, digits in mends.values():
                about = (suspect.id, *(other_id for other_id in ids if other_id != suspect.id))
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


def two_counting_systems(account: Account) -> Iterator[Finding]:
    counts = [
        amount
        for amount in account.amounts
        if amount.in_account and amount.units and set(amount.units) <= set(COUNTING)
    ]
    numerals_in = {system: sum(system in count.units for count in counts) for system in COUNTING}
    usual = max(COUNTING, key=numerals_in.__getitem__)
    odd = [count for count in counts if usual not in count.units]
    if not odd:
        return
    in_usual = (count for count in counts if usual in count.units)
    clearest = min(in_usual, key=lambda count: len(count.units))
    message = (
        f"Check {odd[0].numeral.notation} and {clearest.numeral.notation} ({clearest.id}): they "
        "point to different counting systems, and a tablet rarely has two."
    )
    yield Finding("two-counting-systems", (*(count.id for count in odd), clearest.id), message, 0.6)
