"""A label's evidence in a scholar's words, each piece with the probability that it leads to."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import accumulate
from operator import mul
from typing import NamedTuple

from msgspec.structs import replace

from kb.analysis.names import ids
from kb.analysis.numerals.readings import exact, parse_notation, read
from kb.analysis.numerals.systems import COUNTING, VOLUME, either, listed, shared_measure
from kb.analysis.numerals.wording import NOTED, percent
from kb.graph.tables import Row
from kb.queries.record import Record
from kb.views.numeral_node import NumeralNode
from loaders.wording import some

_MOST_NAMED = 3
_UNSEEN = 0.005  # context that moves the probability less than this gets no line of its own
_ARITHMETIC = ("total", "rate", "ratio", "sum")
_ALWAYS_SHOWN = (*_ARITHMETIC, "mate", "order")
_AS = {"count": "counted", "volume": "measured"}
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


class Feature(Record, frozen=True):
    """One that a reason cites, with what digits alone say of the numerals that have it."""

    kind: str
    value: str
    tablets: int = 0
    volume_tablets: int = 0
    noted: int = 0
    certain: Mapping[str, int] = {}  # by measure or counting system, how many numerals
    witnesses: Mapping[str, Sequence[str]] = {}  # likewise, some tablets

    @classmethod
    def of(cls, node: Row) -> "Feature":
        certain = {key: node.get(f"certain_{key}", 0) for key in COUNTING}
        certain |= {"volume": node.get("volumes", 0), "count": node.get("counts", 0)}
        witnesses = {key: node.get(f"witnesses_{key}", ()) for key in certain}
        return cls.from_row(node, certain=certain, witnesses=witnesses)


class Rule(Record, frozen=True):
    """A sum, ratio or rate that a reason cites. Each has only some of these."""

    equation: str = ""
    kind: str = ""
    sign: str = ""
    exact: str = ""
    pairs: int = 0
    tablets: int = 0


class Settled(Record, frozen=True):
    """How many of a sign's amounts arithmetic settles."""

    arithmetic_volumes: int = 0
    arithmetic_counts: int = 0


class LargestDigit(Record, frozen=True):
    """The tablets on which other digits decide an amount that reaches it."""

    volume_tablets: Sequence[str] = ()
    count_tablets: Sequence[str] = ()


class NumeralInContext(NamedTuple):
    """A numeral, and what its reasons may refer to."""

    numeral: NumeralNode
    on_tablet: Sequence[NumeralNode]  # all its tablet's numerals
    features: Mapping[str, Feature]  # each of these four is by id
    rules: Mapping[str, Rule]
    signs: Mapping[str, Settled]
    digits: Mapping[str, LargestDigit]

    @classmethod
    def of(
        cls, numeral: NumeralNode, on_tablet: Sequence[NumeralNode], cited: Mapping[str, Row]
    ) -> "NumeralInContext":
        """`cited` has the nodes of its `cited_ids`."""
        features, rules, signs, digits = {}, {}, {}, {}
        for key, node in cited.items():
            match ids.label_of(key):
                case "Feature":
                    features[key] = Feature.of(node)
                case "Sign":
                    signs[key] = Settled.from_row(node)
                case "Digit":
                    digits[key] = LargestDigit.from_row(node)
                case _:
                    rules[key] = Rule.from_row(node)
        return cls(numeral, on_tablet, features, rules, signs, digits)

    @property
    def others(self) -> list[NumeralNode]:
        """The other readable numerals of the account."""
        readable = (numeral for numeral in self.on_tablet if numeral.candidates)
        return [
            numeral
            for numeral in readable
            if numeral.role != "edge" and numeral is not self.numeral
        ]

    @property
    def mates(self) -> list[NumeralNode]:
        sign = self.numeral.object
        return [other for other in self.others if sign and other.object == sign]

    @property
    def rest(self) -> list[NumeralNode]:
        sign = self.numeral.object
        return [other for other in self.others if not sign or other.object != sign]


def cited_ids(numeral: NumeralNode) -> set[str]:
    """The nodes that its reasons name, but for other numerals, which its tablet has."""
    reasons = [*numeral.measure_reasons, *numeral.system_reasons]
    of_object = [numeral.object, f"OBJECT={numeral.object}"] if numeral.object else []
    cited = {*(reason.partition(":")[2] for reason in reasons), *of_object}
    return {key for key in cited if ids.label_of(key) not in (None, "Numeral")}


def reasons(context: NumeralInContext) -> list[Reasoning]:
    """Up to two questions, each with the steps that answer it."""
    numeral, questions = context.numeral, list[Reasoning]()
    if numeral.measure_odds:
        chain = numeral.measure_reasons, numeral.measure_odds
        steps = _steps(context, *chain, partial(_on_measure, context))
        questions.append(Reasoning("A count or a volume?", "a volume", steps))
    if system := numeral.counting_system:
        chain, together = (numeral.system_reasons, numeral.system_odds), None
        steps = _steps(context, *chain, partial(_on_system, context, system))
        if questions:
            count, within = 1 - questions[0].steps[-1].p, steps[-1].p
            together = (
                f"A count ({percent(count)}) and then {system} ({percent(within)}) "
                f"make {percent(count * within)}."
            )
        questions.append(Reasoning("As a count, in which system?", system, steps, together))
    return questions


def _steps(
    context: NumeralInContext,
    kinds: Sequence[str],
    factors: Sequence[float],
    say: Callable[[str, str, bool], str | None],
) -> list[Step]:
    steps: list[Step] = []
    for reason, factor, odds in zip(kinds, factors, accumulate(factors, mul), strict=True):
        kind, _, source = reason.partition(":")
        p = odds / (1 + odds)
        if steps and kind not in _ALWAYS_SHOWN and abs(p - steps[-1].p) < _UNSEEN:
            steps[-1] = replace(steps[-1], factor=steps[-1].factor * factor, p=p)
        else:
            text = say(kind, source, factor > 1) or _on_either(context, kind, source)
            text += _noted_weight(context, kind, source)
            steps.append(Step(kind, text, factor, p))
    return steps


def _noted_weight(context: NumeralInContext, kind: str, source: str) -> str:
    """Notes move an object's weight, so a step that rests on it must say so."""
    if kind == "object":
        source = f"OBJECT={context.numeral.object}"
    if not ((feature := context.features.get(source)) and feature.noted):
        return ""
    labelled = f"{some(feature.noted, 'amount')} of {feature.value}"
    return f" This step also rests on notes, which label {labelled}."


def _on_measure(context: NumeralInContext, kind: str, source: str, is_for: bool) -> str | None:
    numeral, measure = context.numeral, "volume" if is_for else "count"
    feature = context.features.get(source)
    match kind:
        case "base":
            return "We start from how often an amount is a volume when nothing else is known of it."
        case "object" if feature:
            return _profile(context, feature, measure)
        case "place":
            facts = ["is a total"] if numeral.role == "summary" else []
            if not numeral.object:
                facts.append("has no readable object")
            return f"It {' and '.join(facts)}, which makes a {measure} likelier."
        case "previous":
            what = _described(
                next(numeral for numeral in context.on_tablet if numeral.id == source)
            )
            return f"With no object of its own, it may continue {source}, {what}."
        case "signs":
            return _signs(context, feature, measure, f"{measure}s")
        case "tablet":
            said = _of_others(context.rest, source, measure, "The tablet's other objects have")
            return f"A tablet is mainly of counts or mainly of volumes. {said}"
        case "digits":
            return f"On such a tablet, {numeral.notation} is written more often for a {measure}."
        case "mate":
            said = _of_others(context.mates, source, measure, f"{numeral.object} here also has")
            return f"One object keeps one system. {said}"
        case "size":
            return _size(numeral, source, context.digits.get(source, LargestDigit()))
        case "order":
            return f"Its digits descend only as a {measure}, and scribes seldom break that order."
    return None


def _size(numeral: NumeralNode, digit: str, seen: LargestDigit) -> str:
    values = read(parse_notation(numeral.notation).digits).values
    as_count = min(value for system, value in values.items() if system in COUNTING)
    volumes, counts = seen.volume_tablets, seen.count_tablets
    named = f" ({listed(counts, 'and')})" if 0 < len(counts) <= _MOST_NAMED else ""
    return (
        f"It is {exact(values[VOLUME])} as a volume and {exact(as_count)} as a count. Where other "
        f"digits decide, an amount that reaches {digit} is a volume on "
        f"{some(len(volumes), 'tablet')} and a count on {len(counts) or 'none'}{named}."
    )


def _on_system(
    context: NumeralInContext, system: str, kind: str, source: str, is_for: bool
) -> str | None:
    numeral, feature = context.numeral, context.features.get(source)
    lean = f"{'favour' if is_for else 'speak against'} {system}"
    match kind:
        case "base":
            return (
                f"We start from how common {system} is among the counting systems that can read it."
            )
        case "object" if is_for and feature and (places := feature.certain[system]):
            such_as = _such_as(context, feature, system)
            return f"{_subject(feature)} is certainly {system} in {some(places, 'place')}{such_as}."
        case "object":
            return f"The digits of {numeral.object} and its kin, where they tell, {lean}."
        case "line" if feature:
            return f"Lines that have {feature.value} {lean}{_such_as(context, feature, system)}."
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
            mates = f"the amounts of {numeral.object} here {lean}"
            return f"One object keeps one system, and {mates}{_narrowed(context.mates)}."
    return None


def _on_either(context: NumeralInContext, kind: str, source: str) -> str:
    cited_rule = context.rules.get(source, Rule())
    match kind:
        case "sum" | "ratio" | "rate" if (
            source not in context.rules
        ):  # a job is writing to the graph
            return f"The {kind} {source}."
        case "total":
            return f"As a volume it would exceed the tablet's total, {source}."
        case "sum":
            return f"The sum closes: {cited_rule.equation}."
        case "ratio":
            of, per, value = source.split(":")
            pairs = f"{cited_rule.pairs} pairs on {some(cited_rule.tablets, 'tablet')}"
            return f"{of} is {value} times {per} here, as in {pairs}."
        case "rate":
            rule = (
                "has a volume of {} for each one counted before it"
                if cited_rule.kind == "run"
                else "holds {}"
            )
            tablets = some(cited_rule.tablets, "tablet")
            return f"{cited_rule.sign} {rule.format(cited_rule.exact)} here, as on {tablets}."
        case "paper":
            return "The paper's classifier, which this store lets decide."
        case "even":
            return "Its context is not known from elsewhere, so its readings start even."
    return "Slighter evidence, taken together."


def _profile(context: NumeralInContext, feature: Feature, measure: str) -> str:
    def certainly(which: str) -> str:
        places = feature.certain[which]
        if not places:
            return f"nowhere certainly a {which}"
        such_as = _such_as(context, feature, which) if which == measure else ""
        return f"certainly a {which} in {some(places, 'place')}{such_as}"

    subject, tablets = _subject(feature), feature.tablets
    all_of = some(tablets, "tablet")
    if measure == "volume" and not feature.certain["volume"]:
        text = f"{subject} has no fraction on its {all_of}, yet amounts like volumes."
    elif measure == "volume":
        text = f"{subject} is {certainly('volume')}, and {certainly('count')}."
    else:
        plain = tablets - feature.volume_tablets
        share = "any" if plain == tablets else plain
        text = (
            f"{subject} takes no fraction on {share} of its {all_of}, and is {certainly('count')}."
        )
    sign = context.signs.get(feature.value, Settled()) if feature.kind == "OBJECT" else Settled()
    if settled := sign.arithmetic_volumes if measure == "volume" else sign.arithmetic_counts:
        text += f" Arithmetic makes it a {measure} in {some(settled, 'place')}."
    return text


def _signs(context: NumeralInContext, feature: Feature | None, key: str, favoured: str) -> str:
    if feature is None:
        return f"The tablet's signs favour {favoured}."
    tablets = _TABLETS_THAT[feature.kind].format(feature.value)
    like = f"it is like others that {tablets}{_such_as(context, feature, key)}"
    return f"The tablet's signs favour {favoured}: above all, {like}."


def _subject(feature: Feature) -> str:
    kin = "" if feature.kind == "OBJECT" else ", with its variants and compounds,"
    return f"{feature.value}{kin}"


def _such_as(context: NumeralInContext, feature: Feature, key: str) -> str:
    tablets = [tablet for tablet in feature.witnesses[key] if tablet != context.numeral.tablet]
    return f", such as {listed(tablets, 'and')}" if tablets else ""


def _described(numeral: NumeralNode) -> str:
    if known := _certain_measure(numeral):
        return f"certainly a {known}"
    if numeral.basis in NOTED:
        return f"{_SAID[numeral.basis]} as a {_measure_left(numeral)}"
    return f"an amount of {numeral.object}"


def _certain_measure(numeral: NumeralNode) -> str | None:
    return shared_measure(read(parse_notation(numeral.notation).digits).possible)


def _measure_left(numeral: NumeralNode) -> str | None:
    return shared_measure(tuple(numeral.candidates))


def _of_others(numerals: Sequence[NumeralNode], source: str, measure: str, opening: str) -> str:
    """First what speaks for the measure, and then why what speaks against it counts for less."""
    known: dict[str | None, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for numeral in numerals:
        how, measure_shown = _how_known(numeral, is_arithmetic_weighed=bool(source))
        known[measure_shown][how].append(numeral.id)
    opposite = "count" if measure == "volume" else "volume"
    plain = len(known[None][""])
    if known[measure]:
        said = f"{opening} {_listed_amounts(known[measure], measure)}."
    elif plain and measure == "count":
        said = f"{opening} {some(plain, 'amount')} with no fraction, which volumes tend to have."
    elif plain:
        said = f"{opening} {some(plain, 'amount')} whose size or goods better suit volumes."
    else:
        return (
            f"{opening} {_listed_amounts(known[opposite], opposite)}, but those goods are "
            f"{_AS[opposite]} on any tablet, so they bear out less than its signs suggested."
        )
    if known[opposite]:
        against = _listed_amounts(known[opposite], opposite)
        said += f" That outweighs {against}, since a tablet may mix the two."
    return said


def _how_known(numeral: NumeralNode, is_arithmetic_weighed: bool) -> tuple[str, str | None]:
    if measure := _certain_measure(numeral):
        return "certain", measure
    if numeral.basis in NOTED:
        return _SAID[numeral.basis], _measure_left(numeral)
    if is_arithmetic_weighed and numeral.basis in _ARITHMETIC and numeral.decided:
        return "reckoned", numeral.measure
    return "", None


def _listed_amounts(by_how: Mapping[str, Sequence[str]], measure: str) -> str:
    """`2 certain volumes and 1 noted volume (P008014:6:num)`."""
    parts = [
        some(len(places), f"{how} {measure}") + (f" ({places[0]})" if len(places) == 1 else "")
        for how, places in sorted(by_how.items())
    ]
    return listed(parts, "and") if parts else "no amount that can be read"


def _narrowed(numerals: Sequence[NumeralNode]) -> str:
    """The counts whose digits, notes or arithmetic leave the fewest counting systems."""
    left = {
        numeral.id: [key for key in numeral.candidates if key in COUNTING]
        for numeral in numerals
        if numeral.measure == "count" and numeral.basis != "mate"
    }
    fewest = sorted(
        (key for key in left if 0 < len(left[key]) < len(COUNTING)), key=lambda key: len(left[key])
    )
    said = {
        numeral.id: f"{_SAID[numeral.basis]} as " for numeral in numerals if numeral.basis in NOTED
    }
    shown = [f"{key} is {said.get(key, '')}{either(left[key])}" for key in fewest[:_MOST_NAMED]]
    return f": {'; '.join(shown)}" if shown else ", by their signs"
