"""A line's text as words to draw, each with the editor's marks."""

import re
from typing import NamedTuple

from loaders.atf import names
from loaders.atf.body import fields

_MARKS = re.compile(r"(?<=!)\(.*|[\[\]<>#?!*]")
_WORD = re.compile(r",|[^\s,]+")


class ShownWord(NamedTuple):
    text: str  # as written
    sign: str | None
    digit: str | None
    is_restored: bool


def words(text: str) -> list[ShownWord]:
    found, depth = [], 0
    for word in _WORD.findall(text):
        bare = _MARKS.sub("", word)
        digit = names.digit(bare)
        is_restored = depth > 0 or word[0] in "[<"
        depth = max(0, depth + sum(map(word.count, "[<")) - sum(map(word.count, "]>")))
        found.append(ShownWord(word, names.sign(bare), str(digit) if digit else None, is_restored))
    return found


def sides(body: str) -> tuple[list[ShownWord], list[ShownWord]]:
    """The signs, and the amount without its comma."""
    found = words(body)
    signs, amount = (len(_WORD.findall(each)) for each in fields(body))
    return found[:signs], found[len(found) - amount :]


def around(text: str, sign: str) -> tuple[list[ShownWord], list[ShownWord], list[ShownWord]]:
    """What stands before the sign's last use in the line, that use, and what follows."""
    found = words(text)
    last = max((at for at, word in enumerate(found) if word.sign == sign), default=len(found))
    return found[:last], found[last : last + 1], found[last + 1 :]
