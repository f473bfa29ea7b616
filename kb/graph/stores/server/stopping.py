"""Letting Neo4j stop a query in the middle of a long expression.

Neo4j looks at a query's time limit between rows, and when it asks the transaction for something.
A loop over a list does neither, so each of its turns is made to ask for the transaction's date.

>>> print(stoppable("RETURN reduce(s = 0, x IN range(1, $n) | s + x) AS sum"))
RETURN reduce(s = 0, x IN range(1, $n) | CASE WHEN date() IS NOT NULL THEN (s + x) END) AS sum

Nothing can stop it in the middle of a regular expression, so those that may never end are refused:

>>> may_never_end("(.*M288){20}"), may_never_end("(M[0-9]+ )+.*M288")
(True, False)
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from kb.graph.cypher.columns import edited_under_its_names
from kb.graph.cypher.parsing import parse
from kb.graph.cypher.tree import Edit, Tree

_LOOPS = ("reduce", "comprehension", "quantified")
_AFTER_A_CHECK = "CASE WHEN date() IS NOT NULL THEN"

_MOST_OPEN_REPEATS = 6
_ONE_CHARACTER = re.compile(r"\\Q.*?\\E|\\.|\[[^]]*]", re.S)  # or quoted text
_OPEN_REPEAT = re.compile(r"[*+]|,\d*}")
# Text can be divided among its turns in many ways: it has `.*` inside, or ends in a repeat.
_AMBIGUOUS_GROUP = re.compile(r"(?:\.[*+][^(]*|[*+?}])\)[*+{]")


def may_never_end(pattern: str) -> bool:
    shape = _ONE_CHARACTER.sub("c", pattern)
    has_many_repeats = len(_OPEN_REPEAT.findall(shape)) > _MOST_OPEN_REPEATS
    return has_many_repeats or bool(_AMBIGUOUS_GROUP.search(shape))


def require_patterns_that_end(cypher: str, parameters: Mapping[str, Any]) -> None:
    for match in (tree for tree in parse(cypher).walk("binary") if tree.value == "=~"):
        pieces = match.last.walk("string", "parameter")
        if may_never_end("".join(_text_of(piece, parameters) for piece in pieces)):
            raise match.last.error(
                "Neo4j could not be stopped if this regular expression ran on",
                f"Put no repeat inside a repeat, and use at most {_MOST_OPEN_REPEATS} of * and +.",
            )


def _text_of(piece: Tree, parameters: Mapping[str, Any]) -> str:
    if piece.kind == "parameter":
        return str(parameters.get(piece.value))
    return piece.value[1:-1].replace("\\\\", "\\")


def stoppable(cypher: str) -> str:
    statement = parse(cypher)
    checks = (edit for loop in statement.walk(*_LOOPS) for edit in _check_in(loop))
    return edited_under_its_names(statement, *checks)


def _check_in(loop: Tree) -> Iterator[Edit]:
    if where := loop.get("where"):
        # After NOT, a pattern is still a condition and not a list.
        step, opening = where.last, f" {_AFTER_A_CHECK} NOT NOT ("
    elif loop.parts[-2].kind != "IN":
        step, opening = loop.last, f"{_AFTER_A_CHECK} ("
    else:
        return  # it only copies a list
    yield step.start, step.start, opening
    yield step.end, step.end, ") END"
