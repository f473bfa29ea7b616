"""The lines of two tablets, or of two editions of one, set side by side."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from loaders.atf.names import base, parts
from loaders.records import Entry

Difference = Literal["same", "marks", "amount", "signs", "both", "only left", "only right"]

_LEAST_LIKENESS = 0.3
_LOST = ("x", "...")


class Aligned(NamedTuple):
    left: Entry | None
    right: Entry | None

    @property
    def difference(self) -> Difference:
        """`marks` is for lines that differ only in what the editor marks, such as damage."""
        left, right = self
        if not (left and right):
            return "only left" if left else "only right"
        if left.tokens != right.tokens:
            return "signs" if _amounts(left) == _amounts(right) else "both"
        if _amounts(left) != _amounts(right):
            return "amount"
        return "same" if left.body.split() == right.body.split() else "marks"


def align(left: Sequence[Entry], right: Sequence[Entry]) -> list[Aligned]:
    """The pairing that keeps both orders and has the most in common."""
    lefts, rights = ([_features(each) for each in side] for side in (left, right))
    gains = [[_gain(a, b) for b in rights] for a in lefts]
    # best[i][j] is the most that the lines from i and from j on can gain.
    best = [[0.0] * (len(right) + 1) for _ in range(len(left) + 1)]
    for i in reversed(range(len(left))):
        for j in reversed(range(len(right))):
            best[i][j] = max(best[i + 1][j + 1] + gains[i][j], best[i + 1][j], best[i][j + 1])
    rows, i, j = [], 0, 0
    while i < len(left) and j < len(right):
        if gains[i][j] and best[i][j] == best[i + 1][j + 1] + gains[i][j]:
            rows.append(Aligned(left[i], right[j]))
        else:
            is_left_over = best[i][j] == best[i + 1][j]
            rows.append(Aligned(left[i], None) if is_left_over else Aligned(None, right[j]))
        i, j = i + bool(rows[-1].left), j + bool(rows[-1].right)
    return [*rows, *(Aligned(e, None) for e in left[i:]), *(Aligned(None, e) for e in right[j:])]


def _amounts(entry: Entry) -> list[str]:
    return [each.notation for each in entry.numerals]


def _features(entry: Entry) -> set[str]:
    """A sign counts twice, once by its base or parts, so that it outweighs an amount."""
    signs = [each for each in entry.tokens if each not in _LOST]
    families = (f"{base(part)}~*" for each in signs for part in parts(each) or [each])
    found = {*signs, *families, *_amounts(entry)}
    if entry.role == "header":
        found |= {"a header", "at the top"}
    return found or {entry.body}


def _gain(left: set[str], right: set[str]) -> float:
    likeness = 2 * len(left & right) / (len(left) + len(right))
    return likeness if likeness >= _LEAST_LIKENESS else 0.0
