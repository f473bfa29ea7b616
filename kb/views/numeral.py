"""A numeral's readings, and its label in words."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

from kb.analysis.accounts.total_lines import outcome_of_misses
from kb.analysis.numerals.readings import exact, parse_notation, read
from kb.analysis.numerals.systems import SYSTEMS, either, listed
from kb.analysis.numerals.wording import NOTED, Printed, percent, system_name
from kb.graph.tables import Row
from kb.queries.record import Record
from kb.views.goods import goods_reason
from kb.views.numeral_node import NumeralNode
from loaders.records import Numeral

_NEGLIGIBLE = 0.05  # up to this chance, evidence is said to rule a system out
_GIVEN = "That is taken as given, and is no evidence."
_HINTS = {"size": "its size", "order": "the order of its digits"}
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


class Equation(Record, frozen=True, kw_only=True):
    id: str
    kind: str
    systems: list[str]
    equation: str
    chance: float
    chance_alone: float
    accepted: bool
    restored: bool
    skips: str | None = None
    as_corrected: str | None = None

    @property
    def doubt(self) -> str:
        """Why it is evidence, or is not."""
        if self.skips:
            return f"It skips what is lost or unreadable at {self.skips}, so it is no evidence."
        if self.kind == "subset":
            return "It leaves lines out for no known reason, so it is no evidence."
        if self.as_corrected == "fits":
            return "It closes only as a note corrects it, so it is no evidence."
        alone, together = _in_a_hundred(self.chance_alone), _in_a_hundred(self.chance)
        text = f"Of totals of like size, {alone} would close as well"
        if together != alone:
            text += f", and {together} if the tablet's totals are taken together"
        text += ", so it is evidence." if self.accepted else ", too many for it to be evidence."
        if self.restored:
            text += " It includes a restored numeral, which may come from this sum."
        if self.as_corrected == "breaks":
            text += " That is as it is transliterated: a note's correction breaks it."
        return text


class SumView(Equation, frozen=True, kw_only=True):
    tablet: str
    total: float
    total_id: str
    totals: list[str]
    terms: list[str]


class InRatio(Record, frozen=True):
    """A numeral in a pair of amounts of a strong ratio."""

    numeral: str
    id: str
    pair: int
    holds: bool
    as_corrected: str | None
    pairs: int
    exceptions: int
    q: float


class NumeralView(NumeralNode, frozen=True, kw_only=True):
    is_noted: bool
    shown: str
    all_readings: str
    readings_in_words: str
    why: list[str]
    readings: list[WeighedReading]
    closing: str | None = None  # of a total in a table

    @property
    def printed(self) -> Printed:
        return Printed.of(self)._replace(amount=self.shown)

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
    numeral: NumeralNode,
    sums: Sequence[SumView] = (),
    ratios: Sequence[InRatio] = (),
    written: Callable[[str], str] = str,
) -> NumeralView:
    """`written` puts the fractions in a text as its tablet has them."""
    parsed = parse_notation(numeral.notation)
    readings = [
        WeighedReading.from_row(
            reading.as_row(),
            p=numeral.p_of(reading.system),
            bootstrap=numeral.bootstrap_of(reading.system),
        )
        for reading in readings_of(parsed)
    ]
    misses, printed = numeral.misses, Printed.of(numeral)
    why = [
        *_verdict(numeral),
        *(_sum(closed) for closed in sums if numeral.id in (*closed.totals, *closed.terms)),
        *(f"It {outcome_of_misses(misses)}. {attempt}" for attempt in misses[:1]),
        *misses[1:],
        *(_ratio(ratio, ratios) for ratio in ratios if ratio.numeral == numeral.id),
        *_classifiers(numeral),
        *_caveats(numeral),
    ]
    if numeral.role != "edge":
        why.append(goods_reason(numeral.shown_goods))
    by_value: dict[str, str] = defaultdict(str)
    for reading in readings:
        if reading.exact:
            by_value[written(reading.exact)] += reading.system
    return NumeralView.from_row(
        numeral.as_row(),
        is_noted=printed.is_given,
        shown=written(printed.amount),
        alternatives=written(numeral.alternatives or "") or None,
        all_readings="; ".join(f"{systems} {value}" for value, systems in by_value.items()),
        readings_in_words="; ".join(
            f"{value} in {'any system' if len(systems) == len(SYSTEMS) else either(systems)}"
            for value, systems in by_value.items()
        ),
        why=why,
        readings=readings,
    )


def _verdict(numeral: NumeralNode) -> Iterator[str]:
    basis, system, candidates = numeral.basis, numeral.system, numeral.candidates
    confidence = numeral.confidence or 0
    if numeral.exact and not numeral.decided:
        yield f"Its value is undecided: {numeral.alternatives}."
    if not candidates:
        yield "No system can read it."
    elif basis == "notation":
        yield f"Only {system_name(str(system), numeral.modifier)} can read this notation."
    elif basis == "note":
        yield f"A note labels it {system}. {_GIVEN}"
    elif basis == "assumption":
        yield f"An assumption makes it {either(candidates)}. {_GIVEN}"
        if system and len(candidates) > 1:
            yield f"Of those, the context gives {system} {percent(confidence)}."
    elif basis == "none":
        edge = numeral.role == "edge"
        lack = "It is on an edge, outside the account" if edge else "The evidence favours no system"
        yield f"{lack}, so it stays {either(candidates)}."
    else:
        is_chosen = "is inferred" if numeral.decided else "is the best guess"
        inferred = f"{system} {is_chosen}, at {percent(confidence)}"
        evidence = "its object's other amounts here" if basis == "mate" else f"the {basis}"
        plural = "" if basis == "mate" else "s"
        if basis == "model":
            yield f"{inferred}, from {_beside_the_context(numeral)}."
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
    sureness = numeral.value_confidence or 0
    if numeral.decided and basis not in NOTED and sureness > confidence + 0.005:
        degree = "sure" if sureness == 1 else f"{percent(sureness)} likely"
        yield (
            f"The value, a {numeral.measure} of {Printed.of(numeral).amount}, is {degree} "
            "though the system is less so: several systems agree on it."
        )


def _beside_the_context(numeral: NumeralNode) -> str:
    kinds = (reason.partition(":")[0] for reason in numeral.measure_reasons)
    hints = [_HINTS[kind] for kind in kinds if kind in _HINTS]
    return listed([*hints, "the context"], "and") if hints else "the context alone"


def _kept_outside(numeral: NumeralNode, candidates: Sequence[str]) -> float:
    return float(sum(numeral.p_of(key) or 0 for key in SYSTEMS if key not in candidates))


def _in_a_hundred(chance: float) -> str:
    return "under 0.1%" if chance < 0.001 else f"{chance:.1%}"


def _sum(closed: SumView) -> str:
    return f"Sum: {closed.equation}. It closes in {either(closed.systems)}. {closed.doubt}"


def _ratio(ratio: InRatio, on_tablet: Sequence[InRatio]) -> str:
    of, per, value = ratio.id.split(":")
    pairs = f"{ratio.pairs} of {ratio.pairs + ratio.exceptions} pairs"
    here = "It holds here" if ratio.holds else "This is an exception"
    for other in on_tablet:
        if (other.id, other.pair) == (ratio.id, ratio.pair) and other is not ratio:
            here += f", with {other.numeral}"
    if ratio.as_corrected:
        here += ", as it is transliterated"
    return f"Ratio: {of} is {value} times {per} in {pairs} (q = {ratio.q:.2g}). {here}."


def _classifiers(numeral: NumeralNode) -> Iterator[str]:
    if numeral.basis not in ("none", "notation", *NOTED):
        model, paper = numeral.model_system or "nothing", numeral.bootstrap_system or "nothing"
        yield (
            f"Without any sum, ratio or rate, we would choose {model}. The method of Born and "
            f"others chooses {paper}."
        )


def _caveats(numeral: NumeralNode) -> Iterator[str]:
    if lost := _LOST.get(numeral.damage):
        yield f"It has lost {lost}, so its value is only a lower bound."
    if numeral.restored:
        yield "The editor restored or supplied some of its digits."
    if numeral.uncertain:
        yield "The editor marked a digit as uncertain."
    if modifier := numeral.modifier:
        yield f"@{modifier} marks a marginal system, so it is not comparable with plain numerals."
    if original := numeral.original_notation:
        yield f"A note corrects it; the transliteration has {original}."
