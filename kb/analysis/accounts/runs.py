"""Is a volume a fixed ration for the run of counts before it, whatever those are of?

Here M700 gives a fifth of a measure for each thing that is counted above it:

>>> from kb.analysis.examples import accounts
>>> corpus = accounts([
...     ["M720 , 7(N01)", "M700 , 1(N01) 2(N39B)"],
...     ["M720 , 1(N01)", "M721 , 2(N01)", "M700 , 3(N39B)"],
...     ["M722 , 8(N01)", "M700 , 1(N01) 3(N39B)"],
... ])
>>> [rate] = find_run_rates(corpus)
>>> rate.id, [place.equation for place in rate.places]
('run:M700:1/5', ['1.4 for 7', '0.6 for 1 + 2', '1.6 for 8'])

As with ratios, the search sees readings and never labels.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from operator import eq

from kb.analysis.accounts.account import Account
from kb.analysis.accounts.pairing import IsSign, whole_runs
from kb.analysis.accounts.proportions import (
    Pairing,
    Pool,
    Proportion,
    Series,
    quantities_of,
    search,
)
from kb.analysis.accounts.rates import Rate, count_of, surest_first
from kb.analysis.numerals.readings import exact_units
from kb.analysis.numerals.systems import VOLUME

_LEAST_TABLETS = 3


def find_run_rates(accounts: Sequence[Account]) -> list[Rate]:
    """Every rate shown on three tablets or more, the surest first."""
    having: dict[str, list[Account]] = defaultdict(list)
    measured: dict[str | None, set[str]] = defaultdict(set)
    for account in accounts:
        for sign in filter(None, {amount.numeral.counts for amount in account.amounts}):
            having[sign].append(account)
        for amount in account.amounts:
            if amount.measure == "volume":
                measured[amount.numeral.counts].add(account.id)
    signs = sorted(sign for sign in having if len(measured[sign]) >= _LEAST_TABLETS)
    every = {sign: run_series(having[sign], partial(eq, sign)) for sign in signs}
    tried = {sign: series for sign, series in every.items() if _is_of_volumes(series)}
    rations = search(tried, _LEAST_TABLETS, _is_a_rate)
    return surest_first(Rate.of("run", sign, ration, _equation) for sign, ration in rations)


def run_series(accounts: Sequence[Account], is_sign: IsSign) -> Series:
    """Each possible volume of the sign, against the whole run of counts before it."""
    pairings = [pairing for account in accounts for pairing in _pairings(account, is_sign)]
    return Series(pairings, Pool((pairing.tablet, pairing.readings) for pairing in pairings))


def _pairings(account: Account, is_sign: IsSign) -> Iterator[Pairing]:
    for volume, run in whole_runs(account, is_sign):
        counts = [count_of(amount) or 0 for amount in run]
        if volume.is_witness and VOLUME in volume.units and all(counts):
            bases = (("count", sum(counts)),)
            yield Pairing(volume, tuple(run), quantities_of(volume, "volume"), bases)


def _equation(pairing: Pairing) -> str:
    counts = " + ".join(exact_units(count_of(count) or 0) for count in pairing.against)
    return f"{exact_units(pairing.amount.units[VOLUME])} for {counts}"


def _is_of_volumes(series: Series) -> bool:
    tablets = {pairing.tablet for pairing in series.pairings if pairing.amount.measure}
    return len(tablets) >= _LEAST_TABLETS


def _is_a_rate(ration: Proportion) -> bool:
    """One pair of amounts repeated is no rate, and nor is a ratio of two counts or two volumes."""
    counts = (count for pairing in ration.fitting for count in pairing.against)
    return (
        len(ration.holds_on) >= _LEAST_TABLETS
        and ration.varies
        and any(pairing.amount.measure for pairing in ration.fitting)
        and any(count.units.get(VOLUME) != count_of(count) for count in counts)
    )
