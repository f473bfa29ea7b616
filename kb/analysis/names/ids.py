"""What has a user named, and what kind of thing is it? An id's shape tells its kind.

>>> for typed in ("m 700a", "x000001:6:NUM", "2n39b"):
...     print(canonical(typed), label_of(canonical(typed)))
M700~a Sign
X000001:6:num Numeral
N39B Digit
"""

import re
from collections.abc import Iterable
from fractions import Fraction

from kb.analysis.numerals.readings import digit_name
from kb.analysis.numerals.systems import SYSTEM_IDS
from loaders.atf import names
from loaders.atf.seals import seal_id
from loaders.atf.typography import plain

_SHAPES = {
    "Tablet": r"[PX]\d{6,7}",
    "Entry": r"[PX]\d{6,7}:\d+",
    "Numeral": r"[PX]\d{6,7}:\d+:num(?::\d+)?",
    "Sum": r"[PX]\d{6,7}:\d+:num(?::\d+)?:sum",
    "Seal": r"PES\d{4}",
    "Note": r"note-\w+",
    "Finding": r"[a-z-]+:[PX]\d.*",
    "Feature": r"[A-Z_]+=.+",
    "Rate": r"(?:run|conversion):[^:]+:\d+(?:/\d+)?",
    "Ratio": r"[^:]+:[^:]+:\d+(?:/\d+)?",
    "Digit": r"N\d\d[\w~]*",
    "System": "|".join(SYSTEM_IDS),
}
_SHAPE = re.compile("|".join(f"(?P<{label}>{shape})" for label, shape in _SHAPES.items()), re.A)


def label_of(node_id: str) -> str | None:
    if match := _SHAPE.fullmatch(node_id):
        return match.lastgroup
    words = node_id.split(" ")
    if all(names.sign(word) == word for word in words):
        return "Sequence" if len(words) > 1 else "Sign"
    return None


def canonical(text: str) -> str:
    """`M056~f` from `M 56f`, `P008014:6:num` from `p8014:6:NUM`; other text is left as it is."""
    text = plain(text).strip()
    if len(text) > 2 and text[0] == text[-1] and text[0] in "'\"":  # as cmd.exe leaves them
        text = text.strip(text[0])
    for read in (names.tablet_id, names.sign, seal_id, _digit, _sequence, _of_several_parts):
        if node_id := read(text):
            return node_id
    return text


def _digit(text: str) -> str | None:
    """`N39B` from `n39b`, `2N39B` or `2(N39B)`."""
    word = re.fullmatch(r"\d*\(?(N[\w~@]+)\)?", "".join(text.split()), re.I)
    digit = word and names.digit(f"1({word[1]})")
    return digit_name(digit) if digit else None


def _sequence(text: str) -> str | None:
    words = map(names.without_marks, names.with_signs_joined(text).split())
    signs = list(map(names.sign, words))
    return None if None in signs else " ".join(filter(None, signs))


def _of_several_parts(text: str) -> str | None:
    """The id of a line, numeral, sum, ratio or rate."""
    first, *rest = (part.strip() for part in text.split(":"))
    if tablet_id := names.tablet_id(first):
        return ":".join([tablet_id, *rest]).lower().capitalize()
    if len(rest) != 2 or not (per := names.sign(rest[0])):
        return None
    of = first.lower() if first.lower() in ("run", "conversion") else names.sign(first)
    if of and re.fullmatch(r"\d{1,9}(?:\.\d{1,9}|/[1-9]\d{0,8})?", rest[1], re.A):
        return f"{of}:{per}:{Fraction(rest[1])}"
    return None


def tablet_of(node_id: str) -> str:
    return node_id.partition(":")[0]


def entry_of(node_id: str) -> str:
    return ":".join(node_id.split(":")[:2])


def by_label(node_ids: Iterable[str]) -> dict[str, list[str]]:
    """Each once and in order, without the texts that are no id."""
    grouped: dict[str, list[str]] = {}
    for node_id in sorted(set(node_ids)):
        if label := label_of(node_id):
            grouped.setdefault(label, []).append(node_id)
    return grouped
