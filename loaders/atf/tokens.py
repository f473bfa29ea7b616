"""The body of an entry as tokens: signs, digits, commas and what is lost."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from loaders.atf import names
from loaders.records import Digit, ProblemKind

Kind = Literal["sign", "digit", "comma", "gap", "lost-sign", "lost-digit", "unreadable"]
Remark = tuple[ProblemKind, str]

_SPACING_SLIPS = (
    (re.compile(r"\((\d+) ?(N\d+[\w@]*)\)", re.I), r"\1(\2)"),
    (re.compile(r"(?<![\w~@])(\d+|n) ?\( ?(N) ?(\d+[\w~@]*) ?\)", re.I), r"\1(\2\3)"),
    (re.compile(r"(\)[#?!*\]]*)(\[?(?:\d+|n)\(N)", re.I), r"\1 \2"),
    (re.compile(r"(?<![\w~@])(M) (\d{1,3})(?![\d(])", re.I), r"\1\2"),
    (re.compile(r" ?([~+]) ?"), r"\1"),
    (re.compile(r"\| ?([^ |]+\+[^ |]+) ?\|"), r"|\1|"),
    (re.compile(r"(?<=[\w)|\]]) ([#?!*]+)(?= |$)"), r"\1"),
    (re.compile(r"\. \. \.|\.{4,}|(?<!\.)\.\.(?!\.)"), "..."),
    (re.compile(r"\[ ?\]"), "[...]"),
    (re.compile(r"([\[<]) "), r"\1"),
    (re.compile(r" ([\]>])"), r"\1"),
    (re.compile(r"(\][#?!*]*)(\[?\d+\(|\[\.)|(\)[#?!*]*)(\[\.)"), r"\1\3 \2\4"),
)
_PLAIN_WORD = re.compile(r",|\[\.\.\.\]|(?:x|M\d{3}(?:~[a-z0-9]+)?|\d+\(N\d+[A-Z]?\))[#?]*")
_REMOVED = re.compile(r"<<[^<>]*>>[#?!*]*")
_AS_WRITTEN = re.compile(r"(![#?*]*)\((?:[^() ]|\([^() ]*\))*\)")
_WORD = re.compile(r",|[^ ,]+")
_MARKS = str.maketrans("", "", "[]<>#?!*")


class Token(NamedTuple):
    kind: Kind
    name: str
    digit: Digit | None = None
    damaged: bool = False
    uncertain: bool = False
    restored: bool = False


def tidy(body: str, remarks: list[Remark]) -> str:
    """Mend spacing inside and between tokens."""
    if all(map(_is_plain_word, body.split(" "))):
        return body
    for slip, mended in _SPACING_SLIPS:
        if slip.search(body) and (result := slip.sub(mended, body)) != body:
            remarks.append(("repair", f"read '{body}' as '{result}'"))
            body = result
    return body


@lru_cache(maxsize=2**14)
def _is_plain_word(word: str) -> bool:
    """Whether `word` is a well-formed token, which no slip can start, end or lie in."""
    return bool(_PLAIN_WORD.fullmatch(word))


def tokenize(body: str, remarks: list[Remark]) -> Iterator[Token]:
    if "!" in body or "<" in body:
        body = _AS_WRITTEN.sub(r"\1", _REMOVED.sub(" ", body))
    # Without the closing bracket there is no telling which digits the editor struck out.
    if "<<" in body:
        remarks.append(("unreadable", "'<<' is never closed: the rest of the line is not read"))
        body = body.partition("<<")[0] + " ..."
    depth = 0
    for word in _WORD.findall(body):
        token, remark, depth = _read_in_brackets(word, depth)
        if remark:
            remarks.append(remark)
        if token:
            yield token


@lru_cache(maxsize=2**14)
def _read_in_brackets(word: str, depth: int) -> tuple[Token | None, Remark | None, int]:
    """`depth` counts the brackets open before the word, and is returned for after it."""
    depth += word.count("[") + word.count("<")
    return *_read_word(word, depth > 0), max(0, depth - word.count("]") - word.count(">"))


def _read_word(word: str, restored: bool) -> tuple[Token | None, Remark | None]:
    core = word.translate(_MARKS)
    if not core:
        return None, None
    flags = ("#" in word, "?" in word, restored)
    if core == ",":
        return Token("comma", core), None
    if core == "...":
        return Token("gap", core), None
    if names.is_unidentified(core):
        return Token("lost-sign", "x"), None
    if names.is_unknown_digit(core):
        return Token("lost-digit", core), None
    if digit := names.digit(core):
        # N1 and N8B are accepted spellings, so only a change of case is worth a remark.
        token = Token("digit", str(digit), digit, *flags)
        return token, (("repair", f"read '{core}' as '{digit}'") if "(n" in core else None)
    if sign := names.sign(core):
        proper = f"|{sign}|" if "+" in sign else sign
        if core.replace("+x", "+X") == proper:
            return Token("sign", sign, None, *flags), None
        return Token("sign", sign, None, *flags), ("repair", f"read '{core}' as '{proper}'")
    return Token("unreadable", "x"), ("unreadable", f"'{word[:40]}' is not a sign or a digit")
