"""Tell proto-Elamite from other scripts, whose numerals look alike but have other values."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from loaders.atf import names
from loaders.atf.lines import LANGUAGE
from loaders.atf.slips import likely
from loaders.atf.tokens import words
from loaders.records import Tablet

_LANGUAGE = re.compile(rf"^\s*#\s?{LANGUAGE}\w*[\s:=]+([\w-]+)(\s?\?)?", re.I | re.M)
_PROTO_LANGUAGES = ("qpc", "qpe")  # CDLI tags proto-cuneiform and proto-Elamite alike
_NUMERAL_FIRST = re.compile(r"[\[<]?(?:\.\.\.\]? )?\[?(?:\d+|n)\([^,]*,", re.I)
_NUMERAL_LAST = re.compile(r",(?:.* )?[\[<]?\d+\(N", re.I)
_OUR_PERIOD = re.compile(r"proto\W*elam|susa iii|banesh", re.I)
_OTHER_PERIOD = re.compile(
    r"uruk|jemdet|dynastic|\bED I|ebla|akkad|lagash|ur iii|babylon|assyr|elamite|hittite"
    r"|achaemenid|hellenistic|parthian|cuneiform|pre-writing|harappa",
    re.I,
)
_IS_A_TABLET = re.compile(r"^\s*@(?:tablet|obverse|reverse|envelope|bulla)", re.I | re.M)


class Judgement(NamedTuple):
    against: str | None  # why the text is not proto-Elamite; None if it is
    is_doubtful: bool = False


OURS = Judgement(None)


def is_bare_seal(tablet: Tablet) -> bool:
    """A catalogue's record of a seal, which has a P number but is no tablet."""
    if tablet.entries:
        return False
    opening = "\n".join(re.findall(r"^\s*[&@].*", tablet.text.atf, re.M)).lower()
    return "seal" in opening and not _IS_A_TABLET.search(opening)


def is_other_period(period: str) -> bool:
    return bool(_OTHER_PERIOD.search(period)) and not _OUR_PERIOD.search(period)


def judge(tablet: Tablet, period: str) -> Judgement | None:
    """By the tablet's own text and its catalogue's period. None if neither tells."""
    language = _LANGUAGE.search(tablet.text.atf)
    if language and not language[2] and language[1].lower() not in _PROTO_LANGUAGES:
        return Judgement(f"its language is '{language[1][:20]}', not proto-Elamite")
    if _OUR_PERIOD.search(period):
        return OURS
    with_signs = sum(bool(entry.signs) for entry in tablet.entries)
    if not with_signs and is_other_period(period):
        return Judgement(f"the catalogue gives its period as {period[:40]}")
    numerals = (numeral for entry in tablet.entries for numeral in entry.numerals)
    digits = (digit.name for numeral in numerals for digit in numeral.digits)
    foreign = next((name for name in digits if name[:3] not in names.DIGIT_SHAPES), None)
    if foreign and not with_signs:
        return Judgement(
            f"it has no proto-Elamite sign, and {foreign} is a digit of another script"
        )
    numeral_first = [entry for entry in tablet.entries if _NUMERAL_FIRST.match(entry.body)]
    if with_signs >= max(1, len(numeral_first)):  # as below, without reading every line again
        return OURS
    numeral_last = sum(_has_numeral_last(entry.body) for entry in tablet.entries)
    before_text = sum(not entry.body.endswith(",") for entry in numeral_first)
    # A bare numeral before a comma does occur in proto-Elamite, so it takes a majority of those.
    if max(before_text, 2 * len(numeral_first) - len(tablet.entries)) > with_signs + numeral_last:
        return Judgement("it writes the numeral first, as proto-cuneiform does")
    if with_signs:
        return OURS
    if len(_foreign_signs(tablet)) > numeral_last:
        return Judgement("its signs are not proto-Elamite")
    return OURS if numeral_last else None


def _has_numeral_last(body: str) -> bool:
    """Proto-cuneiform has digits after its comma too, but among its signs."""
    if _NUMERAL_FIRST.match(body) or not _NUMERAL_LAST.search(body):
        return False
    comma = body.find(",")
    return next((kind for start, _, kind in words(body) if start > comma), "") != "unreadable"


def _foreign_signs(tablet: Tablet) -> set[str]:
    """The entries with a word that is neither readable nor a likely slip."""
    return {
        entry.id
        for entry in tablet.entries
        for start, end, kind in words(entry.body)
        if kind == "unreadable" and not likely(entry.body[start:end][:40].strip("[]#?!*"))
    }


def by_company(judgements: Sequence[Judgement | None]) -> list[Judgement | None]:
    """An open case goes with the nearest texts above and below that tell, if they agree."""
    above, below = _carried(judgements), reversed(list(_carried(reversed(judgements))))
    return [
        judgement or _between(*sides)
        for judgement, *sides in zip(judgements, above, below, strict=True)
    ]


def _carried(judgements: Iterable[Judgement | None]) -> Iterator[Judgement | None]:
    last = None
    for judgement in judgements:
        yield (last := judgement or last)


def _between(*sides: Judgement | None) -> Judgement | None:
    if OURS in sides:
        return Judgement(None, is_doubtful=any(side and side.against for side in sides))
    reason = "nothing in it tells its script, and the texts around it are not proto-Elamite"
    return Judgement(reason) if any(sides) else None
