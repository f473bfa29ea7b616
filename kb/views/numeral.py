"""A numeral's readings, and its label in words."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from kb.accounts.total_lines import outcome_of_misses
from kb.common.thresholds import DECIDED
from kb.graph.tables import Row
from kb.numerals.readings import exact, parse_notation, read
from kb.numerals.systems import SYSTEMS, either
from kb.numerals.wording import NOTED, Printed, alternatives, percent, system_name
from kb.queries.record import Record
from loaders.records import Numeral

_NEGLIGIBLE = 0.05  # up to this chance, evidence is said to rule a system out
_GIVEN = "That is taken as given, and is no evidence."
_LOST = {"start": "its first digits", "end": "its last digits", "both": "digits at both ends"}


class Reading(Record, frozen=True):
    """In one system: the value, or what rules it out."""

    system: str
    name: str
    value: float | None
    exact: str | None
    ruled_out: str | None

    def for_people(self, **more: str | None) -> Row:
        row = {"system": self.system, "name": self.name, "value": self.exact}
        return row | more | {"ruled_out": self.ruled_out}


class WeighedReading(Reading, frozen=True):
    p: float | None
    bootstrap: float | None


class Equation(Record, frozen=True):
    equation: str
    accepted: bool

    @property
    def doubt(self) -> str:
        return _sum_in_doubt(self.stored)


class SumView(Equation, frozen=True):
    id: str
    kind: str
    systems: list[str]
    total_id: str
    totals: list[str]
    terms: list[str]
    skips: str | None = None


class NumeralView(Record, frozen=True):
    id: str
    notation: str
    role: str
    decided: bool
    is_noted: bool
    shown: str
    all_readings: str
    readings_in_words: str
    why: list[str]
    readings: list[WeighedReading]
    object: str | None = None
    modifier: str | None = None
    basis: str | None = None
    system: str | None = None
    confidence: float | None = None
    exact: str | None = None
    measure: str | None = None
    value_confidence: float = 0
    alternatives: str | None = None
    misses: Sequence[str] = ()
    closing: str | None = None  # of a total in a table

    @property
    def printed(self) -> Printed:
        return Printed.of(self.stored)._replace(amount=self.shown, alternatives=self.alternatives)

    @property
    def outcome(self) -> str:
        return outcome_of_misses(self.misses)


def readings_of(numeral: Numeral) -> Iterator[Reading]:
    readings = read(numeral.digits)
    for key, system in SYSTEMS.items():
        value, ruled_out = readings.values.get(key), readings.ruled_out.get(key)
        if value is None:
            yield Reading(key, system.name, None, None, ruled_out)
            continue
        if key not in readings.possible:
            ruled_out = f"@{numeral.modifier} does not go with {key}"
        yield Reading(key, system.name, float(value), exact(value), ruled_out)


def explained(
    numeral: Row,
    sums: Sequence[SumView] = (),
    ratios: Sequence[Row] = (),
    written: Callable[[str], str] = str,
) -> NumeralView:
    """`written` puts the fractions in a text as its tablet has them."""
    parsed = replace(parse_notation(numeral["notation"]), damage=numeral["damage"])
    numeral = numeral | _doubt(numeral, parsed)
    readings = [
        WeighedReading.from_row(
            each.as_row(),
            p=numeral.get(f"p_{each.system}"),
            bootstrap=numeral.get(f"bootstrap_{each.system}"),
        )
        for each in readings_of(parsed)
    ]
    misses, printed = numeral.get("misses", ()), Printed.of(numeral)
    why = [
        *_verdict(numeral),
        *(_sum(each) for each in sums if numeral["id"] in (*each.totals, *each.terms)),
        *(f"It {outcome_of_misses(misses)}. {each}" for each in misses[:1]),
        *misses[1:],
        *(_ratio(each, ratios) for each in ratios if each["numeral"] == numeral["id"]),
        *_classifiers(numeral),
        *_caveats(numeral),
    ]
    by_value: dict[str, str] = defaultdict(str)
    for each in readings:
        if each.exact:
            by_value[written(each.exact)] += each.system
    return NumeralView.from_row(
        numeral,
        is_noted=printed.is_given,
        shown=written(printed.amount),
        alternatives=written(numeral.get("alternatives", "")) or None,
        all_readings="; ".join(f"{systems} {value}" for value, systems in by_value.items()),
        readings_in_words="; ".join(
            f"{value} in {'any system' if len(systems) == len(SYSTEMS) else either(systems)}"
            for value, systems in by_value.items()
        ),
        why=why,
        readings=readings,
    )


def _doubt(numeral: Row, parsed: Numeral) -> Row:
    """Worked out here, so that an older store's doubtful values are shown as undecided too."""
    decided = numeral.get("value_confidence", 0) >= DECIDED
    if decided or "basis" not in numeral or len(possible := read(parsed.digits).possible) < 2:
        return {"decided": decided}
    p = {key: numeral[f"p_{key}"] for key in possible} if "exact" in numeral else {}
    return {"decided": False, "alternatives": alternatives(parsed, p)}


def _verdict(numeral: Row) -> Iterator[str]:
    basis, system, candidates = (
        numeral.get("basis"),
        numeral.get("system"),
        numeral.get("candidates"),
    )
    if "exact" in numeral and not numeral["decided"]:
        yield f"Its value is undecided: {numeral['alternatives']}."
    if basis is None:
        yield "It has not been labelled yet."
    elif not candidates:
        yield "No system can read it."
    elif basis == "notation":
        yield f"Only {system_name(str(system), numeral.get('modifier'))} can read this notation."
    elif basis == "note":
        yield f"A note labels it {system}. {_GIVEN}"
    elif basis == "assumption":
        yield f"An assumption makes it {either(candidates)}. {_GIVEN}"
        if system and len(candidates) > 1:
            yield f"Of those, the context gives {system} {percent(numeral['confidence'])}."
    elif basis == "none":
        edge = numeral["role"] == "edge"
        lack = "It is on an edge, outside the account" if edge else "The evidence favours no system"
        yield f"{lack}, so it stays {either(candidates)}."
    else:
        is_chosen = "is inferred" if numeral["decided"] else "is the best guess"
        inferred = f"{system} {is_chosen}, at {percent(numeral['confidence'])}"
        evidence = "its object's other amounts here" if basis == "mate" else f"the {basis}"
        plural = "" if basis == "mate" else "s"
        if basis == "model":
            yield f"{inferred}, from the context alone."
        elif (kept := _kept_outside(numeral, candidates)) > _NEGLIGIBLE:
            yield (
                f"{inferred}: {evidence} favour{plural} {either(candidates)}, but other systems "
                f"keep {percent(kept)}."
            )
        elif len(candidates) == 1:
            yield f"{inferred}: {evidence} fit{plural} no other system."
        else:
            left = either(candidates)
            yield f"{inferred}: {evidence} leave{plural} {left}, and the context chooses."
    sureness = numeral.get("value_confidence", 0)
    if (
        numeral["decided"]
        and basis not in NOTED
        and sureness > numeral.get("confidence", 0) + 0.005
    ):
        degree = "sure" if sureness == 1 else f"{percent(sureness)} likely"
        yield (
            f"The value, a {numeral['measure']} of {Printed.of(numeral).amount}, is {degree} "
            "though the system is less so: several systems agree on it."
        )


def _kept_outside(numeral: Row, candidates: Sequence[str]) -> float:
    return float(sum(numeral.get(f"p_{key}", 0) for key in SYSTEMS if key not in candidates))


def _sum_in_doubt(found: Mapping[str, Any]) -> str:
    """Why a sum is evidence, or is not."""
    if skipped := found.get("skips"):
        return f"It skips what is lost or unreadable at {skipped}, so it is no evidence."
    if found["kind"] == "subset":
        return "It leaves lines out for no known reason, so it is no evidence."
    alone: float = found.get("chance_alone") or found["chance"]
    text = f"Of totals of like size, {_in_a_hundred(alone)} would close as well"
    if (together := _in_a_hundred(found["chance"])) != _in_a_hundred(alone):
        text += f", and {together} if the tablet's totals are taken together"
    text += ", so it is evidence." if found["accepted"] else ", too many for it to be evidence."
    if found["restored"]:
        text += " It includes a restored or corrected numeral, which may come from this sum."
    return text


def _in_a_hundred(chance: float) -> str:
    return "under 0.1%" if chance < 0.001 else f"{chance:.1%}"


def _sum(found: SumView) -> str:
    return f"Sum: {found.equation}. It closes in {either(found.systems)}. {found.doubt}"


def _ratio(ratio: Row, on_tablet: Sequence[Row]) -> str:
    of, per, value = ratio["id"].split(":")
    pairs = f"{ratio['pairs']} of {ratio['pairs'] + ratio['exceptions']} pairs"
    here = "It holds here" if ratio["holds"] else "This is an exception"
    for other in on_tablet:
        if (other["id"], other["pair"]) == (ratio["id"], ratio["pair"]) and other is not ratio:
            here += f", with {other['numeral']}"
    return f"Ratio: {of} is {value} times {per} in {pairs} (q = {ratio['q']:.2g}). {here}."


def _classifiers(numeral: Row) -> Iterator[str]:
    if numeral.get("basis") not in (None, "none", "notation", *NOTED):
        model, paper = (numeral.get(f"{name}_system", "nothing") for name in ("model", "bootstrap"))
        yield f"The joint model alone says {model}. The paper's classifier says {paper}."


def _caveats(numeral: Row) -> Iterator[str]:
    if lost := _LOST.get(numeral["damage"]):
        yield f"It has lost {lost}, so its value is only a lower bound."
    if numeral["restored"]:
        yield "The editor restored or supplied some of its digits."
    if numeral["uncertain"]:
        yield "The editor marked a digit as uncertain."
    if modifier := numeral.get("modifier"):
        yield f"@{modifier} marks a marginal system, so it is not comparable with plain numerals."
    if original := numeral.get("original_notation"):
        yield f"A note corrects it; the transliteration has {original}."
