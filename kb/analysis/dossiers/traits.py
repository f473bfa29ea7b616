"""What does a tablet have that could set a dossier apart? Each trait says if it is surely read.

>>> from kb.analysis.examples import account
>>> invented = account("M750", "M801? M700 , 1(N39B)")
>>> traits = traits_of([invented], Arithmetic(), [], Seals(set(), {}, {}))["X000001"]
>>> for trait, is_surely_read in traits.items():
...     print(trait, is_surely_read)
sign M750 True
sign M801 False
sign M700 True
system C True
amount M700 1(N39B) True
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from kb.analysis.accounts.account import Account, heading_of, is_sure
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.dossiers.seals import Seals
from kb.analysis.numerals.wording import system_name
from kb.analysis.signs.sequences import SignSequence

Traits = dict[str, bool]  # for each, whether it is surely read somewhere on the tablet


def traits_of(
    accounts: Sequence[Account],
    arithmetic: Arithmetic,
    sequences: Sequence[SignSequence],
    seals: Seals,
) -> dict[str, Traits]:
    """By tablet. No label of the model's is among them."""
    traits: dict[str, Traits] = {account.id: {} for account in accounts}

    def add(tablet: str, trait: str, is_surely_read: bool) -> None:
        traits[tablet][trait] = traits[tablet].get(trait, False) or is_surely_read

    for account in accounts:
        for trait, is_surely_read in _written(account):
            add(account.id, trait, is_surely_read)
    for sequence in (sequence for sequence in sequences if not sequence.part_of):
        for occurrence in sequence.occurrences:
            add(occurrence.tablet, f"sequence {sequence.id}", occurrence.is_sure)
    for tablet, rules in rules_by_tablet(arithmetic).items():
        traits[tablet] |= dict.fromkeys(sorted(rules), True)
    for tablet, doubts in seals.on_tablet.items():
        traits[tablet] |= {f"seal {seal}": not uncertain for seal, uncertain in doubts.items()}
    return traits


def rules_by_tablet(arithmetic: Arithmetic) -> dict[str, set[str]]:
    """The ratios and rates that beat chance, where they hold."""
    rules = defaultdict(set)
    for ratio in (ratio for ratio in arithmetic.ratios if ratio.tested.is_found):
        for tablet in ratio.holds_on:
            rules[tablet].add(f"ratio {ratio.id}")
    for rate in (rate for rate in arithmetic.rates if rate.supported):
        for tablet in rate.tablets:
            rules[tablet].add(f"rate {rate.id}")
    return rules


def _written(account: Account) -> Iterator[tuple[str, bool]]:
    if heading := heading_of(account.tablet):
        yield f"header {heading[1].name}", is_sure(heading[1])
    for entry in account.tablet.entries:
        yield from ((f"sign {sign.name}", is_sure(sign)) for sign in entry.signs)
        if entry.role == "subscript":
            yield from ((f"subscript {sign.name}", is_sure(sign)) for sign in entry.signs)
    for amount in (amount for amount in account.amounts if amount.in_account):
        numeral = amount.numeral
        if len(amount.possible) == 1:
            system = system_name(amount.possible[0], numeral.modifier)
            yield f"system {system}", amount.is_surely_read
        if numeral.counts and amount.is_exact:
            is_surely_read = amount.is_surely_read and is_sure(amount.entry.signs[-1])
            yield f"amount {numeral.counts} {numeral.notation}", is_surely_read
