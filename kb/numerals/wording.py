"""A numeral's values and their doubt, in words."""

import re
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from kb.numerals.readings import exact_units, read
from kb.numerals.systems import MARGINAL_MARKS, SYSTEMS
from kb.thresholds import DECIDED
from loaders.records import Numeral


def percent(probability: float) -> str:
    """Never 100% or 0% for something that is in doubt, nor 80% for what falls short of it."""
    if DECIDED - 0.005 <= probability < DECIDED:
        return f"{DECIDED - 0.01:.0%}"
    if 0.99 < probability < 1:
        return ">99%"
    return "<1%" if 0 < probability < 0.01 else f"{probability:.0%}"


def system_name(system: str, modifier: str | None) -> str:
    """`C#` for C with `@b`. A modifier that names no known system is kept as it is written."""
    return system + MARGINAL_MARKS.get(modifier, f"@{modifier}") if modifier else system


class ShownLabel(NamedTuple):
    name: str | None  # a system, or `count` if that is as much as is decided
    confidence: float | None  # in that name
    editors_doubt: str | None


def shown_label(numeral: Mapping[str, Any]) -> ShownLabel:
    """What to print beside a value, so that an open system is not read as a doubtful number."""
    doubt = next((flag for flag in ("restored", "uncertain") if numeral.get(flag)), None)
    system, confidence = numeral.get("system"), numeral.get("confidence")
    of_value = numeral.get("value_confidence") or 0
    if (confidence or 0) < DECIDED <= of_value:
        return ShownLabel(numeral["measure"], of_value, doubt)
    return ShownLabel(system and system_name(system, numeral.get("modifier")), confidence, doubt)


def label_in_words(numeral: Mapping[str, Any]) -> dict[str, str | None]:
    """The `system` and `confidence` columns of a table for people."""
    name, confidence, doubt = shown_label(numeral)
    if confidence == 1:
        is_given = numeral.get("basis") in ("note", "assumption")
        return {"system": name, "confidence": doubt or ("given" if is_given else percent(1))}
    said = filter(None, (confidence and percent(confidence), confidence and doubt))
    return {"system": name, "confidence": ", ".join(map(str, said)) or None}


def with_common_fractions(text: str) -> str:
    """`44.6` as `44 3/5`, to stand beside values such as `2 1/60` that no decimal can give."""

    def common(found: re.Match[str]) -> str:
        whole, part = divmod(Fraction(found[0]), 1)
        return f"{whole} {part}" if whole else str(part)

    return re.sub(r"\d+\.\d+", common, text)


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
