"""How would a scribe write a value in some system?

>>> [spell(write(Fraction(23), system)) for system in ("S", "C")]
['2(N14) 3(N01)', '3(N14) 5(N01)']
"""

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
    before, after = impressions(first), impressions(second)
    return max((before - after).total(), (after - before).total()) == 1


def neighbours(digits: Digits, system: str) -> Iterator[Digits]:
    """Every notation that is one change away, with the digits of `system`."""
    written = impressions(digits)
    for dropped in ([], *([name] for name in written)):
        for added in ([], *([name] for name in SYSTEMS[system].digits)):
            changed = written - Counter(dropped) + Counter(added)
            if changed and changed != written:
                yield tuple(Digit(times, name) for name, times in changed.items())
