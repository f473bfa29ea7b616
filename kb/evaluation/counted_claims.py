"""The paper's claims that follow from the readings alone, by its own table of digits."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial

from kb.analysis.accounts.account import Account, Amount, amounts_of
from kb.analysis.accounts.sums import Sum, closing_subset, has_short_reverse
from kb.analysis.numerals.readings import foreign_digits, read_by
from kb.analysis.numerals.systems import COUNTING, PAPERS_TABLE
from kb.evaluation.comparison import PAPER, Comparison, figure, verdict
from loaders.records import DAMAGE, Numeral

_read = cache(partial(read_by, PAPERS_TABLE))


def as_the_paper_reads(account: Account) -> Account:
    amounts = (
        replace(amount, units=_read(amount.numeral.digits).units)
        for amount in _rejoined(account.amounts)
    )
    return Account(account.tablet, tuple(amounts))


def _rejoined(amounts: Iterable[Amount]) -> list[Amount]:
    """The paper takes an unbroken run of digits for one numeral, modified or not."""
    joined: list[Amount] = []
    for amount in amounts:
        if (
            joined
            and joined[-1].entry is amount.entry
            and _runs_on(joined[-1].numeral, amount.numeral)
        ):
            first = joined.pop()
            digits = first.numeral.digits + amount.numeral.digits
            damage = DAMAGE[first.numeral.damage == "start", amount.numeral.damage == "end"]
            amount = replace(first, numeral=replace(first.numeral, digits=digits, damage=damage))
        joined.append(amount)
    return joined


def _runs_on(first: Numeral, second: Numeral) -> bool:
    return first.damage in ("none", "start") and first.digits[-1].modifier != second.modifier


def _intact(amounts: Iterable[Amount]) -> list[Amount]:
    """As the paper's counts imply: a numeral that lost only its start is kept."""
    return [amount for amount in amounts if amount.numeral.damage in ("none", "start")]


def _systems(amount: Amount) -> str:
    return "".join(_read(amount.numeral.digits).values)


def _unambiguous(amounts: Iterable[Amount]) -> list[Amount]:
    return [amount for amount in _intact(amounts) if len(_systems(amount)) == 1]


def readings(accounts: Sequence[Account]) -> Iterator[Comparison]:
    amounts = _intact(amounts_of(accounts))
    counts = Counter(_systems(amount) or "none" for amount in amounts) + Counter(all=len(amounts))
    for systems in {**PAPER["readings"], **counts}:
        yield figure("readings", systems, PAPER["readings"].get(systems, 0), counts[systems])
    invalid = [amount for amount in amounts if not _systems(amount)]
    foreign = sum(bool(foreign_digits(amount.numeral.digits, PAPERS_TABLE)) for amount in invalid)
    yield Comparison(
        "invalid notations",
        "most break the bundling rules",
        "most",
        f"{len(invalid) - foreign} of {len(invalid)}",
        verdict(2 * foreign < len(invalid)),
        f"{foreign} have a digit of no system, such as N02",
    )
    tablet, notation = PAPER["invalid"]["tablet"], PAPER["invalid"]["notation"]
    is_listed = any(
        amount.id.startswith(tablet) and amount.numeral.notation == notation for amount in invalid
    )
    yield Comparison(
        "invalid notations", f"{notation} on {tablet}", True, is_listed, verdict(is_listed)
    )


def mixed_systems(accounts: Sequence[Account]) -> Iterator[Comparison]:
    used = (
        "".join(sorted(set(map(_systems, _unambiguous(account.amounts))))) for account in accounts
    )
    counts = Counter(systems for systems in used if len(systems) > 1)
    for systems in {**PAPER["mixed_systems"], **counts}:
        claim = f"tablets with {' and '.join(systems)}"
        yield figure(
            "mixed systems", claim, PAPER["mixed_systems"].get(systems, 0), counts[systems]
        )


def multi_system_signs(accounts: Sequence[Account]) -> Iterator[Comparison]:
    topic, theirs = "multi-system signs", set(PAPER["multi_system_signs"]["signs"])
    last: dict[str, list[str]] = defaultdict(list)
    anywhere: dict[str, list[str]] = defaultdict(list)
    for amount in _unambiguous(amounts_of(accounts)):
        if amount.numeral.counts:
            last[amount.numeral.counts].append(_systems(amount))
        for sign in {sign.name for sign in amount.entry.signs}:
            anywhere[sign].append(_systems(amount))
    for place, seen in (("just before the numeral", last), ("anywhere in the entry", anywhere)):
        twice = sum(len(systems) > 1 for systems in seen.values())
        yield figure(
            topic, f"seen twice or more, {place}", PAPER["multi_system_signs"]["out_of"], twice
        )
    for claim, seen, among in (
        ("just before the numeral, any systems", last, None),
        ("anywhere in the entry, any systems", anywhere, None),
        ("anywhere in the entry, counting systems only", anywhere, COUNTING),
    ):
        ours = {
            sign
            for sign, systems in seen.items()
            if len(set(systems).intersection(among or systems)) > 1
        }
        lacking = f"; not {', '.join(sorted(theirs - ours))}" if theirs - ours else ""
        remark = f"has {len(ours & theirs)} of the paper's {len(theirs)}{lacking}"
        yield figure(topic, claim, len(theirs), len(ours), remark)


def papers_subset_sums(accounts: Sequence[Account]) -> tuple[int, int, int]:
    """Tablets that the paper's rule tries, that match, and that match with an unambiguous term."""
    candidates = [account for account in accounts if has_short_reverse(account)]
    matched = decisive = 0
    for account in candidates:
        usable = _intact(account.amounts)
        terms = [amount for amount in usable if amount.entry.surface == "obverse"]
        matches = [
            [total, *subset]
            for total in usable
            if total.entry.surface == "reverse"
            for system in total.units
            if (subset := closing_subset(terms, total, system))
        ]
        matched += bool(matches)
        decisive += any(len(amount.units) == 1 for match in matches for amount in match)
    return len(candidates), matched, decisive


def sums(accounts: Sequence[Account], closed_sums: Sequence[Sum]) -> Iterator[Comparison]:
    candidates, matched, decisive = papers_subset_sums(accounts)
    kept = PAPER["sums"]["kept"]
    accepted = [closed for closed in closed_sums if closed.accepted]
    deciding = {
        closed.total.id.partition(":")[0] for closed in accepted if len(closed.systems) == 1
    }
    for claim, paper, ours, remark in (
        ("tablets with one or two reverse entries", None, candidates, "not stated in the paper"),
        ("of those, some subset closes", None, matched, "not stated in the paper"),
        (
            "with an unambiguous term",
            kept,
            decisive,
            "the paper's figure is after inspection by eye",
        ),
        (
            "tablets whose accepted sum names one system",
            kept,
            len(deciding),
            "by our test of chance",
        ),
    ):
        yield Comparison("sums", claim, paper, ours, "not comparable", remark)
    for tablet, systems in PAPER["sums"]["closing"].items():
        closes = [
            "".join(closed.systems) for closed in accepted if closed.total.id.startswith(tablet)
        ]
        yield Comparison(
            "sums", f"{tablet} closes in", systems, ", ".join(closes), verdict(systems in closes)
        )
