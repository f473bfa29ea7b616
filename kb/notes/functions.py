"""An assumption that a sign names goods, or belongs to holders' names."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from kb.analysis.accounts.account import AssumedFunction
from kb.analysis.signs.patterns import Signs, parse_signs
from kb.notes.note import Note
from loaders.atf.typography import plain

_WORDS: dict[str, AssumedFunction] = {
    "goods": "goods",
    "good": "goods",
    "holder": "holder",
    "holders": "holder",
}


class FunctionAssumption(NamedTuple):
    signs: Signs
    function: AssumedFunction

    @classmethod
    def of(cls, note: Note) -> "FunctionAssumption | None":
        function = function_named(note.text) if note.kind == "assumption" else None
        return cls(parse_signs(note.target), function) if function else None

    @classmethod
    def parse(cls, text: str) -> "FunctionAssumption | None":
        """From `M218 is a holder`."""
        found = re.fullmatch(r"(\S+) (?:is|are|=) (.+)", " ".join(plain(text).split()), re.I)
        function = function_named(found[2]) if found else None
        return cls(parse_signs(found[1]), function) if found and function else None

    def __str__(self) -> str:
        return f"{self.signs} is {'goods' if self.function == 'goods' else 'a holder'}"


def function_named(text: str) -> AssumedFunction | None:
    return _WORDS.get(plain(text).strip(" .").lower().removeprefix("a "))


def functions_assumed(
    assumptions: Iterable[FunctionAssumption], written: Collection[str]
) -> dict[str, AssumedFunction]:
    """By sign. One that is named by itself is not reached by a wildcard."""
    widest_first = sorted(assumptions, key=lambda each: not each.signs.wildcard)
    return {
        sign: each.function
        for each in widest_first
        for sign in (each.signs.name, *written)
        if each.signs.include(sign)
    }
