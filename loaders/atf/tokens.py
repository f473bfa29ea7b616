"""The body of an entry as tokens: signs, digits, commas and what is lost."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from loaders import limits
from loaders.atf import names
from loaders.atf.slips import likely
from loaders.records import Digit, Remark

TokenKind = Literal["sign", "digit", "comma", "gap", "lost-sign", "lost-digit", "unreadable"]

# Struck out, or what the tablet has in place of a corrected sign.
_NOT_READ = re.compile(r"<<[^<>]*>>[#?!*]*|(?:(?<=!)|(?<=![#?*]))\((?:[^() ]|\([^() ]*\))*\)")
_WORD = re.compile(r",|[^ ,]+")
_MARKS = str.maketrans("", "", "[]<>#?!*")


class Token(NamedTuple):
    kind: TokenKind
    name: str
    digit: Digit | None = None
    damaged: bool = False
    uncertain: bool = False
    restored: bool = False
    is_short: bool = False  # whether the digit was written more often than can be read


class Word(NamedTuple):
    """A token, and where it stands in its body."""

    start: int
    end: int
    kind: TokenKind


def tokenize(body: str, remarks: list[Remark]) -> Iterator[Token]:
    body = _blanked(body)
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
    for opening, closing in ("[]", "<>"):
        if body.count(opening) != body.count(closing):
            message = f"'{opening}' and '{closing}' do not pair: check what is meant as restored"
            remarks.append(("repair", message))


def words(body: str) -> list[Word]:
    tokens = (
        (match, _read_in_brackets(match[0], 0)[0]) for match in _WORD.finditer(_blanked(body))
    )
    return [Word(*match.span(), token.kind) for match, token in tokens if token]


def _blanked(body: str) -> str:
    if "!" in body or "<" in body:
        return _NOT_READ.sub(lambda match: " " * len(match[0]), body)
    return body


@lru_cache(maxsize=2**14)
def _read_in_brackets(word: str, depth: int) -> tuple[Token | None, Remark | None, int]:
    """`depth` counts the brackets open before the word, and is returned for after it."""
    depth += word.count("[") + word.count("<")
    return *_read_word(word, depth > 0), max(0, depth - word.count("]") - word.count(">"))


def _read_word(word: str, restored: bool) -> tuple[Token | None, Remark | None]:
    core = word.translate(_MARKS)
    if word == "?":
        return Token("unreadable", "x"), ("unreadable", "'?' marks nothing: is it x, or n?")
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
    if digit := names.least_digit(core):
        return Token("digit", str(digit), digit, *flags, is_short=True), None
    if sign := names.sign(core):
        proper = f"|{sign}|" if "+" in sign else sign
        if core.replace("+x", "+X") == proper:
            return Token("sign", sign, None, *flags), None
        return Token("sign", sign, None, *flags), ("repair", f"read '{core}' as '{proper}'")
    message = f"'{word[:40]}' is not a sign or a digit: {_cure(core[:40])}"
    return Token("unreadable", "x"), ("unreadable", message)


def _cure(word: str) -> str:
    if re.match(r"\d{4,}\(N", word):
        return f"its count is over the limit of {limits.DIGIT_COUNT}"
    meant = likely(word)
    return f"is it {meant}?" if meant else "they look like M056~f and 2(N14)"
