"""Whether amounts stand in one proportion on more tablets than chance would give.

Ratios, rates and contents are all tested here, by the search and for a claim alike. One amount of
each pairing stays, and the other is exchanged for one that its object has elsewhere.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeVar

import numpy as np

from kb.analysis.accounts.account import Amount
from kb.analysis.chance.correction import corrected
from kb.analysis.chance.exchange import Floats, Ints, all_deals, numbered, tallied
from kb.analysis.chance.tails import LEAST_TABLETS, Tested, by_mean_chance, each_tested
from kb.analysis.numerals.readings import Digits, read
from kb.analysis.numerals.systems import SYSTEMS

Terms = tuple[int, int]  # a proportion in lowest terms
Measures = tuple[str, str]
Quantities = tuple[tuple[str, int], ...]  # the readings of an amount, each a measure and its units

_Key = TypeVar("_Key")

_NEAR = 4  # within this factor, two amounts are of about one size
_BOUNDLESS = 2**64
_TELLING_PAIRINGS = 3  # so many rule out reading a side as a count, or as a volume


def quantities_of(amount: Amount, measure: str | None = None) -> Quantities:
    return _quantities(amount.numeral.digits, measure)


@lru_cache(maxsize=2**16)
def _quantities(digits: Digits, measure: str | None) -> Quantities:
    found = {(SYSTEMS[system].measure, units) for system, units in read(digits).units.items()}
    return tuple(sorted(each for each in found if measure in (None, each[0])))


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
        return _proportions(self.readings, self.bases, self.rest)


@lru_cache(maxsize=2**17)
def _proportions(of: Quantities, per: Quantities, rest: int) -> dict[Terms, frozenset[Measures]]:
    found = defaultdict(set)
    for of_measure, units in (each for each in of if each[1] > rest):
        for per_measure, base in per:
            divisor = math.gcd(units - rest, base)
            found[(units - rest) // divisor, base // divisor].add((of_measure, per_measure))
    return {terms: frozenset(measures) for terms, measures in found.items()}


class Pool:
    """The amounts that may take each other's place. A tablet's repeats of one count once.

    `by_size` keeps to those of about one size, as where large counts have large volumes anyway.
    """

    def __init__(self, amounts: Iterable[tuple[str, Quantities]], by_size: bool = True) -> None:
        self.cards = {card: number for number, card in enumerate(sorted(set(amounts)))}
        self._units = _padded([readings for _, readings in self.cards])
        self._sizes = np.fmin.reduce(self._units, axis=1)
        self._near = _NEAR if by_size else _BOUNDLESS
        self._sorted = np.sort(self._units, axis=None), np.sort(self._sizes)

    def chance_of(self, wanted: Floats) -> Floats:
        exact, near = (
            known.searchsorted(wanted * factor, "right") - known.searchsorted(wanted / factor)
            for known, factor in zip(self._sorted, (1 + 1e-12, self._near), strict=True)
        )
        return np.where(wanted > 0, exact / np.maximum(1, np.maximum(exact, near)), 0.0)

    @cached_property
    def dealt(self) -> Floats:
        """By shuffle and card, the units of the card that takes its place."""
        return self._units[all_deals((np.log2(self._sizes) // math.log2(self._near)).astype(int))]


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
        return len({each.bases for each in self.fitting}) > 1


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
        self.pairings = sorted(pairings, key=lambda each: each.tablet)
        self._pool, self._share, self._usual = pool, share, usual or {}
        self._tablet = numbered(each.tablet for each in self.pairings)
        self._needed = np.maximum(1, np.ceil(np.bincount(self._tablet) * share))
        self._bases = _padded([each.bases for each in self.pairings])
        self._rests = np.array([each.rest for each in self.pairings], float)[:, None]
        self._habits = np.array([each.equal_by_habit for each in self.pairings])
        self.can_recur = len(self._needed) > 1 and len({each.bases for each in pairings}) > 1
        self.possible = self._bases.size * len(pool.cards)  # about as many proportions as can be

    def keeping(self, is_kept: Callable[[Pairing], bool]) -> "Series":
        return Series([*filter(is_kept, self.pairings)], self._pool, self._share, self._usual)

    def test(self, value: Fraction) -> Proportion:
        ways = [each.proportions().get(value.as_integer_ratio(), ()) for each in self.pairings]
        support = Counter(measures for each in ways for measures in each)
        most = max(support.values(), default=0)
        best = {each for each, times in support.items() if times > most - _TELLING_PAIRINGS}
        fits = np.array([not best.isdisjoint(each) for each in ways], bool)
        holds = (np.bincount(self._tablet, fits) >= self._needed)[self._tablet]
        holds_on = tuple(dict.fromkeys(self.pairings[at].tablet for at in np.flatnonzero(holds)))
        chances = self._chances(np.array([float(value)]))
        counts = np.array([len(self._needed)]), np.array([len(holds_on)])
        return Proportion(
            value,
            tuple(sorted(best)),
            tuple(self.pairings[at] for at in np.flatnonzero(fits)),
            tuple(chances[0, fits].tolist()),
            holds_on,
            *each_tested(*counts, self._expected(chances)),
        )

    def recurring(self, least: int) -> Iterator[Proportion]:
        """Those in so many pairings that no better one explains, the commonest first."""
        times = Counter(terms for each in self.pairings for terms in each.proportions())
        found = (self.test(Fraction(*terms)) for terms, count in times.items() if count >= least)
        explained: set[str] = set()
        for each in sorted(found, key=lambda each: (-len(each.fitting), each.tested.p, each.value)):
            if len(own := {one.amount.id for one in each.fitting} - explained) >= least:
                explained |= own
                yield each

    def shuffled(self, least: int) -> Floats:
        """The p of all that would be searched in all the shuffles, given `least` pairings."""
        size, tablets = len(self.pairings), len(self._needed)
        cards = [self._pool.cards[each.tablet, each.readings] for each in self.pairings]
        shown = (self._pool.dealt[:, cards] - self._rests)[..., None] / self._bases[:, None]
        shuffle, pairing, *_ = np.nonzero(shown > 0)
        values, value = np.unique(shown[shown > 0], return_inverse=True)
        # An idea is one value in one shuffle.
        ideas, idea = np.unique(shuffle * len(values) + value, return_inverse=True)
        idea, pairing = np.divmod(tallied(idea * size + pairing)[0], size)
        on_tablets, fitting = tallied(idea * tablets + self._tablet[pairing])
        holding = on_tablets[fitting >= self._needed[on_tablets % tablets]] // tablets
        seen = np.bincount(holding, minlength=len(ideas))
        bases = numbered(each.bases for each in self.pairings)
        varies = np.bincount(tallied(idea * size + bases[pairing])[0] // size) > 1
        is_searched = (seen >= LEAST_TABLETS) & (np.bincount(idea) >= least) & varies
        wanted, value = np.unique(ideas[is_searched] % len(values), return_inverse=True)
        expected = self._expected(self._chances(values[wanted]))[value]
        return by_mean_chance(np.full(len(value), tablets), seen[is_searched], expected)

    def _chances(self, values: Floats) -> Floats:
        """By value and pairing."""
        wanted = values[:, None, None] * self._bases + self._rests
        usual = np.array([self._usual.get(each, 0) for each in values.tolist()])
        least = np.maximum(usual[:, None], np.outer(values == 1, self._habits))
        return np.asarray(np.clip(self._pool.chance_of(wanted).sum(axis=2), least, 1))

    def _expected(self, chances: Floats) -> Floats:
        """By Markov's bound, which stands however much a tablet's lines repeat each other."""
        firsts: Ints = self._tablet.searchsorted(np.arange(len(self._needed)))
        by_tablet = np.add.reduceat(chances, firsts, axis=1) / self._needed
        return np.asarray(np.minimum(1, by_tablet).sum(axis=1))


def search(
    tried: Mapping[_Key, Series], least: int, is_listed: Callable[[Proportion], bool]
) -> list[tuple[_Key, Proportion]]:
    """The proportions in `least` pairings or more, each with its q."""
    found = [
        (key, each) for key in tried for each in filter(is_listed, tried[key].recurring(least))
    ]
    # A repeated pair of amounts is passed over, like a proportion on one tablet.
    figures = [each.tested if each.varies else each.tested._replace(p=1.0) for _, each in found]
    open_series = [each for each in tried.values() if each.can_recur]
    tests = sum(each.possible for each in open_series)
    rates = corrected(figures, tests, (each.shuffled(least) for each in open_series))
    return [
        (key, each._replace(tested=each.tested._replace(q=rate.q)))
        for (key, each), rate in zip(found, rates, strict=True)
    ]


def _padded(amounts: Sequence[Quantities]) -> Floats:
    """A row of distinct units for each, filled up with NaN."""
    rows = [sorted({units for _, units in each}) for each in amounts]
    width = max(map(len, rows), default=1)
    return np.array([row + [math.nan] * (width - len(row)) for row in rows]).reshape(-1, width)
