"""Exact ratios that recur between the amounts of two objects.

The search sees readings and never labels, so a label cannot support the ratio that it rests on.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from scipy.special import bdtrc

from kb.accounts.account import Account, Amount, remembered
from kb.accounts.constraint import Constraint
from kb.accounts.pairing import partners
from kb.numerals.readings import Digits, read
from kb.numerals.systems import SYSTEMS
from kb.significance import false_discovery_rates

Terms = tuple[int, int]  # a ratio in lowest terms
Measures = tuple[str, str]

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

    def ratios(self) -> dict[Terms, frozenset[Measures]]:
        return _ratios(self.of.numeral.digits, self.per.numeral.digits)


class Ratio(NamedTuple):
    of: str
    per: str
    value: Fraction
    measures: tuple[Measures, ...]  # the ways of reading the two sides that fit about equally well
    pairs: tuple[AmountPair, ...]
    exceptions: tuple[AmountPair, ...]
    chance: float  # of one pair showing this ratio by accident
    q: float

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
        return (
            self.q <= _STRONG_Q and len(self.pairs) >= _STRONG_PAIRS and self.share >= _STRONG_SHARE
        )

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
            for of, a in pair.of.units.items()
            for per, b in pair.per.units.items()
            if a * denominator == b * numerator
            and (SYSTEMS[of].measure, SYSTEMS[per].measure) in self.measures
        ]


def find_ratios(accounts: Sequence[Account]) -> list[Ratio]:
    """Every ratio seen in three pairs or more, the surest first."""
    by_objects: dict[tuple[str, str], list[AmountPair]] = defaultdict(list)
    for account in accounts:
        for objects, pair in near_pairs(account):
            by_objects[objects].append(pair)
    null = ChanceRatios(accounts, [pair for pairs in by_objects.values() for pair in pairs])
    tested = {objects: pairs for objects, pairs in by_objects.items() if len(pairs) >= _LEAST_PAIRS}
    found = [
        each for objects, pairs in tested.items() for each in _recurring(*objects, pairs, null)
    ]
    rates = false_discovery_rates([ratio.q for ratio in found], len(tested))
    ratios = [_larger_first(ratio._replace(q=q)) for ratio, q in zip(found, rates, strict=True)]
    return sorted(ratios, key=lambda ratio: (ratio.q, -len(ratio.pairs), ratio.id))


def ratio_constraints(ratios: Sequence[Ratio]) -> Iterator[Constraint]:
    for ratio in (ratio for ratio in ratios if ratio.strong):
        # The odds of an exception, from the other pairs, times the chance that it still fits.
        doubt = (len(ratio.exceptions) + 1) / len(ratio.pairs) * ratio.chance
        for pair in ratio.within_reach(ratio.pairs):
            for amount, systems in zip(
                pair.amounts, zip(*ratio.fitting(pair), strict=True), strict=True
            ):
                yield Constraint(amount, tuple(sorted(set(systems))), doubt, "ratio", ratio.id)


@remembered
def near_pairs(account: Account) -> Iterator[tuple[tuple[str, str], AmountPair]]:
    """The partners that can show a ratio, each after its two objects in order of name."""
    for first, second, is_alone in partners(account):
        a, b = first.numeral.counts or "", second.numeral.counts or ""
        if first.is_witness and second.is_witness:
            pair = AmountPair(account.id, first, second, is_alone)
            yield ((a, b), pair) if a < b else ((b, a), pair.turned())


@lru_cache(maxsize=2**17)
def _ratios(of: Digits, per: Digits) -> dict[Terms, frozenset[Measures]]:
    found = defaultdict(set)
    for of_measure, a in _quantities(of):
        for per_measure, b in _quantities(per):
            divisor = math.gcd(a, b)
            found[a // divisor, b // divisor].add((of_measure, per_measure))
    return {terms: frozenset(measures) for terms, measures in found.items()}


@lru_cache(maxsize=2**16)
def _quantities(digits: Digits) -> list[tuple[str, int]]:
    return sorted(
        {(SYSTEMS[system].measure, units) for system, units in read(digits).units.items()}
    )


class ChanceRatios:
    """How often a ratio comes about unintended, small numbers being as common as they are."""

    def __init__(self, accounts: Sequence[Account], pairs: Sequence[AmountPair]) -> None:
        self.pairs = len(pairs)
        self.seen = Counter(terms for pair in pairs for terms in pair.ratios())
        self.notations: dict[str | None, Counter[Digits]] = defaultdict(Counter)
        self.reading_as: dict[tuple[str | None, int], set[Digits]] = defaultdict(set)
        for account in accounts:
            for amount in (each for each in account.amounts if each.is_comparable):
                self.notations[amount.numeral.counts][amount.numeral.digits] += 1
                for units in amount.units.values():
                    self.reading_as[amount.numeral.counts, units].add(amount.numeral.digits)

    def chance(self, of: str, per: str, terms: Terms) -> float:
        """The greater of its rate among all pairs and among these objects' amounts, unpaired."""
        anywhere = (self.seen[terms] + self.seen[terms[::-1]]) / (2 * self.pairs)
        fitting = 0
        for digits, count in self.notations[of].items():
            wanted = (divmod(units * terms[1], terms[0]) for _, units in _quantities(digits))
            matching = {
                partner
                for units, rest in wanted
                if not rest
                for partner in self.reading_as.get((per, units), ())
            }
            fitting += count * sum(self.notations[per][partner] for partner in matching)
        return max(anywhere, fitting / (self.notations[of].total() * self.notations[per].total()))


def _recurring(of: str, per: str, pairs: list[AmountPair], null: ChanceRatios) -> Iterator[Ratio]:
    """Ratios with an uncorrected `q`. Pairs that one explains cannot support the next."""
    left = _without_repeated_equals(pairs)
    trials = len(left)
    while ratio := _best(of, per, left, trials, null):
        explained = {pair.of.id for pair in ratio.pairs}
        left = [pair for pair in left if pair.of.id not in explained]
        yield ratio._replace(exceptions=tuple(pair for pair in pairs if not ratio.fitting(pair)))


def _without_repeated_equals(pairs: list[AmountPair]) -> list[AmountPair]:
    """A list that gives everyone the same amount is one witness to 1:1, not many."""
    return list(
        {
            (pair.tablet, pair.of.numeral.digits)
            if pair.of.numeral.digits == pair.per.numeral.digits
            else pair.of.id: pair
            for pair in pairs
        }.values()
    )


def _best(
    of: str, per: str, pairs: list[AmountPair], trials: int, null: ChanceRatios
) -> Ratio | None:
    support: dict[Terms, Counter[Measures]] = defaultdict(Counter)
    for pair in pairs:
        for terms, measures in pair.ratios().items():
            support[terms].update(measures)
    most = max((max(counts.values()) for counts in support.values()), default=0)
    if most < _LEAST_PAIRS:
        return None
    leaders = [terms for terms, counts in support.items() if most in counts.values()]
    chance, terms = min((null.chance(of, per, terms), terms) for terms in leaders)
    # It takes several pairs to rule out reading a side as a count, or as a volume.
    best = tuple(sorted(each for each, n in support[terms].items() if n > most - _LEAST_PAIRS))
    witnesses = tuple(pair for pair in pairs if pair.ratios().get(terms, set()) & set(best))
    # The ratio was picked after looking, and about 1 / chance others were as likely to recur.
    p = min(1.0, float(bdtrc(most - 1, trials, chance)) / chance)
    ratio = Ratio(of, per, Fraction(*terms), best, witnesses, (), chance, p)
    # Any two amounts have some ratio, however often a scribe repeats them.
    return ratio if ratio.distinct_pairs > 1 else ratio._replace(q=1.0)


def _larger_first(ratio: Ratio) -> Ratio:
    if ratio.value >= 1:
        return ratio
    return ratio._replace(
        of=ratio.per,
        per=ratio.of,
        value=1 / ratio.value,
        measures=tuple(sorted((per, of) for of, per in ratio.measures)),
        pairs=tuple(pair.turned() for pair in ratio.pairs),
        exceptions=tuple(pair.turned() for pair in ratio.exceptions),
    )
