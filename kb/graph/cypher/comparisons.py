"""Properties that a query compares with something that they never are."""

from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import Any, Protocol

from kb.analysis.numerals.systems import SYSTEMS
from kb.graph.cypher.facts import Condition, Facts, Read
from kb.graph.cypher.numbers import as_text
from kb.graph.cypher.operators import ORDERINGS
from kb.graph.cypher.wildcards import misread_names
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


class Contents(Protocol):
    """What only the store can say."""

    def respelt(self, text: str, kind: str) -> str | None:
        """The graph's own spelling of an id or notation, if that is another."""

    def values_of(self, label: str, key: str) -> list[str]: ...


def wrong_comparisons(facts: Facts, contents: Contents) -> Iterator[str]:
    for condition in facts.conditions():
        declared = condition.read.declared
        said = [list(_faults(condition, one, contents)) for one in declared]
        if misread := list(misread_names(condition)):
            yield from misread
        elif all(said):  # whichever owner it has
            yield from said[0] if said else ()


def _faults(condition: Condition, declared: Property, contents: Contents) -> Iterator[str]:
    read, operator, value = condition
    is_list, key = declared.type.endswith("[]"), read.key
    given = value if operator == "IN" and isinstance(value, list) else [value]
    if value is None:
        yield f"Nothing compares with null, not even a missing {key}. Write IS NULL or IS NOT NULL."
    elif operator == "HAS" and not is_list:
        yield f"{key} is not a list. Write = or CONTAINS in place of IN."
    elif operator != "HAS" and any(
        isinstance(compared, list) != is_list for compared in given if compared is not None
    ):
        yield (
            f"{key} is a list. Ask whether a value is IN it, or compare its size()."
            if is_list
            else f"{key} is not a list. Write IN before the list."
        )
    else:
        wanted = _IN_WORDS[declared.type.removesuffix("[]")]
        for item in (
            compared
            for given_value in given
            for compared in (given_value if isinstance(given_value, list) else [given_value])
        ):
            if declared.as_number and operator in ORDERINGS:
                yield as_text(key, declared.as_number)
            elif item is not None and _kind_of(item) != wanted:
                cure = f" For a number, use {declared.as_number}." * bool(declared.as_number)
                yield f"{key} holds a {wanted}, and never {_shown(item)}. {_CURES[wanted]}{cure}"
            elif isinstance(item, str) and operator in _EQUALITIES:
                yield from _never_taken(item, read, declared, contents)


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
