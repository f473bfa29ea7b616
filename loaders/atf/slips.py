"""Typing slips in an entry: those that are safe to mend, and a likely cure for the others."""

import re
from collections.abc import Callable, Iterator
from functools import lru_cache

from loaders.atf import names
from loaders.records import Remark

_HALF_BRACKETS = re.compile("[\u2e22\u2308\u02f9]([^\u2e23\u2309\u02fa]*)[\u2e23\u2309\u02fa]")
_LAST_OF_A_WORD = re.compile(r"(?<=[\w)|])(?=[?!*\]>]*(?:[ ,]|$))")
_SLIPS: tuple[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]], ...] = (
    (_HALF_BRACKETS, lambda match: _LAST_OF_A_WORD.sub("#", match[1].strip())),
    (re.compile(r"\((\d+) ?(N\d+[\w@]*)\)", re.I), r"\1(\2)"),
    (re.compile(r"(?<![\w~@(])(\d+)(N\d\d?[a-z]?(?:@[a-z])?)(?![\w()])", re.I), r"\1(\2)"),
    (re.compile(r"(?<![\w~@])(\d+|n) ?\( ?(N) ?(\d+[\w~@]*) ?\)", re.I), r"\1(\2\3)"),
    (re.compile(r"(\)[#?!*\]]*)(\[?(?:\d+|n)\(N)", re.I), r"\1 \2"),
    (re.compile(r"(\(N\d+[a-z]?)\)(@[a-z])\b", re.I), r"\1\2)"),
    (names.SPACE_IN_A_SIGN, r"\1"),
    (re.compile(r" ?([~+]) ?"), r"\1"),
    (re.compile(r"\| ?([^ |]+\+[^ |]+) ?\|"), r"|\1|"),
    (re.compile(r"(?<=[\w)|\]]) ([#?!*]+)(?= |$)"), r"\1"),
    (re.compile(r"\. \. \.|\.{4,}|(?<!\.)\.\.(?!\.)"), "..."),
    (re.compile(r"^([^,;]*[\w)|\]#?!*]) ?[.;:] (?=\[?(?:\d+|n)\([^,]*$)"), r"\1 , "),
    (re.compile(r"(?<=[\w)|#?])(?=\.\.\.)|(?<=\.\.\.)(?=[\w|])"), " "),
    (re.compile(r"\[ ?\]"), "[...]"),
    (re.compile(r"(?<=[\w)|])([\[<]) "), r" \1"),
    (re.compile(r"([\[<]) "), r"\1"),
    (re.compile(r" ([\]>])"), r"\1"),
    (re.compile(r"(\][#?!*]*)(\[?\d+\(|\[\.)|(\)[#?!*]*)(\[\.)"), r"\1\3 \2\4"),
)
_PLAIN_WORD = re.compile(r",|\[\.\.\.\]|(?:x|M\d{3}(?:~[a-z0-9]+)?|\d+\(N\d+[A-Z]?\))[#?]*")
_LOOKALIKES = str.maketrans("OoIl", "0011")
_NEAR_DIGIT = re.compile(r"([\dOoIl]*?)[({]?[MN]?((?<=[({MN])[\dOoIl]+)([A-Z]*)(@\w)?[)}.;]*", re.I)
_NEAR_SIGN = re.compile(r"[MN\u041c\u039c]*([\dOoIlB]{1,3})(~\w+)?[.;:]?", re.I)


def tidy(body: str, remarks: list[Remark]) -> str:
    """Mend spacing, and the forms of print."""
    if all(map(_is_plain_word, body.split(" "))):
        return body
    for slip, cure in _SLIPS:
        if (result := slip.sub(cure, body)) != body:
            remarks.append(("repair", f"read '{body}' as '{result}'"))
            body = result
    return body


@lru_cache(maxsize=2**14)
def _is_plain_word(word: str) -> bool:
    """Whether `word` is a well-formed token, which no slip can start, end or lie in."""
    return bool(_PLAIN_WORD.fullmatch(word))


def likely(word: str) -> str | None:
    """What an unreadable word may have been meant for. Only ever suggested, never read."""
    return next(filter(None, _guesses(word)), None)


def _guesses(word: str) -> Iterator[str | None]:
    if set(word.lower()) <= set("x\u00d7\u0445"):
        yield " ".join("x" * len(word))
    near = _NEAR_DIGIT.fullmatch(word)
    if near and (near[1] or word[0] not in "Mm"):
        count, number = (part.translate(_LOOKALIKES) for part in near.group(1, 2))
        for shape in (number, number[:-1], number[1:]):
            digit = names.digit(f"{count or 1}(N{shape}{near[3][:1]}{near[4] or ''})")
            yield str(digit) if digit and digit.name[:3] in names.DIGIT_SHAPES else None
    if (near := _NEAR_SIGN.fullmatch(word)) and len(word) > 2:
        yield names.sign(f"M{near[1].translate(_LOOKALIKES).replace('B', '8')}{near[2] or ''}")
    if "|" in word and (compound := names.sign(re.sub("[x\u00d7.&](?=M)", "+", word))):
        yield f"|{compound}|"
    for pieces in (re.findall(r"M[^M]+", word), word.split("+")):
        if len(pieces) > 1 and all(names.sign(piece) or names.digit(piece) for piece in pieces):
            yield " ".join(pieces)
