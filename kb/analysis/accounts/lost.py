"""What a broken amount must be, if a total, ratio or rate holds.

Nothing reads these back: a restoration is never evidence.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Amount, account_of, object_of
from kb.analysis.accounts.additions import totals_of
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.accounts.pairing import whole_runs
from kb.analysis.accounts.rates import Rate, count_of
from kb.analysis.accounts.ratios import AmountPair, Ratio, near_pairs
from kb.analysis.accounts.restoration import Restoration, RestoredBy, RestoredValue
from kb.analysis.numerals.notation import impressions, write_units
from kb.analysis.numerals.readings import Digits
from kb.analysis.numerals.systems import COUNTING, SYSTEMS, VOLUME
from loaders.records import Digit, Entry, Numeral

# A ratio or rate is sure on a tablet where it holds this often, and never fails.
_SURE_PLACES = 2
_STAND_IN = (Digit(1, "N01"),)  # every system reads it


class _Need(NamedTuple):
    basis: RestoredBy
    source: str
    units: Mapping[str, Fraction | int]
    is_borne_out: bool


def restorations(accounts: Sequence[Account], arithmetic: Arithmetic) -> Iterator[Restoration]:
    ratios = [each for each in arithmetic.ratios if each.strong]
    rates = [each for each in arithmetic.rates if each.supported and each.kind == "run"]
    summed = {each.total.tablet for each in arithmetic.accepted_sums()}
    for account in accounts:
        lost = [e for e in account.tablet.entries if e.amount_lost and e.role != "edge"]
        if not lost:
            continue
        has_total = any(each.role == "summary" for each in account.tablet.entries)
        objects = set(map(object_of, account.tablet.entries))
        possible = (each for each in ratios if objects >= {each.of, each.per})
        own_ratios = [each for each in possible if each.only_tablet in (None, account.id)]
        own_rates = [each for each in rates if account.id in each.tablets]
        for entry in (each for each in lost if len(each.numerals) < 2):
            paired = [each for each in own_ratios if object_of(entry) in (each.of, each.per)]
            if not (paired or own_rates or (len(lost) == 1 and has_total)):
                continue
            mended, gap = _mended(account, entry)
            needs = [
                *_by_totals(mended, gap, account.id in summed),
                *(need for each in paired for need in _by_ratio(mended, gap, each)),
                *(need for each in own_rates for need in _by_rate(mended, gap, each)),
            ]
            yield from _agreed([found for need in needs if (found := _written(entry, need))])


def _mended(account: Account, entry: Entry) -> tuple[Account, Amount]:
    """The tablet with a stand-in for the lost amount, so that the usual searches find its place."""
    stand_in = Numeral(f"{entry.id}:num", _STAND_IN, "none", object_of(entry))
    whole = replace(entry, numerals=(stand_in,), amount_lost=False)
    entries = tuple(whole if each is entry else each for each in account.tablet.entries)
    mended = account_of(replace(account.tablet, entries=entries))
    return mended, next(each for each in mended.amounts if each.entry is whole)


def _by_totals(account: Account, gap: Amount, has_sum: bool) -> Iterator[_Need]:
    summaries = sum(each.entry.role == "summary" for each in account.amounts)
    for total in totals_of(account) if summaries and account.is_whole else ():
        amount, above = total.amount, {each.id for each in total.above}
        if not (amount.entry.role == "summary" and amount.is_comparable):
            continue
        if not all(each.is_comparable for each in account.amounts if each.entry.id in above):
            continue
        # One total is of everything, and each of several is of its own object.
        kind = "full" if summaries == 1 else "object"
        sums = (each for each in total.additions if each.kind == kind and len(each.terms) > 1)
        addition = next(sums, None)
        if addition and amount is gap:
            yield _Need("total", amount.entry.id, addition.units, has_sum)
        elif addition and any(each is gap for each in addition.terms):
            left = {
                key: amount.units[key] - units + gap.units[key]
                for key, units in addition.units.items()
                if key in amount.units
            }
            yield _Need("total", amount.id, left, has_sum)


def _by_ratio(account: Account, gap: Amount, ratio: Ratio) -> Iterator[_Need]:
    pairs: list[AmountPair] = [
        pair if objects[0] == ratio.of else pair.turned()
        for objects, pair in near_pairs(account)
        if set(objects) == {ratio.of, ratio.per}
    ]
    held = [bool(ratio.fitting(each)) for each in pairs if gap not in each.amounts]
    for pair in ratio.must_hold_in(each for each in pairs if gap in each.amounts):
        is_larger = pair.of is gap
        partner, factor = (pair.per, ratio.value) if is_larger else (pair.of, 1 / ratio.value)
        systems = (each if is_larger else each[::-1] for each in ratio.systems())
        wanted = {
            (own, partner.units[other] * factor) for own, other in systems if other in partner.units
        }
        # A partner with several values leaves the amount open, unless the system is the same.
        options = Counter(own for own, _ in wanted)
        units = {
            own: each
            for own, each in wanted
            if options[own] == 1 or each == partner.units.get(own, 0) * factor
        }
        yield _Need("ratio", ratio.id, units, _always(held))


def _by_rate(account: Account, gap: Amount, rate: Rate) -> Iterator[_Need]:
    held, needs = [], []
    for volume, run in whole_runs(account, lambda sign: sign == rate.sign):
        counts = [count_of(each) for each in run if each is not gap]
        if not (all(counts) and volume.is_witness and VOLUME in volume.units):
            continue
        known = sum(filter(None, counts))
        if volume is gap:
            needs.append({VOLUME: known * rate.value})
        elif len(counts) < len(run):
            needs.append(dict.fromkeys(COUNTING, volume.units[VOLUME] / rate.value - known))
        else:
            held.append(volume.units[VOLUME] == known * rate.value)
    return (_Need("rate", rate.id, each, _always(held)) for each in needs if any(held))


def _always(held: Sequence[bool]) -> bool:
    return len(held) >= _SURE_PLACES and all(held)


def _written(entry: Entry, need: _Need) -> Restoration | None:
    readings = {
        system: RestoredValue(int(units), digits)
        for system in SYSTEMS
        if (units := need.units.get(system, 0)) > 0
        if (digits := write_units(units, system)) and _fits_what_is_left(digits, entry)
    }
    return (
        Restoration(entry, need.basis, need.source, readings, need.is_borne_out)
        if readings
        else None
    )


def _fits_what_is_left(digits: Digits, entry: Entry) -> bool:
    """The surviving impressions must be an unbroken part of it, at the end that is whole."""
    if not entry.numerals:
        return True
    [numeral] = entry.numerals
    whole, left = (
        "".join(f"<{name}>" for name in impressions(each).elements())
        for each in (digits, numeral.digits)
    )
    fits = {"start": whole.endswith(left), "end": whole.startswith(left)}
    return not numeral.modifier and fits.get(numeral.damage, left in whole)


def _agreed(found: list[Restoration]) -> list[Restoration]:
    """Where two rules need different amounts, neither is sure."""
    is_contested = any(a.notations.isdisjoint(b.notations) for a in found for b in found)
    return [each._replace(is_borne_out=False) for each in found] if is_contested else found
