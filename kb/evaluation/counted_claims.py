"""The paper's claims that follow from the readings alone, by its own table of digits."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from kb.analysis.accounts.account import Account, Amount, amounts_of
from kb.analysis.accounts.sums import Sum, closing_subset, has_short_reverse
from kb.analysis.numerals.readings import foreign_digits, read_by
from kb.analysis.numerals.systems import COUNTING, PAPERS_TABLE
from kb.evaluation.comparison import PAPER, Comparison, figure, verdict
from loaders.records import DAMAGE, Numeral


def as_the_paper_reads(account: Account) -> Account:
    amounts = (
        replace(each, units=read_by(PAPERS_TABLE, each.numeral.digits).units)
        for each in _rejoined(account.amounts)
    )
    return Account(account.tablet, tuple(amounts))


def _rejoined(amounts: Iterable[Amount]) -> list[Amount]:
    """The paper takes an unbroken run of digits for one numeral, modified or not."""
    joined: list[Amount] = []
    for each in amounts:
        if joined and joined[-1].entry is each.entry and _runs_on(joined[-1].numeral, each.numeral):
            first = joined.pop()
            digits = first.numeral.digits + each.numeral.digits
            damage = DAMAGE[first.numeral.damage == "start", each.numeral.damage == "end"]
            each = replace(first, numeral=replace(first.numeral, digits=digits, damage=damage))
        joined.append(each)
    return joined


def _runs_on(first: Numeral, second: Numeral) -> bool:
    return first.damage in ("none", "start") and first.digits[-1].modifier != second.modifier


def _intact(amounts: Iterable[Amount]) -> list[Amount]:
    """As the paper's counts imply: a numeral that lost only its start is kept."""
    return [each for each in amounts if each.numeral.damage in ("none", "start")]


def _systems(amount: Amount) -> str:
    return "".join(read_by(PAPERS_TABLE, amount.numeral.digits).values)


def _unambiguous(amounts: Iterable[Amount]) -> list[Amount]:
    return [each for each in _intact(amounts) if len(_systems(each)) == 1]


def readings(accounts: Sequence[Account]) -> Iterator[Comparison]:
    amounts = _intact(amounts_of(accounts))
    counts = Counter(_systems(each) or "none" for each in amounts) + Counter(all=len(amounts))
    for systems in {**PAPER["readings"], **counts}:
        yield figure("readings", systems, PAPER["readings"].get(systems, 0), counts[systems])
    invalid = [each for each in amounts if not _systems(each)]
    foreign = sum(bool(foreign_digits(each.numeral.digits, PAPERS_TABLE)) for each in invalid)
    yield Comparison(
        "invalid notations",
        "most break the bundling rules",
        "most",
        f"{len(invalid) - foreign} of {len(invalid)}",
        verdict(2 * foreign < len(invalid)),
        f"{foreign} have a digit of no system, such as N02",
    )
    tablet, notation = PAPER["invalid"]["tablet"], PAPER["invalid"]["notation"]
    found = any(
        each.id.startswith(tablet) and each.numeral.notation == notation for each in invalid
    )
    yield Comparison("invalid notations", f"{notation} on {tablet}", True, found, verdict(found))


def mixed_systems(accounts: Sequence[Account]) -> Iterator[Comparison]:
    used = ("".join(sorted(set(map(_systems, _unambiguous(each.amounts))))) for each in accounts)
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
        terms = [each for each in usable if each.entry.surface == "obverse"]
        matches = [
            [total, *subset]
            for total in usable
            if total.entry.surface == "reverse"
            for system in total.units
            if (subset := closing_subset(terms, total, system))
        ]
        matched += bool(matches)
        decisive += any(len(each.units) == 1 for match in matches for each in match)
    return len(candidates), matched, decisive


def sums(accounts: Sequence[Account], found: Sequence[Sum]) -> Iterator[Comparison]:
    candidates, matched, decisive = papers_subset_sums(accounts)
    kept = PAPER["sums"]["kept"]
    accepted = [each for each in found if each.accepted]
    deciding = {each.total.id.partition(":")[0] for each in accepted if len(each.systems) == 1}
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
        closes = ["".join(each.systems) for each in accepted if each.total.id.startswith(tablet)]
        yield Comparison(
            "sums", f"{tablet} closes in", systems, ", ".join(closes), verdict(systems in closes)
        )
