"""What does a tablet record, in a sentence or two?

It adds only amounts whose value and goods are both decided, and says what it has left out:

>>> from kb.analysis.examples import tablets
>>> from kb.analysis.results import results_of
>>> from kb.common.settings import Settings
>>> teaching = ["M801 M700 , 2(N39B)", "M802 M700 , 1(N39B)", "@reverse", "M700 , 3(N39B)"]
>>> broken = ["M750", "M801 M700 , 1(N01) 2(N39B)", "M802 M700 , [...]"]
>>> print(results_of(tablets([broken] + [teaching] * 12), Settings()).records["X000001"].gist)
At least 1.4 measures of M700 for 1 holder. 1 amount is lost.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Amount, heading_of, is_sure
from kb.analysis.goods.carrying import Goods
from kb.analysis.goods.holders import Holder
from kb.analysis.goods.reading import TabletGoods
from kb.analysis.numerals.readings import exact_units
from kb.analysis.numerals.systems import listed
from kb.analysis.totals.terms import Term
from kb.common.thresholds import DECIDED
from loaders.records import Tablet
from loaders.wording import some

_MOST_GOODS = 4


class _Kind(NamedTuple):
    """What may be added together."""

    goods: str
    is_volume: bool
    modifier: str


class _Decided(NamedTuple):
    amount: Amount
    kind: _Kind
    units: int
    is_surely_read: bool
    is_noted: bool


def gist_of(
    account: Account, terms: Mapping[str, Term], closing: Collection[str], read: TabletGoods
) -> str:
    """`terms` are by numeral, and `closing` are the numerals that total an accepted sum."""
    amounts = [amount for amount in account.amounts if amount.in_account]
    entries = [amount for amount in amounts if amount.entry.id not in read.totals]
    totals = [amount for amount in amounts if amount.entry.id in read.totals]
    added = list(_decided(entries, terms, read.goods))
    undecided = len(entries) - len(added)
    losses = list(losses_on(account.tablet, read.totals))
    if any(term.amount.numeral.damage != "none" for term in added):
        losses.append("some digits are lost")
    if added:
        least = "at least " if losses or undecided else ""
        opening = f"{least}{_added(added)}{_for_holders(added, read.holders)}"
    elif entries:
        opening = f"{some(len(entries), 'amount')} whose goods or value cannot be decided"
    else:
        opening = "no entry with an amount that can be read"
    doubtful = sum(not term.is_surely_read for term in added)
    noted = sum(term.is_noted for term in added)
    sentences = [_under_header(account.tablet, opening)]
    if doubtful:
        sentences.append(f"the editor restores or queries {doubtful:,} of those amounts")
    if noted:
        sentences.append(f"{some(noted, 'amount rests', 'amounts rest')} on your notes")
    if added and undecided:
        sentences.append(f"{some(undecided, 'more amount is', 'more amounts are')} undecided")
    sentences.append(_about_totals(totals, closing, list(_decided(totals, terms, read.goods))))
    sentences += losses[:1]
    return " ".join(f"{sentence[0].upper()}{sentence[1:]}." for sentence in sentences if sentence)


def _decided(
    amounts: Sequence[Amount], terms: Mapping[str, Term], goods: Mapping[str, Goods]
) -> Iterator[_Decided]:
    for amount in amounts:
        if (term := terms.get(amount.id)) and term.is_decided:
            counted, value = goods[amount.id], term.value
            kind = _Kind(counted.sign, value.unit.startswith("volume"), amount.numeral.modifier)
            yield _Decided(
                amount, kind, value.units, is_surely_read(amount, counted), term.is_noted
            )


def _added(amounts: Sequence[_Decided]) -> str:
    """The goods with the most lines, in the tablet's order."""
    units = defaultdict(list)
    for decided in amounts:
        units[decided.kind].append(decided.units)
    kinds = list(units)
    if len(kinds) > _MOST_GOODS + 1:
        commonest = sorted(kinds, key=lambda kind: -len(units[kind]))[:_MOST_GOODS]
        kinds = [kind for kind in kinds if kind in commonest]
    phrases = [_amount_of(kind, sum(units[kind])) for kind in kinds]
    if others := sum(len(of_kind) for kind, of_kind in units.items() if kind not in kinds):
        phrases.append(some(others, "other amount"))
    return listed(phrases, "and")


def _amount_of(kind: _Kind, units: int) -> str:
    words = [exact_units(units)]
    if kind.is_volume:
        words.append("measure" if words == ["1"] else "measures")
    if kind.modifier:
        words.append(f"(written with @{kind.modifier})")
    return f"{' '.join(words)} of {kind.goods}"


def _for_holders(amounts: Sequence[_Decided], holders: Mapping[str, Holder]) -> str:
    """Nothing, unless it is decided for every amount whose it is."""
    of_amounts = [holders.get(decided.amount.entry.id) for decided in amounts]
    names = [holder.signs for holder in of_amounts if holder and holder.confidence >= DECIDED]
    return f" for {some(len(set(names)), 'holder')}" if len(names) == len(of_amounts) else ""


def _about_totals(
    totals: Sequence[Amount], closing: Collection[str], decided: Sequence[_Decided]
) -> str:
    agreeing = sum(total.id in closing for total in totals)
    if agreeing and agreeing == len(totals):
        return "the total agrees" if agreeing == 1 else "the totals agree"
    if agreeing:
        return f"of {len(totals)} totals, {agreeing} {'agrees' if agreeing == 1 else 'agree'}"
    if not decided:
        return ""
    # Each stands by itself, since one total may take in another.
    phrases = list(map(_total, decided[:_MOST_GOODS]))
    if others := len(totals) - len(phrases):
        phrases.append(some(others, "other amount"))
    return f"in the total's place it has {listed(phrases, 'and')}"


def _total(total: _Decided) -> str:
    least = "" if total.amount.numeral.damage == "none" else "at least "
    doubt = "" if total.is_surely_read else " (restored or queried)"
    return f"{least}{_amount_of(total.kind, total.units)}{doubt}"


def _under_header(tablet: Tablet, opening: str) -> str:
    if not (heading := heading_of(tablet)):
        return opening
    sign = heading[1]
    return f"under {sign.name}{'' if is_sure(sign) else '?'}: {opening}"


def losses_on(tablet: Tablet, totals: Collection[str]) -> Iterator[str]:
    """Of whole lines and amounts, the greatest first."""
    lines = [entry for entry in tablet.entries if entry.role != "edge" and entry.id not in totals]
    is_broken = not tablet.broken_surfaces.isdisjoint(("obverse", "reverse"))
    if is_broken or any(line.break_before for line in lines):
        yield "part of the tablet is lost"
    if lost := sum(line.amount_lost and not line.numerals for line in lines):
        yield f"{some(lost, 'amount is', 'amounts are')} lost"


def is_surely_read(amount: Amount, goods: Goods) -> bool:
    """Or else the editor restores or queries its digits, or the goods that its line writes."""
    if not amount.is_surely_read:
        return False
    source = goods.source
    if source is None or source.entry != amount.entry.id:
        return True
    return all(is_sure(sign) for sign in amount.entry.signs if sign.position == source.position)
