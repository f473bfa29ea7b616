"""How many of one digit make the next? The table of digits is a chain of such steps.

>>> step = step_up_to("N14", "C")
>>> print(step)
N14 is 6 N01 in C

A step cuts a numeral in two. If the step were wrong, only the upper part would be misread:

>>> from kb.analysis.numerals.readings import parse_notation
>>> step.cut(parse_notation("1(N45) 2(N14) 3(N01)").digits)
Cut(upper=Fraction(12, 1), lower=Fraction(3, 1))
"""

from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from kb.analysis.numerals.readings import Digits, digit_name
from kb.analysis.numerals.systems import SYSTEMS, UNITS_PER_N01, System

MOST_TIMES = 12  # that a rival table may give a step; ours never gives over ten


class Cut(NamedTuple):
    upper: Fraction  # in the step's digit
    lower: Fraction  # in the digit below it


class DigitStep(NamedTuple):
    system: str
    digit: str
    below: str
    times: int

    def __str__(self) -> str:
        return f"{self.digit} is {self.times} {self.below} in {self.system}"

    def cut(self, digits: Digits) -> Cut:
        rungs = SYSTEMS[self.system].digits
        upper = lower = Fraction()
        for digit in digits:
            value = rungs[digit_name(digit)].value
            if value >= rungs[self.digit].value:
                upper += digit.times * value / rungs[self.digit].value
            else:
                lower += digit.times * value / rungs[self.below].value
        return Cut(upper, lower)

    def gives_value_to(self, digit: str) -> bool:
        """Values are multiples of N01, so each rests on all the steps that lead from there."""
        rungs = SYSTEMS[self.system].digits
        smaller, larger = sorted([rungs[digit].value, Fraction(1)])
        return smaller < rungs[self.digit].value <= larger


def _steps_in(system: System) -> list[DigitStep]:
    """Two digits of one value are on one step, which is named after the last."""
    by_value = {rung.value: name for name, rung in system.digits.items()}
    return [
        DigitStep(system.id, by_value[larger], by_value[smaller], int(larger / smaller))
        for smaller, larger in pairwise(by_value)
    ]


STEPS = [step for system in SYSTEMS.values() for step in _steps_in(system)]


def step_up_to(digit: str, system: str) -> DigitStep | None:
    """None for a system's smallest digit."""
    rungs = SYSTEMS[system].digits
    steps = (step for step in STEPS if step.system == system)
    return next((step for step in steps if rungs[step.digit].value == rungs[digit].value), None)


def units_resting_on(steps: Collection[DigitStep], digits: Digits, system: str) -> int:
    """The part of a numeral's value that would change if any of these steps were wrong."""
    rungs, doubted = SYSTEMS[system].digits, _digits_resting_on(tuple(steps), system)
    if doubted.isdisjoint(map(digit_name, digits)):
        return 0
    resting = (digit for digit in digits if digit_name(digit) in doubted)
    value = sum(digit.times * rungs[digit_name(digit)].value for digit in resting)
    return int(value * UNITS_PER_N01)


@lru_cache(maxsize=2**6)
def _digits_resting_on(steps: tuple[DigitStep, ...], system: str) -> set[str]:
    return {
        digit
        for step in steps
        if step.system == system
        for digit in filter(step.gives_value_to, SYSTEMS[system].digits)
    }
