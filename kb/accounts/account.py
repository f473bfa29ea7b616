"""A tablet as inference sees it: a sequence of amounts, each with its possible systems."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from kb.numerals.readings import read
from kb.numerals.systems import SYSTEM_IDS
from loaders.records import Entry, Numeral, Tablet


@dataclass(frozen=True, slots=True)
class Amount:
    numeral: Numeral
    entry: Entry
    units: Mapping[str, int]  # its value in each system that it may be in
    noted: bool = False  # whether a scholar's label has narrowed `units`

    @property
    def id(self) -> str:
        return self.numeral.id

    @property
    def possible(self) -> tuple[str, ...]:
        return tuple(self.units)

    @property
    def in_account(self) -> bool:
        return self.entry.role != "edge"

    @property
    def is_exact(self) -> bool:
        """Whether its value can take part in sums, ratios and magnitudes."""
        numeral = self.numeral
        return numeral.damage == "none" and self.in_account and bool(numeral.digits and self.units)


@dataclass(frozen=True, slots=True)
class Account:
    tablet: Tablet
    amounts: tuple[Amount, ...]

    @property
    def id(self) -> str:
        return self.tablet.id


def account_of(tablet: Tablet) -> Account:
    return Account(
        tablet,
        tuple(
            Amount(numeral, entry, read(numeral.digits).units)
            for entry in tablet.entries
            for numeral in entry.numerals
        ),
    )


def amounts_of(accounts: Iterable[Account]) -> list[Amount]:
    return [amount for account in accounts for amount in account.amounts]


def with_labels(account: Account, labels: Mapping[str, str]) -> Account:
    """`account` with each labelled numeral narrowed to its system."""
    if not any(amount.id in labels for amount in account.amounts):
        return account
    amounts = (
        replace(amount, units={system: amount.units[system]}, noted=True)
        if (system := labels.get(amount.id))
        else amount
        for amount in account.amounts
    )
    return Account(account.tablet, tuple(amounts))


def masked(account: Account) -> Account:
    """`account` with every numeral open to all systems, and no trace of its digits."""
    entries = tuple(
        replace(
            entry,
            atf="",
            body="",
            translation="",
            comments=(),
            original=None,
            numerals=tuple(replace(each, digits=(), damage="none") for each in entry.numerals),
        )
        for entry in account.tablet.entries
    )
    tablet = replace(account.tablet, entries=entries, text=replace(account.tablet.text, atf=""))
    unknown = dict.fromkeys(SYSTEM_IDS, 0)
    amounts = (Amount(each, entry, unknown) for entry in entries for each in entry.numerals)
    return Account(tablet, tuple(amounts))
