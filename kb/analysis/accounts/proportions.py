"""Do amounts stand in one proportion on more tablets than chance would give?

Ratios, rates and contents are all tested here, by the search and for a claim alike. A *pairing* is
an amount and what it is set against. The latter stays, and by chance the amount might have been any
other of its *pool*. Here each first amount is twice the second:

>>> from kb.analysis.examples import accounts
>>> corpus = accounts([f"M720 , {2 * n}(N23)", f"M721 , {n}(N23)"] for n in (1, 2, 3, 4))
>>> pairings = [
...     Pairing(first, (second,), quantities_of(first), quantities_of(second))
...     for first, second in (account.amounts for account in corpus)
... ]
>>> pool = Pool(((pairing.tablet, pairing.readings) for pairing in pairings), by_size=False)

Any of the pool's four amounts might have stood in each place, so one tablet would fit by chance:

>>> tested = Series(pairings, pool).test(Fraction(2)).tested
>>> tested.seen, tested.expected, round(tested.p, 3)
(4, 1.0, 0.004)
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from kb.analysis.accounts.account import Amount
from kb.analysis.chance.arrays import Floats, Ints, numbered, tallied
from kb.analysis.chance.correction import corrected
from kb.analysis.chance.permutations import all_permutations
from kb.analysis.chance.tails import LEAST_TABLETS, Tested, by_mean_chance, each_tested
from kb.analysis.numerals.readings import Digits, read
from kb.analysis.numerals.systems import SYSTEMS

Terms = tuple[int, int]  # a proportion in lowest terms
Measures = tuple[str, str]
Quantities = tuple[tuple[str, int], ...]  # the readings of an amount, each a measure and its units

_Key = TypeVar("_Key")

_NEAR = 4  # within this factor, two amounts are of about one size
_BOUNDLESS = 2**64
_ROUNDING = 1 + 1e-12
_TELLING_PAIRINGS = 3  # so many rule out reading a side as a count, or as a volume


def quantities_of(amount: Amount, measure: str | None = None) -> Quantities:
    return _quantities(amount.numeral.digits, measure)


@lru_cache(maxsize=2**16)
def _quantities(digits: Digits, measure: str | None) -> Quantities:
    readings = {(SYSTEMS[system].measure, units) for system, units in read(digits).units.items()}
    return tuple(sorted(reading for reading in readings if measure in (None, reading[0])))


class Pairing(NamedTuple):
    """An amount that chance might have made otherwise, and the amounts that it is set against."""

    amount: Amount
    against: tuple[Amount, ...]
    readings: Quantities
    bases: Quantities  # what those others come to
    rest: int = 0  # the units of the amount that are for something else
    equal_by_habit: float = 0.0  # the share of its tablet's other neighbours that are equal

    @property
    def tablet(self) -> str:
        return self.amount.tablet

    def proportions(self) -> Mapping[Terms, frozenset[Measures]]:
        """Each that it may show, with the ways of reading its two sides that give it."""
        return _proportions(self.readings, self.bases, self.rest)


@lru_cache(maxsize=2**17)
def _proportions(of: Quantities, per: Quantities, rest: int) -> dict[Terms, frozenset[Measures]]:
    ways = defaultdict(set)
    for of_measure, units in of:
        if units <= rest:
            continue
        for per_measure, base in per:
            divisor = math.gcd(units - rest, base)
            ways[(units - rest) // divisor, base // divisor].add((of_measure, per_measure))
    return {terms: frozenset(measures) for terms, measures in ways.items()}


class Pool:
    """The amounts that may take each other's place. A tablet's repeats of one count once.

    `by_size` keeps to those of about one size, as where large counts have large volumes anyway.
    """

    def __init__(self, amounts: Iterable[tuple[str, Quantities]], by_size: bool = True) -> None:
        self.index_of = {amount: index for index, amount in enumerate(sorted(set(amounts)))}
        self._units = _padded([readings for _, readings in self.index_of])
        self._sizes = np.fmin.reduce(self._units, axis=1)
        self._near = _NEAR if by_size else _BOUNDLESS
        self._sorted_units = np.sort(self._units, axis=None)
        self._sorted_sizes = np.sort(self._sizes)

    def chance_of(self, wanted: Floats) -> Floats:
        """That an amount of about that size has just so many units."""
        exact = _how_many_within(self._sorted_units, wanted, _ROUNDING)
        near = _how_many_within(self._sorted_sizes, wanted, self._near)
        return np.where(wanted > 0, exact / np.maximum(1, np.maximum(exact, near)), 0.0)

    @cached_property
    def shuffled(self) -> Floats:
        """By shuffle and amount, the units of the amount that takes its place."""
        size_classes = (np.log2(self._sizes) // math.log2(self._near)).astype(int)
        return self._units[all_permutations(size_classes)]


def _how_many_within(ordered: Floats, wanted: Floats, factor: float) -> Ints:
    return ordered.searchsorted(wanted * factor, "right") - ordered.searchsorted(wanted / factor)


class Proportion(NamedTuple):
    value: Fraction
    measures: tuple[Measures, ...]  # the ways of reading the two sides that fit about equally well
    fitting: tuple[Pairing, ...]
    chances: tuple[float, ...]  # that each of the fitting ones would fit by accident
    holds_on: tuple[str, ...]
    tested: Tested

    @property
    def varies(self) -> bool:
        """Any two amounts have some proportion, however often a scribe repeats them."""
        return len({pairing.bases for pairing in self.fitting}) > 1


class Series:
    """The pairings of one kind. A tablet holds if `share` of its own fit, and at least one.

    `usual` has each proportion's share among pairings of all kinds, which is its least chance.
    """

    def __init__(
        self,
        pairings: Sequence[Pairing],
        pool: Pool,
        share: float = 0.5,
        usual: Mapping[float, float] | None = None,
    ) -> None:
        self.pairings = sorted(pairings, key=lambda pairing: pairing.tablet)
        self._pool, self._share, self._usual = pool, share, usual or {}
        self._tablet = numbered(pairing.tablet for pairing in self.pairings)
        self._needed = np.maximum(1, np.ceil(np.bincount(self._tablet) * share))  # by tablet
        self._bases = _padded([pairing.bases for pairing in self.pairings])
        self._rests = np.array([pairing.rest for pairing in self.pairings], float)[:, None]
        self._habits = np.array([pairing.equal_by_habit for pairing in self.pairings])

    @property
    def can_recur(self) -> bool:
        return len(self._needed) > 1 and len({pairing.bases for pairing in self.pairings}) > 1

    @property
    def possible(self) -> int:
        """About how many proportions it could show."""
        return self._bases.size * len(self._pool.index_of)

    def keeping(self, is_kept: Callable[[Pairing], bool]) -> "Series":
        return Series([*filter(is_kept, self.pairings)], self._pool, self._share, self._usual)

    def test(self, value: Fraction) -> Proportion:
        terms = value.as_integer_ratio()
        ways_by_pairing = [pairing.proportions().get(terms, ()) for pairing in self.pairings]
        support = Counter(way for ways in ways_by_pairing for way in ways)
        most = max(support.values(), default=0)
        best_ways = {way for way, times in support.items() if times > most - _TELLING_PAIRINGS}

        fits = np.array([not best_ways.isdisjoint(ways) for ways in ways_by_pairing], bool)
        tablet_holds = np.bincount(self._tablet, fits) >= self._needed
        on_those = (self.pairings[index] for index in np.flatnonzero(tablet_holds[self._tablet]))
        holds_on = tuple(dict.fromkeys(pairing.tablet for pairing in on_those))

        chances = self._chances(np.array([float(value)]))
        tablets, seen = np.array([len(self._needed)]), np.array([len(holds_on)])
        [tested] = each_tested(tablets, seen, self._expected(chances))
        return Proportion(
            value,
            measures=tuple(sorted(best_ways)),
            fitting=tuple(self.pairings[index] for index in np.flatnonzero(fits)),
            chances=tuple(chances[0, fits].tolist()),
            holds_on=holds_on,
            tested=tested,
        )

    def recurring(self, least: int) -> Iterator[Proportion]:
        """Those in so many pairings that no better one explains, the commonest first."""
        times = Counter(terms for pairing in self.pairings for terms in pairing.proportions())
        candidates = [self.test(Fraction(*terms)) for terms in times if times[terms] >= least]
        candidates.sort(key=lambda tried: (-len(tried.fitting), tried.tested.p, tried.value))
        explained: set[str] = set()
        for proportion in candidates:
            unexplained = {pairing.amount.id for pairing in proportion.fitting} - explained
            if len(unexplained) >= least:
                explained |= unexplained
                yield proportion

    def p_in_shuffles(self, least: int) -> Floats:
        """Of all that would be searched in all the shuffles, given `least` pairings.

        An *idea* here is one proportion in one shuffle. Two indices are held as one number, so
        that `tallied` can count their distinct pairs.
        """
        pairings, tablets = len(self.pairings), len(self._needed)
        value_of_idea, idea, pairing = self._ideas_in_shuffles()

        idea_and_tablet, fitting = tallied(idea * tablets + self._tablet[pairing])
        holding = idea_and_tablet[fitting >= self._needed[idea_and_tablet % tablets]]
        seen = np.bincount(holding // tablets, minlength=len(value_of_idea))

        base = numbered(member.bases for member in self.pairings)
        idea_and_base, _ = tallied(idea * pairings + base[pairing])
        varies = np.bincount(idea_and_base // pairings) > 1

        is_searched = (seen >= LEAST_TABLETS) & (np.bincount(idea) >= least) & varies
        values, index = np.unique(value_of_idea[is_searched], return_inverse=True)
        expected = self._expected(self._chances(values))[index]
        return by_mean_chance(np.full(len(index), tablets), seen[is_searched], expected)

    def _ideas_in_shuffles(self) -> tuple[Floats, Ints, Ints]:
        """The value of each idea. Then, for each pairing that shows one, the idea and itself."""
        in_pool = [self._pool.index_of[member.tablet, member.readings] for member in self.pairings]
        # By shuffle, pairing, reading of the amount, and reading of the base:
        shown = (self._pool.shuffled[:, in_pool] - self._rests)[..., None] / self._bases[:, None]
        shuffle, pairing, _, _ = np.nonzero(shown > 0)
        values, value = np.unique(shown[shown > 0], return_inverse=True)
        ideas, idea = np.unique(shuffle * len(values) + value, return_inverse=True)
        once_each, _ = tallied(idea * len(self.pairings) + pairing)
        idea, pairing = np.divmod(once_each, len(self.pairings))
        return values[ideas % len(values)], idea, pairing

    def _chances(self, values: Floats) -> Floats:
        """By value and pairing, that it would fit by accident.

        That is never less than the proportion's share among all neighbours in the corpus. For 1:1
        it is never less than the share of equal neighbours on the pairing's own tablet.
        """
        wanted = values[:, None, None] * self._bases + self._rests
        usual = np.array([self._usual.get(value, 0) for value in values.tolist()])
        least = np.maximum(usual[:, None], np.outer(values == 1, self._habits))
        return np.asarray(np.clip(self._pool.chance_of(wanted).sum(axis=2), least, 1))

    def _expected(self, chances: Floats) -> Floats:
        """By Markov's bound, which stands however much a tablet's lines repeat each other."""
        tablet_starts: Ints = self._tablet.searchsorted(np.arange(len(self._needed)))
        by_tablet = np.add.reduceat(chances, tablet_starts, axis=1) / self._needed
        return np.asarray(np.minimum(1, by_tablet).sum(axis=1))


def search(
    tried: Mapping[_Key, Series], least: int, is_listed: Callable[[Proportion], bool]
) -> list[tuple[_Key, Proportion]]:
    """The proportions in `least` pairings or more, each with its q."""
    listed = [
        (key, proportion)
        for key, series in tried.items()
        for proportion in filter(is_listed, series.recurring(least))
    ]
    # A repeated pair of amounts is passed over, like a proportion on one tablet.
    figures = [
        proportion.tested if proportion.varies else proportion.tested._replace(p=1.0)
        for _, proportion in listed
    ]
    searched = [series for series in tried.values() if series.can_recur]
    tests = sum(series.possible for series in searched)
    with_q = corrected(figures, tests, (series.p_in_shuffles(least) for series in searched))
    return [
        (key, proportion._replace(tested=proportion.tested._replace(q=tested.q)))
        for (key, proportion), tested in zip(listed, with_q, strict=True)
    ]


def _padded(amounts: Sequence[Quantities]) -> Floats:
    """A row of distinct units for each, filled up with NaN."""
    rows = [sorted({units for _, units in readings}) for readings in amounts]
    width = max(map(len, rows), default=1)
    return np.array([row + [math.nan] * (width - len(row)) for row in rows]).reshape(-1, width)
