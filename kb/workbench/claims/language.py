"""The claims that can be made, read from text."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

from kb.errors import KbError
from kb.notes.assumptions import Assumption
from kb.notes.subjects import parse_subject, parse_system_or_measure
from kb.signs.patterns import Signs, parse_signs
from loaders.atf.names import with_signs_joined
from loaders.atf.typography import plain

EXAMPLES = (
    "M376 is S",
    "M263~* is a count",
    "header M157 is a volume",
    "M288 per M388 is 1/2",
    "M288 per run is 1/2",
    "M377~e with M347",
    "M377~e with M347 within 2",
    "M377~e before M347",
    "M377~e with M347 on a tablet",
    "M157 like M157~a",
)

_PROPORTION = re.compile(r"(?P<of>\S+) per (?P<per>\S+) (?:is|=) (?P<value>.+)", re.I)
_SYSTEM_OR_MEASURE = re.compile(
    r"(?P<subject>(?:header )?\S+) (?:is|are|=) (?P<system_or_measure>.+)", re.I
)
_LIKENESS = re.compile(r"(?P<first>\S+) (?:is )?(?:used )?like (?P<second>\S+)", re.I)
_WITHIN = re.compile(r" within (\d{1,3})(?: signs?)?(?: of)?(?= |$)", re.I)
_ON_A_TABLET = re.compile(r" on (?:a|one|the same) tablet(?= |$)", re.I)
_IN_AN_ENTRY = re.compile(r" in (?:an|one|the same) entry(?= |$)", re.I)
_FRACTION = re.compile(r"(?:(\d{1,9}) )?(\d{1,9}) ?[/:] ?(\d{1,9})|\d{0,9}\.?\d{1,9}", re.A)


class Proportion(NamedTuple):
    of: Signs
    per: Signs | None  # None for the run of counts before it
    value: Fraction

    def __str__(self) -> str:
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


class SpellingClaim:
    """Its values and words are given beside it."""

    def __str__(self) -> str:
        return "values spell words"


SignsClaim = Assumption | Proportion | SignPairClaim | LikenessClaim
Claim = SignsClaim | SpellingClaim


def parse_claim(text: str) -> Claim:
    words = with_signs_joined(" ".join(plain(text).split())).rstrip(".?").strip("'\"")
    try:
        return _claim(words)
    except KbError as error:
        examples = "".join(f"\n  {each}" for each in EXAMPLES)
        raise KbError(
            f"Cannot read the claim '{words[:80]}'. {error} For example:{examples}"
        ) from None


def parse_assumption(text: str) -> Assumption:
    claim = parse_claim(text)
    if not isinstance(claim, Assumption):
        raise KbError(
            f"'{claim}' can be tested, but not assumed. An assumption gives a system or a "
            "measure, as in 'M376 is S' or 'M263~* is a count'."
        )
    return claim


def signs_in(claim: SignsClaim) -> list[Signs]:
    fields = claim.subject if isinstance(claim, Assumption) else claim
    return [each for each in fields if isinstance(each, Signs)]


def _claim(words: str) -> Claim:
    if words.lower() == str(SpellingClaim()):
        return SpellingClaim()
    if found := _LIKENESS.fullmatch(words):
        first = parse_signs(found["first"])
        return LikenessClaim(first, _other(first, found["second"]))
    if found := _PROPORTION.fullmatch(words):
        of, per = parse_signs(found["of"]), found["per"]
        other = None if per.lower() == "run" else _other(of, per)
        return Proportion(of, other, _fraction(found["value"]))
    if found := _SYSTEM_OR_MEASURE.fullmatch(words):
        return Assumption(
            parse_subject(found["subject"]), parse_system_or_measure(found["system_or_measure"])
        )
    return _sign_pair(words)


def _sign_pair(words: str) -> SignPairClaim:
    """`within 2`, `before` and `on a tablet` may stand between the signs or after them."""
    distances = [int(each) for each in _WITHIN.findall(words)]
    rest, on_tablet = _ON_A_TABLET.subn("", _IN_AN_ENTRY.sub("", _WITHIN.sub("", words)))
    orders = [each for each in rest.lower().split() if each in ("before", "after")]
    signs = [each for each in rest.split() if each.lower() not in ("with", "and", *orders)]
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
    found = _FRACTION.fullmatch(text)
    if not found or (found[3] and not int(found[3])):
        raise KbError(f"'{text[:20]}' is not a number such as 4, 1/2 or 2.5.")
    whole, above, below = found.groups()
    value = int(whole or 0) + Fraction(int(above), int(below)) if below else Fraction(text)
    if not value:
        raise KbError("A ratio must be above 0.")
    return value
