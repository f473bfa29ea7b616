"""From a value back to the notation that a scribe would write."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from kb.analysis.numerals.readings import Digits, digit_name
from kb.analysis.numerals.systems import SYSTEMS, UNITS_PER_N01
from loaders.records import Digit


@lru_cache(maxsize=2**16)
def write(value: Fraction, system: str, modifier: str = "") -> Digits | None:
    """The fully bundled notation, or None if `system` cannot write `value`."""
    if value <= 0:
        return None
    digits = []
    for name, rung in reversed(list(SYSTEMS[system].digits.items())):
        times, value = divmod(value, rung.value)
        if times:
            digits.append(Digit(times, name, modifier))
    return None if value else tuple(digits)


@lru_cache(maxsize=2**14)
def write_units(units: int | Fraction, system: str, modifier: str = "") -> Digits | None:
    return write(Fraction(units, UNITS_PER_N01), system, modifier)


def spell(digits: Digits) -> str:
    return " ".join(map(str, digits))


def impressions(digits: Digits) -> Counter[str]:
    """How often each digit is pressed into the clay."""
    counts: Counter[str] = Counter()
    for digit in digits:
        counts[digit_name(digit)] += digit.times
    return counts


def one_change_apart(first: Digits, second: Digits) -> bool:
    """Whether adding, dropping or misreading one impression turns one into the other."""
    a, b = impressions(first), impressions(second)
    return max((a - b).total(), (b - a).total()) == 1


def neighbours(digits: Digits, system: str) -> Iterator[Digits]:
    """Every notation that is one change away, with the digits of `system`."""
    written = impressions(digits)
    for dropped in (None, *written):
        for added in (None, *SYSTEMS[system].digits):
            changed = (
                written - Counter([dropped] if dropped else []) + Counter([added] if added else [])
            )
            if changed and changed != written:
                yield tuple(Digit(times, name) for name, times in changed.items())
