"""A label's evidence in a scholar's words, each piece with the probability that it leads to."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from msgspec.structs import replace

from kb.graph.tables import Row
from kb.numerals.readings import parse_notation, read
from kb.numerals.systems import COUNTING, either, listed, shared_measure
from kb.numerals.wording import NOTED, percent
from kb.queries.record import Record
from loaders.wording import some

_MOST_NAMED = 3
_UNSEEN = 0.005  # context that moves the probability less than this gets no line of its own
_ARITHMETIC = ("total", "rate", "ratio", "sum")
_SAID = {"note": "noted", "assumption": "assumed"}
_TABLETS_THAT = {
    "FIRST_SIGN": "open with {}",
    "IMPLICIT_OBJECT": "start with an amount of {}",
    "SAME_TABLET": "have {}",
    "OBJECT": "list {}",
    "TABLET_OBJECT": "list {}",
    "OBJECT_FAMILY": "list {} or its kin",
    "TABLET_FAMILY": "list {} or its kin",
}
_LINES_THAT = {
    "SAME_ENTRY": "have {}",
    # Only a store that was labelled by release 0.2 cites these two.
    "PREVIOUS_OBJECT": "follow {}",
    "NEXT_OBJECT": "come before {}",
}


class Step(Record, frozen=True):
    kind: str
    text: str
    factor: float
    p: float  # after this step


class Reasoning(Record, frozen=True):
    question: str
    of: str  # what `p` is the chance of
    steps: list[Step]
    together: str | None = None


class NumeralInContext(NamedTuple):
    """A numeral, and what its reasons may refer to."""

    numeral: Row
    on_tablet: Sequence[Row]  # all its tablet's numerals
    cited: Mapping[str, Row]  # features, signs, sums, ratios and rates, by id

    @property
    def others(self) -> list[Row]:
        """The other readable numerals of the account."""
        readable = (each for each in self.on_tablet if each.get("candidates"))
        return [each for each in readable if each["role"] != "edge" and each is not self.numeral]

    @property
    def mates(self) -> list[Row]:
        sign = self.numeral.get("object")
        return [each for each in self.others if sign and each.get("object") == sign]

    @property
    def rest(self) -> list[Row]:
        sign = self.numeral.get("object")
        return [each for each in self.others if not sign or each.get("object") != sign]


def cited_ids(numeral: Row) -> set[str]:
    reasons = [*numeral.get("measure_reasons", ()), *numeral.get("system_reasons", ())]
    own = [numeral["object"], f"OBJECT={numeral['object']}"] if "object" in numeral else []
    return {*(each.partition(":")[2] for each in reasons), *own} - {""}


def reasons(context: NumeralInContext) -> list[Reasoning]:
    """Up to two questions, each with the steps that answer it."""
    numeral, questions = context.numeral, list[Reasoning]()
    if "measure_odds" in numeral:
        steps = _steps(context, "measure", partial(_on_measure, context))
        questions.append(Reasoning("A count or a volume?", "a volume", steps))
    if "system_odds" in numeral:
        system, together = numeral["counting_system"], None
        steps = _steps(context, "system", partial(_on_system, context, system))
        if questions:
            count, within = 1 - questions[0].steps[-1].p, steps[-1].p
            together = (
                f"A count ({percent(count)}) and then {system} ({percent(within)}) "
                f"make {percent(count * within)}."
            )
        questions.append(Reasoning("As a count, in which system?", system, steps, together))
    return questions


def _steps(
    context: NumeralInContext, name: str, say: Callable[[str, str, bool], str | None]
) -> list[Step]:
    kinds, factors = context.numeral[f"{name}_reasons"], context.numeral[f"{name}_odds"]
    steps: list[Step] = []
    for reason, factor, odds in zip(kinds, factors, accumulate(factors, mul), strict=True):
        kind, _, source = reason.partition(":")
        p = odds / (1 + odds)
        if steps and kind not in (*_ARITHMETIC, "mate") and abs(p - steps[-1].p) < _UNSEEN:
            steps[-1] = replace(steps[-1], factor=steps[-1].factor * factor, p=p)
        else:
            text = say(kind, source, factor > 1) or _on_either(context, kind, source)
            text += _noted_weight(context, kind, source)
            steps.append(Step(kind, text, factor, p))
    return steps


def _noted_weight(context: NumeralInContext, kind: str, source: str) -> str:
    """Notes move an object's weight, so a step that rests on it must say so."""
    if kind == "object":
        source = f"OBJECT={context.numeral.get('object')}"
    if not (noted := context.cited.get(source, {}).get("noted")):
        return ""
    sign = context.cited[source]["value"]
    return f" This step also rests on notes, which label {some(noted, 'amount')} of {sign}."


def _on_measure(context: NumeralInContext, kind: str, source: str, is_for: bool) -> str | None:
    numeral, measure = context.numeral, "volume" if is_for else "count"
    feature = context.cited.get(source)
    match kind:
        case "base":
            return "The base rate, for a line of which nothing is known."
        case "object" if feature:
            return _profile(context, feature, measure)
        case "place":
            facts = ["is a total"] if numeral["role"] == "summary" else []
            if "object" not in numeral:
                facts.append("has no readable object")
            return f"It {' and '.join(facts)}, which makes a {measure} likelier."
        case "previous":
            what = _described(next(each for each in context.on_tablet if each["id"] == source))
            return f"With no object of its own, it may continue {source}, {what}."
        case "signs":
            return _signs(context, feature, measure, f"{measure}s")
        case "tablet":
            lines = _tally(context.rest, source)
            return f"The other lines have {lines}; given their objects, they suggest {measure}s."
        case "digits":
            return f"On such a tablet, {numeral['notation']} is written more often for a {measure}."
        case "mate":
            mates = f"{numeral['object']} here also has {_tally(context.mates, source)}"
            return f"One object keeps one system, and {mates}, which suggests a {measure}."
    return None


def _on_system(
    context: NumeralInContext, system: str, kind: str, source: str, is_for: bool
) -> str | None:
    numeral, feature = context.numeral, context.cited.get(source)
    lean = f"{'favour' if is_for else 'speak against'} {system}"
    match kind:
        case "base":
            return "The base rate, among the counting systems that can read it."
        case "object" if is_for and feature and (places := feature[f"certain_{system}"]):
            such_as = _such_as(context, feature, system)
            return f"{_subject(feature)} is certainly {system} in {some(places, 'place')}{such_as}."
        case "object":
            return f"The digits of {numeral['object']} and its kin, where they tell, {lean}."
        case "line" if feature:
            lines = _LINES_THAT[feature["kind"]].format(feature["value"])
            return f"Lines that {lines} {lean}{_such_as(context, feature, system)}."
        case "line":
            return f"The signs in and beside its line {lean}."
        case "signs" if is_for:
            return _signs(context, feature, system, system)
        case "signs":
            return f"The tablet's signs {lean}."
        case "tablet" if not is_for:
            return (
                f"A tablet mostly keeps to one counting system, and this is less clearly {system}."
            )
        case "tablet":
            shown = _narrowed(context.others)
            return f"A tablet keeps to one counting system, and its lines together {lean}{shown}."
        case "mate":
            mates = f"the amounts of {numeral.get('object')} here {lean}"
            return f"One object keeps one system, and {mates}{_narrowed(context.mates)}."
    return None


def _on_either(context: NumeralInContext, kind: str, source: str) -> str:
    found = context.cited.get(source, {})
    match kind:
        case "sum" | "ratio" | "rate" if not found:  # a job is writing to the graph
            return f"The {kind} {source}."
        case "total":
            return f"As a volume it would exceed the tablet's total, {source}."
        case "sum":
            return f"The sum closes: {found['equation']}."
        case "ratio":
            of, per, value = source.split(":")
            pairs = f"{found['pairs']} pairs on {some(found['tablets'], 'tablet')}"
            return f"{of} is {value} times {per} here, as in {pairs}."
        case "rate":
            rule = (
                "has a volume of {} for each one counted before it"
                if found["kind"] == "run"
                else "holds {}"
            )
            tablets = some(found["tablets"], "tablet")
            return f"{found['sign']} {rule.format(found['exact'])} here, as on {tablets}."
        case "paper":
            return "The paper's classifier, which this store lets decide."
        case "even":
            return "Its context is not known from elsewhere, so its readings start even."
    return "Slighter evidence, taken together."


def _profile(context: NumeralInContext, feature: Row, measure: str) -> str:
    def certainly(which: str) -> str:
        places = feature[f"{which}s"]
        if not places:
            return f"nowhere certainly a {which}"
        such_as = _such_as(context, feature, which) if which == measure else ""
        return f"certainly a {which} in {some(places, 'place')}{such_as}"

    subject, tablets = _subject(feature), feature["tablets"]
    all_of = some(tablets, "tablet")
    if measure == "volume" and not feature["volumes"]:
        text = f"{subject} has no fraction on its {all_of}, yet amounts like volumes."
    elif measure == "volume":
        text = f"{subject} is {certainly('volume')}, and {certainly('count')}."
    else:
        plain = tablets - feature["volume_tablets"]
        share = "any" if plain == tablets else plain
        text = (
            f"{subject} takes no fraction on {share} of its {all_of}, and is {certainly('count')}."
        )
    sign = context.cited.get(feature["value"], {}) if feature["kind"] == "OBJECT" else {}
    if settled := sign.get(f"arithmetic_{measure}s"):
        text += f" Arithmetic makes it a {measure} in {some(settled, 'place')}."
    return text


def _signs(context: NumeralInContext, feature: Row | None, key: str, favoured: str) -> str:
    if feature is None:
        return f"The tablet's signs favour {favoured}."
    tablets = _TABLETS_THAT[feature["kind"]].format(feature["value"])
    like = f"it is like others that {tablets}{_such_as(context, feature, key)}"
    return f"The tablet's signs favour {favoured}: above all, {like}."


def _subject(feature: Row) -> str:
    kin = "" if feature["kind"] == "OBJECT" else ", with its variants and compounds,"
    return f"{feature['value']}{kin}"


def _such_as(context: NumeralInContext, feature: Row, key: str) -> str:
    tablets = [
        each for each in feature.get(f"witnesses_{key}", ()) if each != context.numeral["tablet"]
    ]
    return f", such as {listed(tablets, 'and')}" if tablets else ""


def _described(numeral: Row) -> str:
    if known := _certain_measure(numeral):
        return f"certainly a {known}"
    if numeral["basis"] in NOTED:
        return f"{_SAID[numeral['basis']]} as a {_measure_left(numeral)}"
    return f"an amount of {numeral['object']}"


def _certain_measure(numeral: Row) -> str | None:
    return shared_measure(read(parse_notation(numeral["notation"]).digits).possible)


def _measure_left(numeral: Row) -> str | None:
    return shared_measure(tuple(numeral["candidates"]))


def _tally(numerals: Sequence[Row], source: str) -> str:
    """`3 certain volumes and 2 plain amounts`; arithmetic shows only where it was weighed."""
    kinds: dict[str, list[str]] = {}
    for each in numerals:
        if known := _certain_measure(each):
            kind = f"certain {known}"
        elif each["basis"] in NOTED:
            kind = f"{_SAID[each['basis']]} {_measure_left(each)}"
        elif source and each["basis"] in _ARITHMETIC and each["decided"]:
            kind = f"reckoned {each['measure']}"
        else:
            kind = "plain amount"
        kinds.setdefault(kind, []).append(each["id"])
    parts = [
        some(len(found), kind)
        + (f" ({found[0]})" if len(found) == 1 and "plain" not in kind else "")
        for kind, found in sorted(kinds.items())
    ]
    return listed(parts, "and")


def _narrowed(numerals: Sequence[Row]) -> str:
    """The counts whose digits, notes or arithmetic leave the fewest counting systems."""
    left = {
        each["id"]: [key for key in each["candidates"] if key in COUNTING]
        for each in numerals
        if each.get("measure") == "count" and each["basis"] != "mate"
    }
    fewest = sorted(
        (key for key in left if 0 < len(left[key]) < len(COUNTING)), key=lambda key: len(left[key])
    )
    said = {n["id"]: f"{_SAID[n['basis']]} as " for n in numerals if n["basis"] in NOTED}
    shown = [f"{key} is {said.get(key, '')}{either(left[key])}" for key in fewest[:_MOST_NAMED]]
    return f": {'; '.join(shown)}" if shown else ", by their signs"
