"""Do a numeral's size and the order of its digits speak for a count, or for a volume?

Both are learnt from the numerals whose other digits decide. Here amounts that reach only N14 are
counts as often as volumes, while those that reach N45 are volumes:

>>> from kb.analysis.examples import digits
>>> notations = ["1(N14) 9(N01)", "1(N14) 1(N39B)", "1(N45) 1(N39B)", "2(N45) 1(N24)"]
>>> hints = learn((f"tablet {n}", digits(n)) for n in notations)
>>> hints.of(digits("2(N45)"))
Factors(size=5.0, order=1.0)

N34 is worth more than N45 only in a volume, so the order of these two speaks as well:

>>> hints.of(digits("2(N34) 1(N45)"))
Factors(size=5.0, order=5.0)
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from kb.analysis.numerals.readings import Digits, digit_name, in_order, read
from kb.analysis.numerals.systems import COUNTING, SYSTEMS, VOLUME, shared_measure

_AS_A_COUNT = {
    name: rung.value for system in COUNTING for name, rung in SYSTEMS[system].digits.items()
}
_AS_A_VOLUME = {name: rung.value for name, rung in SYSTEMS[VOLUME].digits.items()}
_LARGE = {name for name, value in (_AS_A_COUNT | _AS_A_VOLUME).items() if value > 1}
_IN_BOTH_MEASURES = _LARGE & _AS_A_COUNT.keys() & _AS_A_VOLUME.keys()
# The model's habits already know amounts of this size, so greater ones are set against it.
_USUAL_SIZE = min(_IN_BOTH_MEASURES, key=_AS_A_COUNT.__getitem__)


class Factors(NamedTuple):
    """On the odds of a volume against a count."""

    size: float
    order: float


class Hints(NamedTuple):
    volumes: dict[str, list[str]]  # by largest digit, the tablets where it is certainly a volume
    counts: dict[str, list[str]]
    tablets_in_order: int  # those on which all certain numerals of several digits descend
    tablets_out_of_order: int

    def of(self, digits: Digits) -> Factors:
        order = 1.0
        if measure := shared_measure(descending_systems(digits)):
            odds = (self.tablets_in_order + 1) / (self.tablets_out_of_order + 1)
            order = odds if measure == "volume" else 1 / odds
        return Factors(self._of_size(largest_digit(digits)), order)

    def _of_size(self, digit: str | None) -> float:
        if digit is None or digit == _USUAL_SIZE:
            return 1.0
        volumes, counts = self._tablets_with(_USUAL_SIZE)
        usual = (volumes + 1) / (volumes + counts + 2)
        # One tablet of the usual kind is added, so that a rare digit says little.
        volumes, counts = self._tablets_with(digit)
        odds = (volumes + usual) / (counts + 1 - usual)
        return odds / (usual / (1 - usual))

    def _tablets_with(self, digit: str) -> tuple[int, int]:
        return len(self.volumes.get(digit, ())), len(self.counts.get(digit, ()))


def learn(numerals: Iterable[tuple[str, Digits]]) -> Hints:
    """From each numeral's tablet and digits. A tablet counts once, however many it has."""
    tablets: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    descends: dict[str, bool] = {}
    for tablet, digits in numerals:
        if not digits or not (measure := shared_measure(read(digits).possible)):
            continue
        if digit := largest_digit(digits):
            tablets[measure][digit].add(tablet)
        if len(digits) > 1:
            descends[tablet] = descends.get(tablet, True) and bool(descending_systems(digits))
    volumes = {digit: sorted(having) for digit, having in tablets["volume"].items()}
    counts = {digit: sorted(having) for digit, having in tablets["count"].items()}
    ordered = sum(descends.values())
    return Hints(volumes, counts, ordered, len(descends) - ordered)


@lru_cache(maxsize=2**16)
def largest_digit(digits: Digits) -> str | None:
    """As a count. None for a small numeral, or if a large digit gives its measure away."""
    large = _LARGE.intersection(map(digit_name, digits))
    if not large or not large <= _IN_BOTH_MEASURES:
        return None
    return max(large, key=_AS_A_COUNT.__getitem__)


@lru_cache(maxsize=2**16)
def descending_systems(digits: Digits) -> tuple[str, ...]:
    return tuple(system for system in read(digits).possible if in_order(digits, system))
