"""What does one tablet record?

Its entries are added, and never its totals as well. A total speaks only where entries are lost.
An amount on an edge is outside the account, and one that no system reads counts as lost.

>>> from kb.analysis.examples import tablets
>>> from kb.analysis.numerals.readings import exact_units
>>> from kb.analysis.results import results_of
>>> from kb.common.settings import Settings
>>> whole = ["M801 M700 , 3(N39B)", "M802 M700 , 1(N39B)", "@reverse", "M700 , 4(N39B)"]
>>> broken = ["M801 M700 , 1(N39B)", "M802 M700 , [...]", "@reverse", "M700 , 3(N39B)"]
>>> records = results_of(tablets([broken] + [whole] * 12), Settings()).records
>>> for tablet in ("X000002", "X000001"):
...     terms = records[tablet].counted.terms
...     print([(exact_units(term.value.units), term.is_total) for term in terms])
[('0.6', False), ('0.2', False)]
[('0.2', False), ('0.4', True)]
"""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Amount
from kb.analysis.goods.carrying import Goods
from kb.analysis.goods.holders import Holder
from kb.analysis.goods.reading import Labelled, TabletGoods
from kb.analysis.labelling.combine import Label
from kb.analysis.numerals.steps import DigitStep, units_resting_on
from kb.analysis.numerals.systems import SYSTEMS
from kb.analysis.numerals.wording import NOTED
from kb.analysis.totals.counting import with_lost_entries
from kb.analysis.totals.gist import gist_of, is_surely_read, losses_on
from kb.analysis.totals.terms import CERTAIN, Counted, Guess, Term, Value, unit_of

_PLACES = 4  # of a probability, as the graph has it


class Recorded(NamedTuple):
    gist: str
    counted: Counted


def records_of(
    corpus: Labelled, read: Mapping[str, TabletGoods], untested: Sequence[DigitStep]
) -> dict[str, Recorded]:
    """By tablet, for those that are `read`."""
    records = {}
    for account in corpus.accounts:
        if account.id not in read:
            continue
        goods, sums = read[account.id], corpus.sums[account.id]
        terms = {
            amount.id: _term(amount, corpus.labels[amount.id], goods, untested)
            for amount in account.amounts
            if amount.in_account and amount.units and amount.numeral.digits
        }
        closing = {total.id for closed in sums for total in closed.totals}
        gist = gist_of(account, terms, closing, goods)
        records[account.id] = Recorded(gist, _counted(account, terms, closing, goods.totals))
    return records


def _counted(
    account: Account, terms: Mapping[str, Term], closing: Collection[str], totals: Collection[str]
) -> Counted:
    """`closing` are the numerals that total an accepted sum, and `totals` the lines of all."""
    amounts = [amount for amount in account.amounts if amount.in_account]
    of_entries = [amount for amount in amounts if amount.entry.id not in totals]
    of_totals = [amount for amount in amounts if amount.entry.id in totals]
    entries = [terms[amount.id] for amount in of_entries if amount.id in terms]
    has_lost_entries = not (account.is_whole and all(amount.is_exact for amount in of_entries))
    is_incomplete = has_lost_entries or any(losses_on(account.tablet, totals))
    if entries and not has_lost_entries:
        return Counted(entries, is_incomplete)

    open_totals = [total for total in of_totals if total.id in terms and total.id not in closing]
    spoken_for = {total.id for total in of_totals if total.id in terms}
    is_a_total_lost = any(
        not line.numerals or any(numeral.id not in spoken_for for numeral in line.numerals)
        for line in account.tablet.entries
        if line.id in totals
    )
    counted = with_lost_entries(
        entries, [terms[total.id] for total in open_totals], is_a_total_lost
    )
    return Counted(counted, is_incomplete or not all(total.is_exact for total in open_totals))


def _term(amount: Amount, label: Label, read: TabletGoods, untested: Sequence[DigitStep]) -> Term:
    goods, values = read.goods.get(amount.id), _values(amount, label, untested)
    is_noted = (
        label.basis in NOTED
        or amount.entry.is_corrected(amount.numeral)
        or (goods is not None and goods.basis == "note")
    )
    is_certain = (
        len(values) == 1
        and not is_noted
        and goods is not None
        and goods.basis == "written"
        and goods.confidence >= CERTAIN
        and is_surely_read(amount, goods)
    )
    guesses = (Guess(goods.sign, 1.0),) if goods and is_certain else tuple(_guesses(goods))
    holder = _holder(read.holders.get(amount.entry.id))
    return Term(amount.id, values, guesses, holder, is_certain, is_noted)


def _values(amount: Amount, label: Label, untested: Sequence[DigitStep]) -> tuple[Value, ...]:
    """Systems that agree on a value make one, and the likeliest of them lends it its steps."""
    systems = defaultdict(list)
    for system in sorted(amount.units, key=lambda key: -label.p[key]):
        measure = SYSTEMS[system].measure
        unit = unit_of(measure, system, amount.numeral.modifier)
        # A note may have ruled a system out since the account was made.
        if label.p[system]:
            systems[unit, amount.units[system]].append(system)
    values = [
        Value(
            unit,
            units,
            round(sum(label.p[system] for system in agreeing), _PLACES),
            units_resting_on(untested, amount.numeral.digits, agreeing[0]),
        )
        for (unit, units), agreeing in systems.items()
    ]
    return tuple(sorted(values, key=lambda value: -value.probability))


def _guesses(goods: Goods | None) -> Iterator[Guess]:
    if goods:
        for sign, probability in ((goods.sign, goods.confidence), *goods.rivals):
            yield Guess(sign, _rounded_down(probability))


def _holder(holder: Holder | None) -> Guess | None:
    """What survives of two broken names need not be one name."""
    if holder is None or not holder.is_whole:
        return None
    return Guess(holder.signs, _rounded_down(holder.confidence))


def _rounded_down(probability: float) -> float:
    """So never up to being decided."""
    return min(1.0, math.floor(probability * 10**_PLACES) / 10**_PLACES)
