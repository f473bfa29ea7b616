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
        match = re.fullmatch(r"(\S+) (?:is|are|=) (.+)", " ".join(plain(text).split()), re.I)
        function = function_named(match[2]) if match else None
        return cls(parse_signs(match[1]), function) if match and function else None

    def __str__(self) -> str:
        return f"{self.signs} is {'goods' if self.function == 'goods' else 'a holder'}"


def function_named(text: str) -> AssumedFunction | None:
    return _WORDS.get(plain(text).strip(" .").lower().removeprefix("a "))


def functions_assumed(
    assumptions: Iterable[FunctionAssumption], written: Collection[str]
) -> dict[str, AssumedFunction]:
    """By sign. One that is named by itself is not reached by a wildcard."""
    widest_first = sorted(assumptions, key=lambda assumption: not assumption.signs.wildcard)
    return {
        sign: assumption.function
        for assumption in widest_first
        for sign in (assumption.signs.name, *written)
        if assumption.signs.include(sign)
    }
