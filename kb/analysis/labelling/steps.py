"""A probability is built up in steps. Which feature should each step cite as its reason?

A step for the object cites that object. But a rare variant has mostly its family's weight, and then
the family is cited:

>>> from kb.analysis.examples import accounts
>>> from kb.analysis.labelling.joint import joint_design
>>> design = joint_design(accounts([["M700~a , 1(N01)"]] + [["M700 , 1(N01)"]] * 8))
>>> cite = citing_objects(design)
>>> cite(0, 0), cite(1, 0)
('OBJECT_FAMILY=M700', 'OBJECT=M700')
"""

from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse

from kb.analysis.labelling.design import Design, Floats, Indices, span
from kb.analysis.labelling.features import OBJECT_KINDS

StepKind = Literal[
    "base",
    "object",
    "place",
    "line",
    "previous",
    "signs",
    "tablet",
    "digits",
    "mate",
    "size",
    "order",
]
# The id of what most favours a class, given the row of an amount and the column of the class.
Cite = Callable[[int, int], str]

_WELL_KNOWN = 8  # tablets


def nothing(row: int, column: int) -> str:
    return ""


class Step(NamedTuple):
    kind: StepKind
    p: Floats  # for each amount and class, given this evidence and that of the steps before
    cite: Cite = nothing


def citing_objects(design: Design) -> Cite:
    tablets, is_object = design.tablets_with, design.of_kinds(["OBJECT"])
    preference = tablets * (tablets > 1) * design.of_kinds(OBJECT_KINDS) * 1.0
    preference[is_object & (tablets >= _WELL_KNOWN)] = np.inf
    preference[is_object] *= 1.01  # a family of one is cited as the object

    @cache
    def ranking() -> _Ranking:
        return _Ranking(design.by_numeral, preference)

    def cite(row: int, column: int) -> str:
        features = ranking().of_row(row)
        return design.names[features[0]] if features else ""

    return cite


def citing_others(
    design: Design, features: sparse.csr_array, row_of: Indices, pulls: Floats
) -> Cite:
    """The feature that pulls hardest, of those that say nothing of the numeral's own object.

    `row_of` gives each numeral's row of `features`, and `pulls` has a row for each class.
    """

    @cache
    def ranking(column: int) -> _Ranking:
        return _Ranking(features, pulls[column])

    def cite(row: int, column: int) -> str:
        about_object = design.about_object.indices[span(design.about_object, row)].tolist()
        for feature in ranking(column).of_row(row_of[row]):
            if feature not in about_object:
                return design.names[feature]
        return ""

    return cite


class _Ranking:
    """For each row of a matrix, the features that pull at all, the hardest first."""

    def __init__(self, features: sparse.csr_array, pulls: Floats) -> None:
        pull_of_cell = features.data * pulls[features.indices]
        row_of_cell = np.repeat(np.arange(features.shape[0]), np.diff(features.indptr))
        order = np.lexsort((-pull_of_cell, row_of_cell))
        order = order[pull_of_cell[order] > 0]
        self._features = features.indices[order]
        self._starts = row_of_cell[order].searchsorted(np.arange(features.shape[0] + 1)).tolist()

    def of_row(self, row: int) -> list[int]:
        ranked: list[int] = self._features[self._starts[row] : self._starts[row + 1]].tolist()
        return ranked
