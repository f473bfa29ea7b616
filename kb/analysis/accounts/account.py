"""What does inference see of a tablet? A list of amounts, each with its value in every system that
can read it. Values are in *units*, so small that every fraction is a whole number of them.

>>> from kb.analysis.examples import account
>>> plain, fraction = account("M801 M700 , 1(N14)", "M700 , 1(N39B)").amounts
>>> plain.numeral.counts, plain.units, plain.measure
('M700', {'B': 1200, 'C': 720, 'D': 1200, 'S': 1200}, None)
>>> fraction.units, fraction.measure
({'C': 24}, 'volume')
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, Literal, NamedTuple, TypeVar

from kb.analysis.numerals.readings import read
from kb.analysis.numerals.systems import COUNTING, SYSTEM_IDS, shared_measure
from loaders.records import Entry, Numeral, SignUse, Tablet

NotedBy = Literal["note", "assumption"]
AssumedFunction = Literal["goods", "holder"]
_T = TypeVar("_T")


class Noted(NamedTuple):
    """What a scholar says of a numeral."""

    systems: tuple[str, ...]
    by: NotedBy


class NotedGoods(NamedTuple):
    """What a scholar says of goods. It changes how lines are read, and teaches nothing."""

    of_numerals: Mapping[str, str] = {}
    functions: Mapping[str, AssumedFunction] = {}  # by sign, as it is written


@dataclass(frozen=True, slots=True)
class Amount:
    numeral: Numeral
    entry: Entry
    units: Mapping[str, int]  # its value in each system that it may be in
    noted: NotedBy | None = None  # what has narrowed `units`, if not its digits

    @property
    def id(self) -> str:
        return self.numeral.id

    @property
    def tablet(self) -> str:
        return self.numeral.id.partition(":")[0]

    @property
    def possible(self) -> tuple[str, ...]:
        return tuple(self.units)

    @property
    def measure(self) -> str | None:
        return shared_measure(self.possible)

    @property
    def in_account(self) -> bool:
        return self.entry.role != "edge"

    @property
    def is_exact(self) -> bool:
        """Whether its value can take part in sums, ratios and magnitudes."""
        numeral = self.numeral
        return numeral.damage == "none" and self.in_account and bool(numeral.digits and self.units)

    @property
    def is_comparable(self) -> bool:
        """Whether it is exact and in no marginal system."""
        return self.is_exact and not self.numeral.modifier

    @property
    def is_surely_read(self) -> bool:
        return not (self.numeral.restored or self.numeral.uncertain)

    @property
    def has_sure_object(self) -> bool:
        return not self.entry.has_doubtful_object(self.numeral)

    @property
    def is_witness(self) -> bool:
        """Whether it can show a ratio or rate. A restored one may come from that very rule."""
        return self.is_comparable and not self.numeral.restored


class Constraint(NamedTuple):
    """What a piece of arithmetic says of one numeral."""

    amount: Amount
    systems: tuple[str, ...]
    doubt: float  # the likelihood of what was found if the numeral were in another system
    basis: Literal["sum", "ratio", "rate", "total"]
    source: str  # the id of that sum, ratio, rate or total


def remembered(find: Callable[["Account"], Iterable[_T]]) -> Callable[["Account"], tuple[_T, ...]]:
    """For what depends on one account alone, so that a trial need only look at its own tablet."""

    @wraps(find)
    def recall(account: "Account") -> tuple[_T, ...]:
        if find not in account.known:
            account.known[find] = tuple(find(account))
        return account.known[find]

    return recall


@dataclass(frozen=True, slots=True)
class Account:
    tablet: Tablet
    amounts: tuple[Amount, ...]
    known: dict[object, tuple[Any, ...]] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @property
    def id(self) -> str:
        return self.tablet.id

    @property
    def is_whole(self) -> bool:
        """Whether no amount is lost before the totals, which would explain one that is off."""
        if "obverse" in self.tablet.broken_surfaces:
            return False
        terms = (entry for entry in self.tablet.entries if entry.role not in ("summary", "edge"))
        return not any(entry.amount_lost or entry.break_before for entry in terms)

    @remembered
    def stretches(self) -> Iterator[list[Amount]]:
        """The amounts of the account, cut wherever lines or a whole amount are lost."""
        amounts = {amount.id: amount for amount in self.amounts}
        stretch: list[Amount] = []
        for entry in self.tablet.entries:
            if stretch and (entry.break_before or (entry.amount_lost and not entry.numerals)):
                yield stretch
                stretch = []
            if entry.role != "edge":
                stretch += (amounts[numeral.id] for numeral in entry.numerals)
        if stretch:
            yield stretch


def account_of(tablet: Tablet) -> Account:
    return Account(
        tablet,
        tuple(
            Amount(numeral, entry, read(numeral.digits).units)
            for entry in tablet.entries
            for numeral in entry.numerals
        ),
    )


def as_a_count(amount: Amount) -> int | None:
    """Its units, if the counting systems that can read it agree."""
    counts = {units for system, units in amount.units.items() if system in COUNTING}
    return counts.pop() if len(counts) == 1 else None


def amounts_of(accounts: Iterable[Account]) -> list[Amount]:
    return [amount for account in accounts for amount in account.amounts]


def with_labels(account: Account, labels: Mapping[str, Noted]) -> Account:
    """`account` with each labelled numeral narrowed to its systems."""
    if not any(amount.id in labels for amount in account.amounts):
        return account

    def narrowed(amount: Amount) -> Amount:
        if not (said := labels.get(amount.id)) or amount.units.keys() <= set(said.systems):
            return amount
        units = {key: units for key, units in amount.units.items() if key in said.systems}
        return replace(amount, units=units, noted=said.by)

    return Account(account.tablet, tuple(map(narrowed, account.amounts)))


def masked(account: Account, but: Collection[str] = ()) -> Account:
    """`account` with no trace of its numerals' digits, except for the ids in `but`."""

    def masked_entry(entry: Entry) -> Entry:
        numerals = tuple(
            numeral if numeral.id in but else replace(numeral, digits=(), damage="none")
            for numeral in entry.numerals
        )
        return replace(
            entry, atf="", body="", translation="", comments=(), original=None, numerals=numerals
        )

    entries = tuple(map(masked_entry, account.tablet.entries))
    tablet = replace(account.tablet, entries=entries, text=replace(account.tablet.text, atf=""))
    unknown = dict.fromkeys(SYSTEM_IDS, 0)
    amounts = (
        Amount(numeral, entry, read(numeral.digits).units if numeral.digits else unknown)
        for entry in entries
        for numeral in entry.numerals
    )
    return Account(tablet, tuple(amounts))


def heading_of(tablet: Tablet) -> tuple[str, SignUse] | None:
    """The id of its header's line, and the sign that heads it."""
    headers = (entry for entry in tablet.entries if entry.role == "header" and entry.signs)
    return next(((entry.id, entry.signs[0]) for entry in headers), None)


def header_of(tablet: Tablet) -> str | None:
    return heading[1].name if (heading := heading_of(tablet)) else None


def is_sure(sign: SignUse) -> bool:
    """A sign that an editor restored or queried may have been read from the very pattern tested."""
    return not (sign.restored or sign.uncertain)


def last_sign(entry: Entry) -> str | None:
    if entry.signs and entry.signs[-1].position == len(entry.tokens) - 1:
        return entry.signs[-1].name
    return None


def object_of(entry: Entry) -> str | None:
    """What its amount counts, even if that amount is lost."""
    return entry.numerals[0].counts if entry.numerals else last_sign(entry)


def has_amount(entry: Entry) -> bool:
    return bool(entry.numerals) or entry.amount_lost


def has_name(entry: Entry) -> bool:
    """Whether anything stands before its object: most often, whose it is."""
    return len(entry.tokens) > 1
