"""The claims that can be made, read from text. Each prints in one spelling.

>>> print(parse_claim("m701 after m700 within 2"))
M700 before M701 within 2
>>> parse_claim("M700 per run is 0.5").value
Fraction(1, 2)
"""

import re
from collections.abc import Callable
from fractions import Fraction
from itertools import combinations
from typing import Literal, NamedTuple

from kb.analysis.names import ids
from kb.analysis.numerals.steps import MOST_TIMES, DigitStep, step_up_to
from kb.analysis.numerals.systems import SYSTEMS, TABLE, either
from kb.analysis.signs.patterns import LONGEST, Pattern, Signs, parse_pattern, parse_signs
from kb.common.errors import KbError
from kb.notes.assumptions import Assumption
from kb.notes.subjects import parse_subject, parse_system_or_measure
from loaders.atf.names import with_signs_joined
from loaders.atf.typography import plain

EXAMPLES = (
    "M376 is S",
    "M263~* is a count",
    "header M157 is a volume",
    "M288 per M388 is 1/2",
    "M288 per run is 1/2",
    "M263~a holds 1/15",
    "N14 is 6 N01 in C",
    "M377~e with M347",
    "M377~e with M347 within 2",
    "M377~e before M347",
    "M377~e with M347 on a tablet",
    "sequence M377~e M347 M371",
    "M157 like M157~a",
    "M157 is a header",
    "M288 larger than M297",
    "object M288 larger than object M297",
    "first M388 larger than first M124",
    "sign M367 marks sign M362~a",
)

_PROPORTION = re.compile(r"(?P<of>\S+) per (?P<per>\S+) (?:is|=) (?P<value>.+)", re.I)
_CONTENT = re.compile(r"(?P<of>\S+) holds (?P<value>.+)", re.I)
_STEP = re.compile(
    r"(?:1 ?)?\(?(?P<digit>N\d\w*)\)? (?:is|=) (?P<times>[\d/.]+) ?\(?(?P<other>N\d\w*)\)?"
    r"(?: in (?P<system>.+))?",
    re.I,
)
_SEQUENCE = re.compile(r"sequence (?P<signs>.+)", re.I)
_HEADER = re.compile(r"(?P<signs>\S+) (?:is|are) (?:an? |the )?headers?", re.I)
_AMOUNTS = r"(?:(object|first|header) )?(\S+)"
_SIZE = re.compile(rf"{_AMOUNTS} (?:is |are )?(larger|smaller) than {_AMOUNTS}", re.I)
_MARK = re.compile(
    r"(?:(?P<kind>sign|header|subscript|sequence|amount|system|ratio|rate|seal) )?(?P<item>.+?) "
    r"marks (?P<selection>.+?)(?: against (?P<against>.+))?",
    re.I | re.S,
)
_IN_A_SELECTION = re.compile(r",\s*in\s+(?!(?:an|one|the same) entry)", re.I)
_SYSTEM_OR_MEASURE = re.compile(
    r"(?P<subject>(?:header )?\S+) (?:is|are|=) (?P<system_or_measure>.+)", re.I
)
_LIKENESS = re.compile(r"(?P<first>\S+) (?:is )?(?:used )?like (?P<second>\S+)", re.I)
_WITHIN = re.compile(r" within (\d{1,3})(?: signs?)?(?: of)?(?= |$)", re.I)
_ON_A_TABLET = re.compile(r" on (?:a|one|the same) tablet(?= |$)", re.I)
_IN_AN_ENTRY = re.compile(r" in (?:an|one|the same) entry(?= |$)", re.I)
_FRACTION = re.compile(r"(?:(\d{1,9}) )?(\d{1,9}) ?[/:] ?(\d{1,9})|\d{0,9}\.?\d{1,9}", re.A)


class ProportionClaim(NamedTuple):
    kind: Literal["ratio", "run", "conversion"]
    of: Signs
    per: Signs | None  # only a ratio has one
    value: Fraction

    def __str__(self) -> str:
        if self.kind == "conversion":
            return f"{self.of} holds {self.value}"
        return f"{self.of} per {self.per or 'run'} is {self.value}"


class SignPairClaim(NamedTuple):
    first: Signs
    second: Signs
    relation: Literal["with", "before"] = "with"
    within: int | None = None  # signs apart, where neighbours are 1 apart
    on_tablet: bool = False

    def __str__(self) -> str:
        words = f"{self.first} {self.relation} {self.second}"
        if self.within:
            return f"{words} within {self.within}"
        return f"{words} on a tablet" if self.on_tablet else words


class LikenessClaim(NamedTuple):
    first: Signs
    second: Signs

    def __str__(self) -> str:
        return f"{self.first} like {self.second}"


class SequenceClaim(NamedTuple):
    pattern: Pattern

    def __str__(self) -> str:
        return f"sequence {self.pattern}"


class HeaderClaim(NamedTuple):
    signs: Signs

    def __str__(self) -> str:
        return f"{self.signs} is a header"


class Amounts(NamedTuple):
    """Of some goods; or after an `object`; or on tablets whose `first` entry or `header` has it."""

    by: str
    signs: Signs

    def __str__(self) -> str:
        return f"{self.by} {self.signs}".strip()


class SizeClaim(NamedTuple):
    larger: Amounts
    smaller: Amounts

    def __str__(self) -> str:
        return f"{self.larger} larger than {self.smaller}"


class MarkClaim(NamedTuple):
    kind: str
    item: str
    selection: str
    against: str | None = None

    def __str__(self) -> str:
        said = f"{self.kind} {self.item} marks {self.selection}"
        return f"{said} against {self.against}" if self.against else said


class SpellingClaim:
    """Its values and words are given beside it."""

    def __str__(self) -> str:
        return "values spell words"


SignsClaim = (
    Assumption
    | ProportionClaim
    | SignPairClaim
    | SequenceClaim
    | HeaderClaim
    | SizeClaim
    | LikenessClaim
    | DigitStep
)
Claim = SignsClaim | SpellingClaim | MarkClaim


def split_off_selection(text: str, within: str | None = None) -> tuple[str, str | None]:
    """A claim may end in `, in SELECTION`, as those in the rows of a selection's lists do."""
    claim, *rest = _IN_A_SELECTION.split(_unquoted(text), maxsplit=1)
    if not rest:
        return claim, within
    [its_selection] = rest
    if within in (None, its_selection):
        return claim, its_selection
    return claim, f"({its_selection}) and ({within})"


def parse_claim(text: str) -> Claim:
    typed = _unquoted(text)
    words = with_signs_joined(" ".join(plain(typed).split())).rstrip(".?").strip("'\"")
    try:
        mark = _MARK.fullmatch(typed)
        return _mark(**mark.groupdict()) if mark else _claim(words)
    except KbError as error:
        examples = "".join(f"\n  {example}" for example in EXAMPLES)
        raise KbError(
            f"Cannot read the claim '{words[:80]}'. {error} For example:{examples}"
        ) from None


def in_one_spelling(text: str, spell_selection: Callable[[str], str]) -> str:
    """A claim with its selection, as a note keeps it."""
    typed, within = split_off_selection(text)
    if isinstance(claim := parse_claim(typed), MarkClaim):
        against = claim.against and spell_selection(claim.against)
        claim = claim._replace(selection=spell_selection(claim.selection), against=against)
    return str(claim) if within is None else f"{claim}, in {spell_selection(within)}"


def parse_claim_of_signs(text: str) -> SignsClaim:
    claim = parse_claim(text)
    if isinstance(claim, SpellingClaim | MarkClaim):
        raise KbError(f"'{claim}' needs more than the tablets.")
    return claim


def parse_assumption(text: str) -> Assumption:
    claim = parse_claim(text)
    if not isinstance(claim, Assumption):
        raise KbError(
            f"'{claim}' can be tested, but not assumed. An assumption gives a system or a "
            "measure, as in 'M376 is S' or 'M263~* is a count'."
        )
    return claim


def signs_in(claim: SignsClaim) -> list[Signs]:
    if isinstance(claim, SequenceClaim):
        return claim.pattern.named
    if isinstance(claim, SizeClaim):
        return [amounts.signs for amounts in claim]
    fields = claim.subject if isinstance(claim, Assumption) else claim
    return [field for field in fields if isinstance(field, Signs)]


def _unquoted(text: str) -> str:
    """cmd.exe leaves single quotes in place."""
    typed = text.strip()
    return typed[1:-1] if len(typed) > 1 and typed[0] == typed[-1] in "'\"" else typed


def _claim(words: str) -> Claim:
    if ids.label_of(node_id := ids.canonical(words)) in ("Ratio", "Rate"):
        first, second, value = node_id.split(":")
        as_words = {"run": f"{second} per run is", "conversion": f"{second} holds"}
        words = f"{as_words.get(first, f'{first} per {second} is')} {value}"
    if words.lower() == str(SpellingClaim()):
        return SpellingClaim()
    if match := _STEP.fullmatch(words):
        return _step(**match.groupdict())
    if match := _LIKENESS.fullmatch(words):
        signs = parse_signs(match["first"])
        return LikenessClaim(signs, _other(signs, match["second"]))
    if match := _PROPORTION.fullmatch(words):
        of, per = parse_signs(match["of"]), match["per"]
        other = None if per.lower() == "run" else _other(of, per)
        return ProportionClaim("ratio" if other else "run", of, other, _fraction(match["value"]))
    if match := _CONTENT.fullmatch(words):
        of, content = parse_signs(match["of"]), _fraction(match["value"])
        return ProportionClaim("conversion", of, None, content)
    if match := _SEQUENCE.fullmatch(words):
        return _sequence(parse_pattern(match["signs"]))
    if match := _HEADER.fullmatch(words):
        return HeaderClaim(parse_signs(match["signs"]))
    if match := _SIZE.fullmatch(words):
        return _size(*match.groups(""))
    if match := _SYSTEM_OR_MEASURE.fullmatch(words):
        return Assumption(
            parse_subject(match["subject"]), parse_system_or_measure(match["system_or_measure"])
        )
    return _sign_pair(words)


def _step(digit: str, times: str, other: str, system: str | None) -> DigitStep:
    key = parse_system_or_measure(system) if system else ""
    if key not in SYSTEMS:
        raise KbError(f"A step is in one system, so end it with 'in' and {either(SYSTEMS)}.")
    rungs, factor = SYSTEMS[key].digits, _fraction(times)
    upper, lower = (TABLE.aliases.get(name, name) for name in map(ids.canonical, (digit, other)))
    for name in (upper, lower):
        if name not in rungs:
            raise KbError(f"We give {key} no {name}, so there is no such step to test.")
    if factor < 1:
        upper, lower, factor = lower, upper, 1 / factor
    step = step_up_to(upper, key)
    if step is None or rungs[step.below].value != rungs[lower].value:
        order = ", ".join(rungs)
        raise KbError(f"A step leads from one digit to the next. In {key} they run {order}.")
    if factor.denominator != 1 or not 1 < factor <= MOST_TIMES:
        raise KbError(f"A step takes a whole number from 2 to {MOST_TIMES}.")
    return step._replace(times=int(factor))


def _sequence(pattern: Pattern) -> SequenceClaim:
    if None in pattern.slots or not 2 <= len(pattern.slots) <= LONGEST:
        raise KbError(f"A sequence has from 2 to {LONGEST} signs, and no * for just any sign.")
    if any(one != other and one.overlap(other) for one, other in combinations(pattern.named, 2)):
        raise KbError("It names one sign in two ways.")
    return SequenceClaim(pattern)


def _size(by: str, first: str, word: str, other_by: str, second: str) -> SizeClaim:
    if by.lower() != other_by.lower():
        raise KbError(
            "Sizes compare like with like: two goods, or two `object`, `first` or `header`."
        )
    signs = parse_signs(first)
    both = [Amounts(by.lower(), side) for side in (signs, _other(signs, second))]
    return SizeClaim(*(both if word.lower() == "larger" else both[::-1]))


def _mark(kind: str | None, item: str, selection: str, against: str | None) -> MarkClaim:
    kind = (kind or ids.label_of(ids.canonical(item)) or "sign").lower()
    return MarkClaim(kind, item if kind == "amount" else ids.canonical(item), selection, against)


def _sign_pair(words: str) -> SignPairClaim:
    """`within 2`, `before` and `on a tablet` may stand between the signs or after them."""
    distances = [int(distance) for distance in _WITHIN.findall(words)]
    rest, on_tablet = _ON_A_TABLET.subn("", _IN_AN_ENTRY.sub("", _WITHIN.sub("", words)))
    orders = [word for word in rest.lower().split() if word in ("before", "after")]
    signs = [word for word in rest.split() if word.lower() not in ("with", "and", *orders)]
    if len(signs) != 2 or words == " ".join(signs) or len(orders) > 1 or len(distances) > 1:
        raise KbError("It has no known form.")
    if 0 in distances or (on_tablet and (distances or orders)):
        raise KbError("Distance and order are within an entry, where neighbours are 1 apart.")
    first = parse_signs(signs[0])
    second = _other(first, signs[1])
    if orders == ["after"]:
        first, second = second, first
    within = max(distances, default=None)
    return SignPairClaim(first, second, "before" if orders else "with", within, bool(on_tablet))


def _other(first: Signs, text: str) -> Signs:
    if (second := parse_signs(text)).overlap(first):
        raise KbError("It needs two different signs.")
    return second


def _fraction(text: str) -> Fraction:
    match = _FRACTION.fullmatch(text)
    if not match or (match[3] and not int(match[3])):
        raise KbError(f"'{text[:20]}' is not a number such as 4, 1/2 or 2.5.")
    whole, above, below = match.groups()
    value = int(whole or 0) + Fraction(int(above), int(below)) if below else Fraction(text)
    if not value:
        raise KbError("A ratio must be above 0.")
    return value
