"""Rows of pairs, put in the one form for which a shuffle is honest.

A shuffle makes any pair of values. So a pair that was listed once is listed both ways, and the
engine is told if no row may have one value twice.
"""

import math
from collections import Counter
from typing import NamedTuple

from kb.common.errors import KbError
from kb.workbench.table_rows import Row

_TELLING = 5  # where chance would give so many rows of a kind, having none is the query's doing
_OFTEN = 0.2  # a share of rows with equal values that is too large to allow for


class PairRows(NamedTuple):
    rows: list[Row]
    never_equal: bool
    is_symmetric: bool


def pair_rows(given: list[Row]) -> PairRows:
    rows = set(given)  # only tablets are counted, so a repeat says nothing
    if _are_listed_once(rows):
        rows |= set(map(_turned, rows))
    equal, share = set(filter(is_with_itself, rows)), _share_equal_by_chance(rows)
    if share > _OFTEN and not equal and share * len(rows) >= _TELLING:
        raise KbError(
            "No row has the same value as a and as b, and with so few values that alone makes "
            "them go together. No shuffle could keep to it. Return the rows with equal values too."
        )
    never_equal = 0 < share <= _OFTEN
    if never_equal:
        rows -= equal
    is_symmetric = all(isinstance(row.a, str) and _turned(row) in rows for row in rows)
    return PairRows(list(rows), never_equal, is_symmetric)


def is_with_itself(row: Row) -> bool:
    """Equal numbers or truth values in two columns are not one thing."""
    return isinstance(row.a, str) and row.a == row.other


def _turned(row: Row) -> Row:
    return row._replace(a=row.other, other=row.a)


def _share_equal_by_chance(rows: set[Row]) -> float:
    firsts, seconds = Counter(row.a for row in rows), Counter(row.other for row in rows)
    texts = (value for value in firsts if isinstance(value, str))
    return sum(firsts[text] * seconds[text] for text in texts) / len(rows) ** 2


def _are_listed_once(rows: set[Row]) -> bool:
    """Whether no pair comes in both orders, though several should."""
    of_texts = (row for row in rows if isinstance(row.a, str))
    pairs = {(row.a, row.other) for row in of_texts if not is_with_itself(row)}
    if any((b, a) in pairs for a, b in pairs):
        return False
    firsts, seconds = Counter(row.a for row in rows), Counter(row.other for row in rows)
    # By a Poisson approximation, the chance that each pair would also come turned round.
    chances = (-math.expm1(-firsts[b] * seconds[a] / len(rows)) for a, b in pairs)
    return sum(chances) >= _TELLING
