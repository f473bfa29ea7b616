"""One query on both stores."""

import json
import math
from typing import NamedTuple

from kb.common.errors import QueryError, TimeLimitError
from kb.graph.results import Limits

SAME, REFUSED, DIFFERENT = "same", "refused", "different"
INVALID, LENIENT, TOO_LARGE = "refused by both", "refused by Neo4j alone", "too large to compare"
_LIMITS = Limits(5, 50_000)


class Outcome(NamedTuple):
    verdict: str
    detail: str = ""
    rows: int = 0


def compare(query, embedded, neo4j, limits=_LIMITS):
    """`limits` is None for a query that the explorer would not run."""
    answers = []
    for store in (neo4j, embedded):
        try:
            answers.append(store.query(query.cypher, query.parameters, limits=limits))
        except TimeLimitError:
            return Outcome(TOO_LARGE, f"{store.name} ran out of time")
        except QueryError as error:
            answers.append(str(error))
    theirs, ours = answers
    if isinstance(ours, str):
        return Outcome(INVALID, theirs) if isinstance(theirs, str) else Outcome(REFUSED, ours)
    if isinstance(theirs, str):
        return Outcome(LENIENT, theirs)
    if ours.truncated and theirs.truncated:
        return Outcome(TOO_LARGE)
    if ours.columns != theirs.columns:
        return Outcome(DIFFERENT, f"Columns {ours.columns}, not {theirs.columns}")
    found, wanted = (_rows(each, query) for each in (ours, theirs))
    if len(found) != len(wanted):
        return Outcome(DIFFERENT, f"{len(found)} rows, not {len(wanted)}")
    for row, right in zip(found, wanted, strict=True):
        for column, value, other in zip(ours.columns, row, right, strict=True):
            if not _agree(value, other):
                return Outcome(DIFFERENT, f"{column} is {value!s:.400}, not {other!s:.400}")
    return Outcome(SAME, rows=len(found))


def _rows(result, query):
    rows = [
        [
            sorted(value, key=str) if at in query.bags and value else value
            for at, value in enumerate(row.values())
        ]
        for row in result.rows
    ]
    return rows if query.ordered else sorted(rows, key=_rough)


def _rough(row):
    def rounded(text):
        return float(f"{round(float(text), 6):.6g}") + 0.0

    return json.dumps(json.loads(json.dumps(row), parse_float=rounded), sort_keys=True)


def _agree(a, b):
    """Floats may differ in their last digits, but never an integer from a float."""
    if type(a) is not type(b):
        return False
    if isinstance(a, list):
        return len(a) == len(b) and all(map(_agree, a, b))
    if isinstance(a, dict):
        return a.keys() == b.keys() and all(_agree(a[key], b[key]) for key in a)
    if isinstance(a, float):
        return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-9) or (math.isnan(a) and math.isnan(b))
    return a == b
