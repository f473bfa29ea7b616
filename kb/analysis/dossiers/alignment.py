"""Which lines of two tablets, or of two editions of one, answer to each other?

>>> from kb.analysis.examples import tablet
>>> left = tablet("M801 M700 , 1(N01)", "M802 M701 , 2(N01)", "M803 M702 , 3(N01)")
>>> right = tablet("M801 M700 , 1(N01)", "M803 M702 , 4(N01)")
>>> [aligned.difference for aligned in align(left.entries, right.entries)]
['same', 'only left', 'amount']
"""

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
    of_left, of_right = list(map(_features, left)), list(map(_features, right))
    gains = [[_gain(ours, theirs) for theirs in of_right] for ours in of_left]
    # best[i][j] is the most that the lines from i and from j on can gain.
    best = [[0.0] * (len(right) + 1) for _ in range(len(left) + 1)]
    for i in reversed(range(len(left))):
        for j in reversed(range(len(right))):
            best[i][j] = max(best[i + 1][j + 1] + gains[i][j], best[i + 1][j], best[i][j + 1])
    rows, i, j = [], 0, 0
    while i < len(left) and j < len(right):
        if gains[i][j] and best[i][j] == best[i + 1][j + 1] + gains[i][j]:
            rows.append(Aligned(left[i], right[j]))
            i, j = i + 1, j + 1
        elif best[i][j] == best[i + 1][j]:
            rows.append(Aligned(left[i], None))
            i += 1
        else:
            rows.append(Aligned(None, right[j]))
            j += 1
    rows += [Aligned(entry, None) for entry in left[i:]]
    rows += [Aligned(None, entry) for entry in right[j:]]
    return rows


def _amounts(entry: Entry) -> list[str]:
    return [numeral.notation for numeral in entry.numerals]


def _features(entry: Entry) -> set[str]:
    """A sign counts twice, once by its base or parts, so that it outweighs an amount."""
    signs = [token for token in entry.tokens if token not in _LOST]
    families = (f"{base(part)}~*" for sign in signs for part in parts(sign) or [sign])
    features = {*signs, *families, *_amounts(entry)}
    if entry.role == "header":
        features |= {"a header", "at the top"}
    return features or {entry.body}


def _gain(left: set[str], right: set[str]) -> float:
    likeness = 2 * len(left & right) / (len(left) + len(right))
    return likeness if likeness >= _LEAST_LIKENESS else 0.0
