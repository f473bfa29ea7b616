"""A lost amount as arithmetic gives it back."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Literal, NamedTuple

from kb.analysis.accounts.findings import Finding
from kb.analysis.numerals.notation import spell
from kb.analysis.numerals.readings import Digits, exact_units
from kb.analysis.numerals.systems import either
from loaders.records import Entry

RestoredBy = Literal["total", "ratio", "rate"]


class RestoredValue(NamedTuple):
    units: int
    digits: Digits


class Restoration(NamedTuple):
    entry: Entry
    basis: RestoredBy
    source: str  # the id of the ratio, the rate or the total
    readings: Mapping[str, RestoredValue]  # by system
    is_borne_out: bool  # whether the rest of its tablet shows that the rule holds there

    @property
    def target(self) -> str:
        return self.entry.numerals[0].id if self.entry.numerals else self.entry.id

    @property
    def notations(self) -> set[Digits]:
        return {each.digits for each in self.readings.values()}

    @property
    def is_sure(self) -> bool:
        return self.is_borne_out and len(self.notations) == 1

    def finding(self) -> Finding:
        systems = defaultdict(list)
        for system, reading in self.readings.items():
            systems[spell(reading.digits)].append(system)
        options = ", or ".join(
            f"{notation} in {either(each)}" for notation, each in systems.items()
        )
        is_own_total = self.source == self.entry.id
        rule = (
            "this is the entries' total"
            if is_own_total
            else f"the {self.basis} {self.source} holds"
        )
        doubt = (
            "The rest of the tablet bears the rule out."
            if self.is_borne_out
            else "Nothing else on the tablet shows that for sure."
        )
        details = {
            "systems": list(self.readings),
            "values": [exact_units(each.units) for each in self.readings.values()],
            "notations": [spell(each.digits) for each in self.readings.values()],
            "basis": self.basis,
            "source": self.source,
            "sure": self.is_sure,
        }
        return Finding(
            "lost-amount",
            (self.target,) if is_own_total else (self.target, self.source),
            f"If {rule}, the lost amount is {options}. {doubt}",
            0.25 if self.is_sure else 0.1,
            next(iter(systems)) if len(systems) == 1 else None,
            details,
        )
