"""A numeral's values and their doubt, in words."""

from collections import defaultdict
from collections.abc import Mapping

from kb.numerals.readings import exact_units, read
from kb.numerals.systems import SYSTEMS
from kb.thresholds import DECIDED
from loaders.records import Numeral


def percent(probability: float) -> str:
    """Never 100% or 0% for something that is in doubt."""
    if 0.99 < probability < 1:
        return ">99%"
    return "<1%" if 0 < probability < 0.01 else f"{probability:.0%}"


def alternatives(numeral: Numeral, p: Mapping[str, float]) -> str:
    """`a count of 50 (64%) or a volume of 30 (36%)`; without `p`, the values alone."""
    shares: dict[str, float] = defaultdict(float)
    least = "" if numeral.damage == "none" else "at least "
    for system, units in read(numeral.digits).units.items():
        shares[f"a {SYSTEMS[system].measure} of {least}{exact_units(units)}"] += p.get(system, 0)
    ranked = sorted(shares, key=lambda each: -shares[each])
    return " or ".join(
        f"{each} ({_short_of_decided(shares[each])})" if p else each for each in ranked
    )


def _short_of_decided(probability: float) -> str:
    rounds_up = probability < DECIDED <= round(probability, 2)
    return f"<{DECIDED:.0%}" if rounds_up else percent(probability)
