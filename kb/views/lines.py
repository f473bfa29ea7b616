"""A line as words to print or draw, each with the editor's marks."""

import re
from bisect import bisect_left, bisect_right
from difflib import SequenceMatcher
from typing import NamedTuple

from loaders.atf import names
from loaders.atf.body import fields, text_words

_MARKS = re.compile(r"(?<=!)\(.*|[\[\]<>#?!*]")
_WORD = re.compile(r",|[^\s,]+")


class ShownWord(NamedTuple):
    text: str  # as written
    sign: str | None
    digit: str | None
    is_restored: bool


def words(text: str) -> list[ShownWord]:
    shown, depth = [], 0
    for word in _WORD.findall(text):
        bare = _MARKS.sub("", word)
        digit = names.digit(bare) or names.least_digit(bare)
        is_restored = depth > 0 or word[0] in "[<"
        depth = max(0, depth + sum(map(word.count, "[<")) - sum(map(word.count, "]>")))
        shown.append(ShownWord(word, names.sign(bare), str(digit) if digit else None, is_restored))
    return shown


def with_own_digits(amount: str, notation: str | None) -> list[tuple[ShownWord, bool]]:
    """Each word of a line's amount, and whether it is part of the numeral with that notation.

    A gap belongs to the numerals on both sides of it.
    """
    shown, wanted = words(amount), (notation or "").split()
    digits = [word.digit for word in shown]
    if [digit for digit in digits if digit] == wanted or not wanted:
        return [(word, True) for word in shown]
    for start in range(len(shown)):
        end = start + len(wanted)
        if digits[start:end] == wanted:
            start -= start > 0 and not digits[start - 1]
            end += end < len(shown) and not digits[end]
            return [(word, start <= index < end) for index, word in enumerate(shown)]
    # The numeral stands among the line's signs.
    return [*((word, True) for word in words(notation or "")), *((word, False) for word in shown)]


def has_marks(text: str) -> bool:
    """Whether an editor marks any of it as damaged, doubtful, restored or the like."""
    return bool(_MARKS.search(text))


def sides(body: str) -> tuple[list[ShownWord], list[ShownWord]]:
    """The signs, and the amount without its comma."""
    shown = words(body)
    signs, amount = (len(_WORD.findall(field)) for field in fields(body))
    return shown[:signs], shown[len(shown) - amount :]


def around(
    text: str, start: int, size: int
) -> tuple[list[ShownWord], list[ShownWord], list[ShownWord]]:
    """What stands before `size` signs of a line, those signs, and what follows."""
    shown, signs = words(text), text_words(text)[start : start + size]
    # A comma or a struck-out sign is a word too, so they are counted by their places.
    ends = [word.end() for word in _WORD.finditer(text)]
    first = bisect_right(ends, signs[0].start) if signs else len(shown)
    last = bisect_left(ends, signs[-1].end) if signs else len(shown)
    return shown[:first], shown[first : last + 1], shown[last + 1 :]


def spaced(shown: list[ShownWord]) -> str:
    return " ".join(word.text for word in shown)


def unlike(line: list[ShownWord], other: list[ShownWord]) -> set[int]:
    """The places of the words that another line lacks, whatever their marks."""
    ours, theirs = (
        [word.sign or word.digit or word.text for word in side] for side in (line, other)
    )
    blocks = SequenceMatcher(None, ours, theirs, autojunk=False).get_matching_blocks()
    shared = {index for block in blocks for index in range(block.a, block.a + block.size)}
    return set(range(len(ours))) - shared
