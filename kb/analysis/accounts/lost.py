"""What must a broken amount have been, if a total, ratio or rate holds?

Here the total leaves three fifths for the lost entry:

>>> from kb.analysis.examples import account
>>> invented = account("M700 , [...]", "M700 , 2(N39B)", "@reverse", "M700 , 1(N01)")
>>> [restoration] = restorations([invented], Arithmetic())
>>> print(restoration.finding().message.partition(". ")[0])
If the total X000001:5:num holds, the lost amount is 3(N39B) in C

Nothing reads these back: a restoration is never evidence.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import Literal, NamedTuple

from kb.analysis.accounts.account import Account, Amount, account_of, object_of
from kb.analysis.accounts.additions import totals_of
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.accounts.findings import Finding
from kb.analysis.accounts.pairing import whole_runs
from kb.analysis.accounts.rates import Rate, count_of
from kb.analysis.accounts.ratios import AmountPair, Ratio, near_pairs
from kb.analysis.numerals.notation import impressions, spell, write_units
from kb.analysis.numerals.readings import Digits, exact_units
from kb.analysis.numerals.systems import COUNTING, SYSTEMS, VOLUME, either
from loaders.records import Digit, Entry, Numeral

RestoredBy = Literal["total", "ratio", "rate"]

# A ratio or rate is sure on a tablet where it holds this often, and never fails.
_SURE_PLACES = 2
_STAND_IN = (Digit(1, "N01"),)  # every system reads it


class RestoredValue(NamedTuple):
    units: int
    digits: Digits


class Restoration(NamedTuple):
    entry: Entry
    basis: RestoredBy
    source: str  # the id of the ratio, the rate or the total
    readings: Mapping[str, RestoredValue]  # by system
    is_borne_out: bool  # whether the rest of its tablet shows that the rule holds there

    @property
    def target(self) -> str:
        return self.entry.numerals[0].id if self.entry.numerals else self.entry.id

    @property
    def notations(self) -> set[Digits]:
        return {reading.digits for reading in self.readings.values()}

    @property
    def is_sure(self) -> bool:
        return self.is_borne_out and len(self.notations) == 1

    def finding(self) -> Finding:
        systems = defaultdict(list)
        for system, reading in self.readings.items():
            systems[spell(reading.digits)].append(system)
        options = ", or ".join(
            f"{notation} in {either(keys)}" for notation, keys in systems.items()
        )
        is_own_total = self.source == self.entry.id
        rule = (
            "this is the entries' total"
            if is_own_total
            else f"the {self.basis} {self.source} holds"
        )
        doubt = (
            "The rest of the tablet bears the rule out."
            if self.is_borne_out
            else "Nothing else on the tablet shows that for sure."
        )
        details = {
            "systems": list(self.readings),
            "values": [exact_units(reading.units) for reading in self.readings.values()],
            "notations": [spell(reading.digits) for reading in self.readings.values()],
            "basis": self.basis,
            "source": self.source,
            "sure": self.is_sure,
        }
        return Finding(
            "lost-amount",
            (self.target,) if is_own_total else (self.target, self.source),
            f"If {rule}, the lost amount is {options}. {doubt}",
            0.25 if self.is_sure else 0.1,
            next(iter(systems)) if len(systems) == 1 else None,
            details,
        )


class _Need(NamedTuple):
    """What one rule needs the lost amount to be, by system."""

    basis: RestoredBy
    source: str
    units: Mapping[str, Fraction | int]
    is_borne_out: bool


def restorations(accounts: Sequence[Account], arithmetic: Arithmetic) -> Iterator[Restoration]:
    ratios = [ratio for ratio in arithmetic.ratios if ratio.strong]
    rates = [rate for rate in arithmetic.rates if rate.supported and rate.kind == "run"]
    summed = {closed.total.tablet for closed in arithmetic.accepted_sums()}
    for account in accounts:
        if any(entry.amount_lost for entry in account.tablet.entries):
            its_rates = [rate for rate in rates if account.id in rate.tablets]
            yield from _on_tablet(account, ratios, its_rates, has_sum=account.id in summed)


def _on_tablet(
    account: Account, ratios: Sequence[Ratio], rates: Sequence[Rate], has_sum: bool
) -> Iterator[Restoration]:
    entries = account.tablet.entries
    lost = [entry for entry in entries if entry.amount_lost and entry.role != "edge"]
    total_can_tell = len(lost) == 1 and any(entry.role == "summary" for entry in entries)
    objects = set(map(object_of, entries))
    ratios = [ratio for ratio in ratios if objects >= {ratio.of, ratio.per}]
    ratios = [ratio for ratio in ratios if ratio.only_tablet in (None, account.id)]
    for entry in lost:
        its_ratios = [ratio for ratio in ratios if object_of(entry) in (ratio.of, ratio.per)]
        if len(entry.numerals) > 1 or not (its_ratios or rates or total_can_tell):
            continue
        mended, gap = _mended(account, entry)
        needs = list(_by_totals(mended, gap, has_sum))
        for ratio in its_ratios:
            needs += _by_ratio(mended, gap, ratio)
        for rate in rates:
            needs += _by_rate(mended, gap, rate)
        yield from _agreed([written for need in needs if (written := _written(entry, need))])


def _mended(account: Account, entry: Entry) -> tuple[Account, Amount]:
    """The tablet with a stand-in for the lost amount, so that the usual searches find its place."""
    stand_in = Numeral(f"{entry.id}:num", _STAND_IN, "none", object_of(entry))
    whole = replace(entry, numerals=(stand_in,), amount_lost=False)
    entries = tuple(whole if line is entry else line for line in account.tablet.entries)
    mended = account_of(replace(account.tablet, entries=entries))
    return mended, next(amount for amount in mended.amounts if amount.entry is whole)


def _by_totals(account: Account, gap: Amount, has_sum: bool) -> Iterator[_Need]:
    summaries = sum(amount.entry.role == "summary" for amount in account.amounts)
    if not (summaries and account.is_whole):
        return
    for total in totals_of(account):
        amount, above = total.amount, {entry.id for entry in total.above}
        if not (amount.entry.role == "summary" and amount.is_comparable):
            continue
        if not all(amount.is_comparable for amount in account.amounts if amount.entry.id in above):
            continue
        # One total is of everything, and each of several is of its own object.
        kind = "full" if summaries == 1 else "object"
        sums = (
            addition
            for addition in total.additions
            if addition.kind == kind and len(addition.terms) > 1
        )
        addition = next(sums, None)
        if addition and amount is gap:
            yield _Need("total", amount.entry.id, addition.units, has_sum)
        elif addition and any(term is gap for term in addition.terms):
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
    held = [bool(ratio.fitting(pair)) for pair in pairs if gap not in pair.amounts]
    for pair in ratio.must_hold_in(pair for pair in pairs if gap in pair.amounts):
        if pair.of is gap:
            partner, factor, systems = pair.per, ratio.value, ratio.systems()
        else:
            partner, factor = pair.of, 1 / ratio.value
            systems = [(per, of) for of, per in ratio.systems()]
        wanted = {
            (system, partner.units[partners_system] * factor)
            for system, partners_system in systems
            if partners_system in partner.units
        }
        # A partner with several values leaves the amount open, unless the system is the same.
        options = Counter(system for system, _ in wanted)
        units = {
            system: value
            for system, value in wanted
            if options[system] == 1 or value == partner.units.get(system, 0) * factor
        }
        yield _Need("ratio", ratio.id, units, _always(held))


def _by_rate(account: Account, gap: Amount, rate: Rate) -> Iterator[_Need]:
    held, needs = [], []
    for volume, run in whole_runs(account, lambda sign: sign == rate.sign):
        counts = [count_of(amount) for amount in run if amount is not gap]
        if not (all(counts) and volume.is_witness and VOLUME in volume.units):
            continue
        known = sum(filter(None, counts))
        if volume is gap:
            needs.append({VOLUME: known * rate.value})
        elif len(counts) < len(run):
            needs.append(dict.fromkeys(COUNTING, volume.units[VOLUME] / rate.value - known))
        else:
            held.append(volume.units[VOLUME] == known * rate.value)
    return (_Need("rate", rate.id, units, _always(held)) for units in needs if any(held))


def _always(held: Sequence[bool]) -> bool:
    return len(held) >= _SURE_PLACES and all(held)


def _written(entry: Entry, need: _Need) -> Restoration | None:
    readings = {}
    for system in SYSTEMS:
        units = need.units.get(system, 0)
        digits = write_units(units, system)
        if digits and _fits_what_is_left(digits, entry):
            readings[system] = RestoredValue(int(units), digits)
    if not readings:
        return None
    return Restoration(entry, need.basis, need.source, readings, need.is_borne_out)


def _fits_what_is_left(digits: Digits, entry: Entry) -> bool:
    """The surviving impressions must be an unbroken part of it, at the end that is whole."""
    if not entry.numerals:
        return True
    [numeral] = entry.numerals
    if numeral.modifier:
        return False
    whole, left = _in_a_row(digits), _in_a_row(numeral.digits)
    if numeral.damage == "start":
        return whole.endswith(left)
    return whole.startswith(left) if numeral.damage == "end" else left in whole


def _in_a_row(digits: Digits) -> str:
    return "".join(f"<{name}>" for name in impressions(digits).elements())


def _agreed(proposed: list[Restoration]) -> list[Restoration]:
    """Where two rules need different amounts, neither is sure."""
    if any(one.notations.isdisjoint(other.notations) for one, other in combinations(proposed, 2)):
        return [restoration._replace(is_borne_out=False) for restoration in proposed]
    return proposed
