"""Letting Neo4j stop a query in the middle of a long expression.

Neo4j looks at a query's time limit between rows, and when it asks the transaction for something.
A loop over a list does neither, so each of its turns is made to ask for the transaction's date.

>>> print(stoppable("RETURN reduce(s = 0, x IN range(1, $n) | s + x) AS sum"))
RETURN reduce(s = 0, x IN range(1, $n) | CASE WHEN date() IS NOT NULL THEN (s + x) END) AS sum
"""

from collections.abc import Iterator

from kb.graph.cypher.columns import edited_under_its_names
from kb.graph.cypher.parsing import parse
from kb.graph.cypher.tree import Edit, Tree

_LOOPS = ("reduce", "comprehension", "quantified")
_AFTER_A_CHECK = "CASE WHEN date() IS NOT NULL THEN"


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
