"""Totals on the reverse that equal the entries before them, and how likely that is by chance."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import Literal, NamedTuple

from kb.accounts.account import Account, Amount, last_sign, remembered
from kb.accounts.subsets import find_subset, subset_totals
from loaders.records import Entry

SumKind = Literal["full", "object", "implicit", "system", "subset"]
Value = tuple[str, int]  # a system, and an amount in its units

# Accept a sum if at most this share of other tablets' totals would fit as well.
ACCEPTED_CHANCE = 0.01
# The paper tries free subsets only where the reverse is this short.
MOST_REVERSE_ENTRIES = 2


class Sum(NamedTuple):
    kind: SumKind
    total: Amount
    terms: tuple[Amount, ...]
    systems: tuple[str, ...]
    chance: float
    skips: str | None = None  # the line at which an amount that belongs to it may be lost

    @property
    def id(self) -> str:
        return f"{self.total.id}:sum"

    @property
    def accepted(self) -> bool:
        return self.chance <= ACCEPTED_CHANCE and not self.skips

    @property
    def members(self) -> tuple[Amount, ...]:
        return (self.total, *self.terms)


class Grouping(NamedTuple):
    """Entries that a scribe might have added up."""

    kind: SumKind
    terms: tuple[Amount, ...]
    units: Mapping[str, int]  # their sum, in each system that all of them can be read in


class Total(NamedTuple):
    amount: Amount
    groupings: tuple[Grouping, ...]


class OtherTotals:
    """The corpus's summary numerals: what a shuffled tablet would have for its total."""

    def __init__(self, totals: Iterable[Amount]) -> None:
        self.counts = Counter(tuple(total.units.items()) for total in totals)
        self.size = self.counts.total()
        self.by_value: dict[Value, list[tuple[Value, ...]]] = defaultdict(list)
        for values in self.counts:
            for value in values:
                self.by_value[value].append(values)

    def share_reading_as(self, values: Iterable[Value]) -> float:
        """The share of totals with one of these readings, the one under test included."""
        fitting = {each for value in values for each in self.by_value.get(value, ())}
        return max(1, sum(self.counts[each] for each in fitting)) / max(1, self.size)


def _is_total(amount: Amount) -> bool:
    return (amount.entry.surface == "reverse" or amount.entry.role == "summary") and amount.is_exact


@remembered
def _totals(account: Account) -> Iterator[Total]:
    for amount in filter(_is_total, account.amounts):
        yield Total(amount, tuple(groupings(account, amount)))


def totals_to_test(accounts: Sequence[Account]) -> Iterator[tuple[Account, Total, OtherTotals]]:
    """Each possible total, with its like: the lines of a long reverse are mostly small."""
    totals = [(account, total) for account in accounts for total in _totals(account)]
    amounts = [total.amount for _, total in totals]
    pools = {
        role: OtherTotals(each for each in amounts if each.entry.role == role)
        for role in {each.entry.role for each in amounts}
    }
    return ((account, total, pools[total.amount.entry.role]) for account, total in totals)


def find_sums(accounts: Sequence[Account]) -> list[Sum]:
    """The simplest sum that closes for each total, accepted or not."""
    return [
        found._replace(skips=_skipped(account, found))
        for account, total, others in totals_to_test(accounts)
        if (found := _grouped_sum(total, others) or _subset_sum(account, total.amount, others))
    ]


def _skipped(account: Account, found: Sum) -> str | None:
    """A sum that closes without an amount that it should include has closed by accident."""
    counted = found.total.numeral.counts
    totalled = _totalled(account) | {counted}
    has_begun, current = False, None
    for entry in account.tablet.entries:
        if has_begun and entry.break_before:
            return entry.id
        if entry is found.total.entry:
            break
        has_begun = has_begun or entry is found.terms[0].entry
        sign = last_sign(entry)
        current = sign if sign in totalled else current
        belongs = {"object": sign in (counted, None), "implicit": current == counted}
        if entry.amount_lost and is_term(entry) and belongs.get(found.kind, True):
            return entry.id
    return None


def groupings(account: Account, total: Amount) -> Iterator[Grouping]:
    """The natural ways to choose terms for `total`, the simplest first."""
    before = takewhile(lambda each: each is not total, account.amounts)
    usable = _addable(before, total)
    obverse = [each for each in usable if each.entry.surface == "obverse"]
    seen = set()
    for candidates in (usable, obverse) if len(obverse) < len(usable) else (usable,):
        for kind, terms in _selections(account, total, candidates):
            key = tuple(map(id, terms))
            if len(terms) > 1 and key not in seen:
                seen.add(key)
                yield Grouping(kind, tuple(terms), _added(terms))


def _selections(
    account: Account, total: Amount, candidates: list[Amount]
) -> Iterator[tuple[SumKind, list[Amount]]]:
    yield "full", candidates
    if counted := total.numeral.counts:
        yield "object", [each for each in candidates if each.numeral.counts == counted]
        yield "implicit", list(_carried_forward(candidates, counted, _totalled(account)))
    for system in dict.fromkeys(system for each in candidates for system in each.units):
        yield "system", [each for each in candidates if system in each.units]


def _totalled(account: Account) -> set[str | None]:
    return {each.numeral.counts for each in account.amounts if _is_total(each)} - {None}


def is_term(entry: Entry) -> bool:
    return entry.surface in ("obverse", "reverse") and entry.role != "summary"


def _carried_forward(
    candidates: list[Amount], counted: str, totalled: set[str | None]
) -> Iterator[Amount]:
    """The amounts of `counted`, if an object holds until another totalled object is named."""
    current = None
    for amount in candidates:
        if amount.numeral.counts in totalled:
            current = amount.numeral.counts
        if current == counted:
            yield amount


def _addable(amounts: Iterable[Amount], total: Amount) -> list[Amount]:
    modifier = total.numeral.modifier
    return [
        each
        for each in amounts
        if is_term(each.entry) and each.is_exact and each.numeral.modifier == modifier
    ]


def _added(terms: list[Amount]) -> dict[str, int]:
    by_system = ((key, [term.units.get(key, 0) for term in terms]) for key in terms[0].units)
    return {system: sum(units) for system, units in by_system if all(units)}


def _grouped_sum(total: Total, others: OtherTotals) -> Sum | None:
    tried: list[Value] = []
    for grouping in total.groupings:
        tried += grouping.units.items()
        if systems := _closing(grouping.units, total.amount):
            chance = others.share_reading_as(tried)
            return Sum(grouping.kind, total.amount, grouping.terms, systems, chance)
    return None


def _closing(added: Mapping[str, int], total: Amount) -> tuple[str, ...]:
    return tuple(system for system, units in total.units.items() if added.get(system) == units)


def _subset_sum(account: Account, total: Amount, others: OtherTotals) -> Sum | None:
    if not has_short_reverse(account):
        return None
    terms = _addable((each for each in account.amounts if each.entry.surface == "obverse"), total)
    for system in total.units:
        subset = closing_subset(terms, total, system)
        if subset and len(subset) > 1:
            systems = _closing(_added(subset), total)
            return Sum("subset", total, tuple(subset), systems, _subset_chance(terms, others))
    return None


def _subset_chance(terms: list[Amount], others: OtherTotals) -> float:
    reachable = {
        system: subset_totals([term.units[system] for term in terms if system in term.units])
        for system in {system for term in terms for system in term.units}
    }
    return others.share_reading_as(
        (system, units)
        for system, units in others.by_value
        if system in reachable and reachable[system](units)
    )


def has_short_reverse(account: Account) -> bool:
    reverse = sum(entry.surface == "reverse" for entry in account.tablet.entries)
    return 0 < reverse <= MOST_REVERSE_ENTRIES


def closing_subset(terms: list[Amount], total: Amount, system: str) -> list[Amount] | None:
    readable = [term for term in terms if system in term.units]
    indices = find_subset([term.units[system] for term in readable], total.units[system])
    return None if indices is None else [readable[index] for index in indices]
