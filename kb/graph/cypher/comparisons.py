"""Properties that a query compares with something that they never are."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import Any, Protocol

from kb.analysis.numerals.systems import SYSTEMS
from kb.graph.cypher.facts import Condition, Facts, Read
from kb.graph.cypher.numbers import as_text
from kb.graph.cypher.operators import ORDERINGS
from kb.graph.model import NODES
from kb.graph.model.declaration import Property
from loaders.wording import first_of

_EQUALITIES = ("=", "<>", "!=", "IN", "HAS")
_IN_WORDS = {"string": "text", "int": "number", "float": "number", "boolean": "truth value"}
_CURES = {
    "text": "Put the value in quotes.",
    "number": "Write a number, without quotes.",
    "truth value": "Write true or false, without quotes.",
}
_ALSO_CALLED = {system.name: key for key, system in SYSTEMS.items()} | {
    "capacity measure": "volume"
}
_MOST_LISTED = 12

_VARIANTS = re.compile(r"\b(M\d+)~\*")
_COMPOUNDS = re.compile(r"\b(M\d+[\w~@]*\+)\*")
# In a line's own text, a bare `*` is the editor's mark for a collated sign.
_ANY_SIGN = re.compile(r"(?<=\d) \*|^\* |\bM\d+\*$")
_NO_WILDCARD = "Cypher has no wildcard such as"
_SPECIAL = re.compile(r"(?<=\w)\+(?=[MX(]|\d+\()|(?<=\d)\((?=N\d)")


class Contents(Protocol):
    """What only the store can say."""

    def respelt(self, text: str, kind: str) -> str | None:
        """The graph's own spelling of an id or notation, if that is another."""

    def values_of(self, label: str, key: str) -> list[str]: ...


def wrong_comparisons(facts: Facts, contents: Contents) -> Iterator[str]:
    for condition in facts.conditions():
        if warnings := list(_misread_names(condition)):
            yield from warnings
            continue
        # Without a label, several nodes may have the property. It must be wrong for them all.
        by_owner = [list(_faults(condition, one, contents)) for one in condition.read.declared]
        if by_owner and all(by_owner):
            yield from by_owner[0]


def _faults(condition: Condition, declared: Property, contents: Contents) -> Iterator[str]:
    read, operator, value = condition
    if warning := _wrong_shape(condition, declared):
        yield warning
        return
    wanted = _IN_WORDS[declared.type.removesuffix("[]")]
    for item in _flattened(value):
        if declared.as_number and operator in ORDERINGS:
            yield as_text(read.key, declared.as_number)
        elif item is not None and _kind_of(item) != wanted:
            cure = _CURES[wanted]
            if declared.as_number:
                cure += f" For a number, use {declared.as_number}."
            yield f"{read.key} holds a {wanted}, and never {_shown(item)}. {cure}"
        elif isinstance(item, str) and operator in _EQUALITIES:
            yield from _never_taken(item, read, declared, contents)


def _wrong_shape(condition: Condition, declared: Property) -> str | None:
    """A comparison with null, or of a list with a single value."""
    read, operator, value = condition
    key, is_list = read.key, declared.type.endswith("[]")
    if value is None:
        return (
            f"Nothing compares with null, not even a missing {key}. Write IS NULL or IS NOT NULL."
        )
    if operator == "HAS":
        return None if is_list else f"{key} is not a list. Write = or CONTAINS in place of IN."
    others = value if operator == "IN" and isinstance(value, list) else [value]
    if all(isinstance(other, list) == is_list for other in others if other is not None):
        return None
    if is_list:
        return f"{key} is a list. Ask whether a value is IN it, or compare its size()."
    return f"{key} is not a list. Write IN before the list."


def _flattened(value: Any) -> Iterator[Any]:
    if isinstance(value, list):
        for item in value:
            yield from _flattened(item)
    else:
        yield value


def _never_taken(text: str, read: Read, declared: Property, contents: Contents) -> Iterator[str]:
    takes = "ids" if declared.name == "id" and not declared.takes else declared.takes
    if takes in ("ids", "notations"):
        if meant := contents.respelt(text, str(takes)):
            yield f"The graph has no {_shown(text)}. It spells that {_shown(meant)}."
    elif takes:
        labels = sorted(read.owners & NODES.keys()) if takes == "few" else []
        stored = [value for label in labels for value in contents.values_of(label, read.key)]
        if (known := stored if takes == "few" else takes) and text not in known:
            yield f"{read.key} is never {_shown(text)}. {_nearest(text, known)}"


def _nearest(text: str, known: Sequence[str]) -> str:
    typed, by_lower = text.strip().lower(), {name.lower(): name for name in known}
    near = [
        *(name for name in by_lower if name in (typed, _ALSO_CALLED.get(typed, "").lower())),
        *(name for name in by_lower if typed and typed in name.split()),
        *get_close_matches(typed, by_lower, n=1),
    ]
    if near:
        return f"Did you mean {_shown(by_lower[near[0]])}?"
    return f"It is one of {first_of(known, _MOST_LISTED)}."


def _kind_of(value: Any) -> str:
    if isinstance(value, bool):
        return "truth value"
    return "number" if isinstance(value, int | float) else "text"


def _shown(value: Any) -> str:
    return f"'{value[:40]}'" if isinstance(value, str) else str(value).lower()


def _misread_names(condition: Condition) -> Iterator[str]:
    """Names of signs and digits that Cypher reads otherwise than our own commands do."""
    values = condition.value if isinstance(condition.value, list) else [condition.value]
    for text in (value for value in values if isinstance(value, str)):
        is_a_line = condition.read.key in ("text", "atf", "amount", "correction")
        if match := _VARIANTS.search(text):
            yield f"{_NO_WILDCARD} {match[0]}. Ask for a Sign whose base = '{match[1]}'."
        elif match := _COMPOUNDS.search(text):
            yield f"{_NO_WILDCARD} {match[0]}. Write STARTS WITH '{match[1]}'."
        elif _ANY_SIGN.search(text) and not is_a_line:
            yield f"{_NO_WILDCARD} that in '{text[:40]}'. Write STARTS WITH, or =~ with .* in it."
        elif condition.operator == "=~" and (match := _SPECIAL.search(text)):
            yield (
                f"After =~, '{text[:40]}' is a regular expression, in which {match[0]} does not "
                "stand for itself. Write = or CONTAINS, or put the name between \\\\Q and \\\\E."
            )
