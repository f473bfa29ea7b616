"""Which exact ratios recur between the amounts of two objects?

Here M700 is always two and a half times M701, on tablets that differ in size:

>>> from kb.analysis.examples import accounts
>>> amounts = [("1(N01)", "2(N39B)"), ("2(N01)", "4(N39B)"), ("3(N01)", "1(N01) 1(N39B)")]
>>> corpus = accounts([f"M700 , {larger}", f"M701 , {smaller}"] for larger, smaller in amounts)
>>> [(ratio.id, len(ratio.pairs)) for ratio in find_ratios(corpus)]
[('M700:M701:5/2', 3)]

The search sees readings and never labels, so a label cannot support the ratio that it rests on.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from kb.analysis.accounts.account import Account, Amount, Constraint, amounts_of, remembered
from kb.analysis.accounts.pairing import partners
from kb.analysis.accounts.proportions import (
    Measures,
    Pairing,
    Pool,
    Proportion,
    Series,
    quantities_of,
    search,
)
from kb.analysis.chance.tails import Tested
from kb.analysis.numerals.systems import SYSTEMS

_LEAST_PAIRS = 3
_STRONG_PAIRS = 5
_STRONG_Q = 0.01
_STRONG_SHARE = 0.6


class AmountPair(NamedTuple):
    tablet: str
    of: Amount
    per: Amount
    is_alone: bool  # as for `Partners`
    is_of_first: bool = True

    @property
    def amounts(self) -> tuple[Amount, Amount]:
        return self.of, self.per

    @property
    def layout(self) -> tuple[bool, bool]:
        return self.is_alone, self.is_of_first

    def turned(self) -> "AmountPair":
        return AmountPair(self.tablet, self.per, self.of, self.is_alone, not self.is_of_first)

    @property
    def is_equal(self) -> bool:
        return self.of.numeral.digits == self.per.numeral.digits

    def as_pairing(self, equal_by_habit: float = 0.0) -> Pairing:
        sides = quantities_of(self.of), quantities_of(self.per)
        return Pairing(self.of, (self.per,), *sides, equal_by_habit=equal_by_habit)


class Ratio(NamedTuple):
    of: str
    per: str
    value: Fraction
    measures: tuple[Measures, ...]  # the ways of reading the two sides that fit about equally well
    pairs: tuple[AmountPair, ...]
    exceptions: tuple[AmountPair, ...]
    chance: float  # of one pair showing this ratio by accident
    holds_on: tuple[str, ...]  # the tablets on which half of the pairs show it, or more
    tested: Tested

    @property
    def q(self) -> float:
        return self.tested.q or 1.0

    @property
    def id(self) -> str:
        return f"{self.of}:{self.per}:{self.value}"

    @property
    def share(self) -> float:
        return len(self.pairs) / (len(self.pairs) + len(self.exceptions))

    @property
    def distinct_pairs(self) -> int:
        return len({(pair.of.numeral.digits, pair.per.numeral.digits) for pair in self.pairs})

    @property
    def only_tablet(self) -> str | None:
        """The tablet that it is almost wholly seen on. It then says nothing of the others."""
        [(home, at_home)] = Counter(pair.tablet for pair in self.pairs).most_common(1)
        return home if len(self.pairs) - at_home < _LEAST_PAIRS else None

    def pairs_in(self, accounts: Iterable[Account]) -> list[AmountPair]:
        """All of its two objects, whether they show it or not."""
        in_order = tuple(sorted((self.of, self.per)))
        return [
            pair if self.of < self.per else pair.turned()
            for account in accounts
            for objects, pair in near_pairs(account)
            if objects == in_order
        ]

    def within_reach(self, pairs: Iterable[AmountPair]) -> list[AmountPair]:
        only = self.only_tablet
        return [pair for pair in pairs if only in (None, pair.tablet)]

    def must_hold_in(self, pairs: Iterable[AmountPair]) -> list[AmountPair]:
        """Those that it may question or restore: they are laid out as pairs that show it are."""
        layouts = Counter(pair.layout for pair in self.pairs)
        return [pair for pair in self.within_reach(pairs) if layouts[pair.layout] >= _LEAST_PAIRS]

    @property
    def strong(self) -> bool:
        """Whether it is sure and regular enough to weigh on labels and to question a numeral."""
        # What speaks for its own tablet alone need not stand out from the whole search.
        is_at_home = bool(self.only_tablet) and self.distinct_pairs > 1 and self.tested.beats_chance
        is_regular = len(self.pairs) >= _STRONG_PAIRS and self.share >= _STRONG_SHARE
        return is_regular and (self.q <= _STRONG_Q or is_at_home)

    def systems(self) -> list[tuple[str, str]]:
        """The pairs of systems that have the measures of this ratio."""
        return [
            (of.id, per.id)
            for of in SYSTEMS.values()
            for per in SYSTEMS.values()
            if (of.measure, per.measure) in self.measures
        ]

    def fitting(self, pair: AmountPair) -> list[tuple[str, str]]:
        """The pairs of systems in which `pair` shows this ratio."""
        numerator, denominator = self.value.as_integer_ratio()
        return [
            (of, per)
            for of, of_units in pair.of.units.items()
            for per, per_units in pair.per.units.items()
            if of_units * denominator == per_units * numerator
            and (SYSTEMS[of].measure, SYSTEMS[per].measure) in self.measures
        ]


class NearAmounts:
    """All near amounts of two objects in a corpus. `named` may give several objects one name."""

    def __init__(self, accounts: Sequence[Account], named: Callable[[str], str] = str) -> None:
        self.pairs: dict[tuple[str, str], list[AmountPair]] = defaultdict(list)
        self._amounts = defaultdict(list)
        for amount in amounts_of(accounts):
            if amount.is_witness and amount.numeral.counts:
                self._amounts[named(amount.numeral.counts)].append(amount)
        self._pools: dict[str, Pool] = {}
        self._equal: dict[str, list[bool]] = defaultdict(list)  # by tablet, for each pair
        shown = Counter[tuple[int, int]]()
        for account in accounts:
            for (first, second), pair in near_pairs(account):
                of, per = self.in_order(named(first), named(second))
                self.pairs[of, per].append(pair if of == named(first) else pair.turned())
                self._equal[pair.tablet].append(pair.is_equal)
                shown.update(pair.as_pairing().proportions().keys())
        # Neighbours are often equal or double, whatever they are of.
        both_ways = shown + Counter({terms[::-1]: times for terms, times in shown.items()})
        size = 2 * sum(map(len, self.pairs.values()))
        self._usual = {above / below: times / size for (above, below), times in both_ways.items()}

    def in_order(self, *objects: str) -> tuple[str, str]:
        """The commoner first: its amounts are the ones that are exchanged."""
        of, per = sorted(objects, key=lambda sign: (-len(self._amounts.get(sign, ())), sign))
        return of, per

    def series(self, of: str, per: str) -> Series:
        if of not in self._pools:
            amounts = (
                (amount.tablet, quantities_of(amount)) for amount in self._amounts.get(of, ())
            )
            self._pools[of] = Pool(amounts, by_size=False)
        pairs = self.pairs.get((of, per), [])
        these = Counter(pair.tablet for pair in pairs)
        these_equal = Counter(pair.tablet for pair in pairs if pair.is_equal)
        # A list that gives everyone the same amount says nothing of any two of them.
        habits = {}
        for tablet in these:
            others = len(self._equal[tablet]) - these[tablet]
            others_equal = sum(self._equal[tablet]) - these_equal[tablet]
            habits[tablet] = others_equal / max(1, others)
        pairings = [pair.as_pairing(habits[pair.tablet]) for pair in pairs]
        return Series(pairings, self._pools[of], usual=self._usual)


def find_ratios(accounts: Sequence[Account]) -> list[Ratio]:
    """Every ratio seen in three pairs or more, the surest first."""
    near = NearAmounts(accounts)
    tried = {
        objects: near.series(*objects)
        for objects, pairs in near.pairs.items()
        if len(pairs) >= _LEAST_PAIRS
    }
    ratios = [
        _larger_first(_ratio(of, per, near.pairs[of, per], proportion))
        for (of, per), proportion in search(tried, _LEAST_PAIRS, _has_witnesses)
    ]
    return sorted(ratios, key=lambda ratio: (ratio.q, ratio.tested.p, ratio.id))


def ratio_constraints(ratios: Sequence[Ratio]) -> Iterator[Constraint]:
    for ratio in (ratio for ratio in ratios if ratio.strong):
        # The odds of an exception, from the other pairs, times the chance that it still fits.
        doubt = (len(ratio.exceptions) + 1) / len(ratio.pairs) * ratio.chance
        for pair in ratio.within_reach(ratio.pairs):
            of_systems, per_systems = zip(*ratio.fitting(pair), strict=True)
            for amount, systems in ((pair.of, of_systems), (pair.per, per_systems)):
                yield Constraint(amount, tuple(sorted(set(systems))), doubt, "ratio", ratio.id)


@remembered
def near_pairs(account: Account) -> Iterator[tuple[tuple[str, str], AmountPair]]:
    """The partners that can show a ratio, each after its two objects in order of name."""
    for first, second, is_alone in partners(account):
        of, per = first.numeral.counts or "", second.numeral.counts or ""
        if first.is_witness and second.is_witness:
            pair = AmountPair(account.id, first, second, is_alone)
            yield ((of, per), pair) if of < per else ((per, of), pair.turned())


def _has_witnesses(proportion: Proportion) -> bool:
    """A list that gives everyone the same amount is one witness to 1:1, not many."""
    witnesses: set[object] = set()
    for pairing in proportion.fitting:
        is_equal = pairing.readings == pairing.bases
        witnesses.add((pairing.tablet, pairing.bases) if is_equal else pairing.amount.id)
    return len(witnesses) >= _LEAST_PAIRS


def _ratio(of: str, per: str, pairs: list[AmountPair], proportion: Proportion) -> Ratio:
    fitting = {pairing.amount.id for pairing in proportion.fitting}
    return Ratio(
        of,
        per,
        proportion.value,
        proportion.measures,
        pairs=tuple(pair for pair in pairs if pair.of.id in fitting),
        exceptions=tuple(pair for pair in pairs if pair.of.id not in fitting),
        chance=sum(proportion.chances) / len(proportion.chances),
        holds_on=proportion.holds_on,
        tested=proportion.tested,
    )


def _larger_first(ratio: Ratio) -> Ratio:
    if ratio.value > 1 or (ratio.value == 1 and ratio.of < ratio.per):
        return ratio
    return ratio._replace(
        of=ratio.per,
        per=ratio.of,
        value=1 / ratio.value,
        measures=tuple(sorted((per, of) for of, per in ratio.measures)),
        pairs=tuple(pair.turned() for pair in ratio.pairs),
        exceptions=tuple(pair.turned() for pair in ratio.exceptions),
    )
