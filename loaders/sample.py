"""A seeded, synthetic corpus of any size, with the truth that the real one lacks.

Its signs are numbered from M700, above any real sign, so nothing here can pass for a result.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from loaders.records import SYNTHETIC_MARK, Digit

Digits = tuple[Digit, ...]
Write = Callable[[Fraction, str], Digits | None]

SOURCE = "synthetic sample"
DEFAULT_SIZE = 400
LARGEST_SIZE = 999_999


class _Good(NamedTuple):
    sign: str
    system: str
    typical: float  # the median amount
    step: Fraction  # its smallest part


class PlantedRatio(NamedTuple):
    of: str
    per: str
    value: Fraction


def _goods(system: str, first: int, sizes: list[tuple[float, str]]) -> list[_Good]:
    return [
        _Good(f"M{first + index}{variant}", system, typical, Fraction(step))
        for index, (typical, step) in enumerate(sizes)
        for variant in ("", "~a")
    ]


_GOODS = {
    "C": _goods("C", 700, [(6, "1/5"), (2, "1"), (1, "1/10"), (0.4, "1/30"), (9, "1"), (3, "1")]),
    "D": _goods("D", 720, [(3, "1"), (16, "1"), (2, "1"), (40, "1")]),
    "S": _goods("S", 740, [(3, "1/2"), (25, "1"), (2, "1")]),
    "B": _goods("B", 760, [(70, "1"), (4, "1")]),
}
_SYSTEM_SHARES = {"C": 0.5, "D": 0.3, "S": 0.15, "B": 0.05}
# A counted good, the grain that goes with it, and the first per the second.
_RATES = (
    (_Good("M750", "S", 45, Fraction(1)), "M712", Fraction(5, 3)),
    (_Good("M730", "D", 30, Fraction(1)), "M713", Fraction(10)),
    (_Good("M731", "D", 8, Fraction(1)), "M714", Fraction(1, 3)),
)
_HEADERS = ("M780", "M781", "M782~b", "|M780+M790|", "|M783+M791~a|", "|M784+1(N14)|")
_NAME_SIGNS = [
    *(f"M{number}" for number in range(800, 1000)),
    *(f"M{number}~b" for number in range(800, 920)),
]
_NAME_WEIGHTS = list(accumulate(1 / (rank + 3) for rank in range(len(_NAME_SIGNS))))
_SET_NAMES = [f"M{900 + index}~c M{940 + index}~c" for index in range(12)]
_SITES = ("Synthetic site A", "Synthetic site A", "Synthetic site A", "Synthetic site B")


@dataclass
class Sample:
    atf: str = ""
    sites: dict[str, str] = field(default_factory=dict)
    systems: dict[str, str] = field(default_factory=dict)  # by numeral
    goods: dict[str, str] = field(default_factory=dict)  # by numeral, written there or not
    errors: dict[str, str] = field(default_factory=dict)  # by miscopied numeral, the right one
    ratios: tuple[PlantedRatio, ...] = tuple(
        PlantedRatio(good.sign, grain, rate)
        if rate > 1
        else PlantedRatio(grain, good.sign, 1 / rate)
        for good, grain, rate in _RATES
    )


def generate(write: Write, size: int = DEFAULT_SIZE, seed: int = 0) -> Sample:
    """`write` turns a value in a system into digits."""
    sample, chance = Sample(), random.Random(seed)
    scribes = (_Scribe(f"X{number:06}", sample, chance, write) for number in range(1, size + 1))
    sample.atf = "\n\n".join(scribe.tablet() for scribe in scribes) + "\n"
    return sample


class _Scribe:
    def __init__(self, tablet_id: str, sample: Sample, chance: random.Random, write: Write) -> None:
        self.id, self.sample, self.chance, self.write = tablet_id, sample, chance, write
        self.lines = [f"&{tablet_id} = Synthetic {int(tablet_id[1:])}", "#atf: lang qpc"]
        self.label = 0
        self.wear = chance.choice((0, 0, 0, 0.1, 0.35))

    def tablet(self) -> str:
        self.sample.sites[self.id] = self.chance.choice(_SITES)
        self.lines += [SYNTHETIC_MARK, "@tablet", "@obverse"]
        if self._sometimes(0.6):
            self._line(f"{self.chance.choice(_HEADERS)} ,")
            self.lines.append("# header")
        if self._sometimes(0.12):
            self._rations()
        else:
            self._account()
        return "\n".join(self.lines)

    def _rations(self) -> None:
        good, grain, rate = self.chance.choice(_RATES)
        for _ in range(self.chance.choice((1, 1, 2, 4))):
            count = self._amount(good)
            self._entry([good.sign], good.sign, count, good.system)
            self._entry([*self._name(), grain], grain, count / rate, "C", may_slip=0.06)

    def _account(self) -> None:
        system = self.chance.choices(list(_SYSTEM_SHARES), list(_SYSTEM_SHARES.values()))[0]
        goods = [self.chance.choice(_GOODS[system])]
        if system != "C" and self._sometimes(0.3):
            goods.append(self.chance.choice(_GOODS["C"]))
        totals = dict.fromkeys(goods, Fraction())
        implicit = len(goods) == 1 and self._sometimes(0.4)
        length = min(80, 1 + int(self.chance.lognormvariate(1.45, 0.8)))
        for index in range(length):
            good = self.chance.choice(goods)
            amount = self._amount(good)
            totals[good] += amount
            named = [] if implicit and index else [good.sign]
            self._entry([*self._name(), *named], good.sign, amount, good.system)
        if length > 1 and self._sometimes(0.45):
            self.lines += ["@reverse", "@column 1"]
            self.label = 0
            for good, total in totals.items():
                if total:
                    self._entry([good.sign], good.sign, total, good.system, may_slip=0.08)
        if self._sometimes(0.05):
            self.lines += ["@top", "1. 1(N34)"]

    def _amount(self, good: _Good) -> Fraction:
        step = good.step if self._sometimes(0.6) else max(good.step, Fraction(1))
        return step * max(1, round(good.typical * self.chance.lognormvariate(0, 0.8) / step))

    def _name(self) -> list[str]:
        if self._sometimes(0.1):
            return self.chance.choice(_SET_NAMES).split()
        length = self.chance.choice((0, 0, 1, 1, 2, 3))
        return self.chance.choices(_NAME_SIGNS, cum_weights=_NAME_WEIGHTS, k=length)

    def _entry(
        self, signs: list[str], goods: str, value: Fraction, system: str, may_slip: float = 0
    ) -> None:
        digits = self.write(value, system)
        assert digits, "every amount is a whole number of its good's steps"
        numeral_id = f"{self.id}:{len(self.lines)}:num"
        if not self.wear and digits[-1].times > 1 and self._sometimes(may_slip):
            self.sample.errors[numeral_id] = " ".join(map(str, digits))
            digits = (*digits[:-1], digits[-1]._replace(times=digits[-1].times - 1))
        numeral = list(map(str, digits))
        if self._sometimes(self.wear):
            numeral[-1] = "[...]"
        if numeral != ["[...]"]:
            self.sample.systems[numeral_id] = system
            self.sample.goods[numeral_id] = goods
        text = (
            self.chance.choice(("x", "[...]", f"{sign}#", f"{sign}?"))
            if self._sometimes(self.wear)
            else sign
            for sign in signs
        )
        self._line(" ".join([*text, ",", *numeral]))

    def _line(self, body: str) -> None:
        self.label += 1
        self.lines.append(f"{self.label}. {body}")

    def _sometimes(self, probability: float) -> bool:
        return self.chance.random() < probability
