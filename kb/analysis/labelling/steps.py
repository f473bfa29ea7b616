"""A probability built up one piece of evidence at a time, so that the pieces make the whole."""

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
Cite = Callable[[int, int], str]

_WELL_KNOWN = 8  # tablets


def nothing(row: int, column: int) -> str:
    return ""


class Step(NamedTuple):
    kind: StepKind
    p: Floats  # for each amount and class, given this evidence and that of the steps before
    # The id of what most favours a class, given the row of an amount and the column of the class.
    cite: Cite = nothing


def citing_objects(design: Design) -> Cite:
    """The object itself, unless it is so rare that its family must have spoken for it."""
    tablets = design.tablets_with
    preference = tablets * (tablets > 1) * design.of_kinds(OBJECT_KINDS) * 1.0
    preference[design.of_kinds(["OBJECT"]) & (tablets >= _WELL_KNOWN)] = np.inf
    preference[design.of_kinds(["OBJECT"])] *= 1.01  # a family of one is cited as the object
    ranking = cache(lambda: _ranking(design.by_numeral, preference))
    return lambda row, column: next((design.names[each] for each in ranking()(row)), "")


def citing_others(
    design: Design, features: sparse.csr_array, row_of: Indices, pulls: Floats
) -> Cite:
    """The feature that pulls hardest, of those that say nothing of the numeral's own object.

    `row_of` gives each numeral's row of `features`, and `pulls` has a row for each class.
    """
    ranking = cache(lambda column: _ranking(features, pulls[column]))

    def cite(row: int, column: int) -> str:
        own = design.about_object.indices[span(design.about_object, row)].tolist()
        return next(
            (design.names[each] for each in ranking(column)(row_of[row]) if each not in own), ""
        )

    return cite


def _ranking(features: sparse.csr_array, pulls: Floats) -> Callable[[int], list[int]]:
    """For each row, the features that pull at all, the hardest first."""
    found, ends = features.data * pulls[features.indices], features.indptr
    rows = np.repeat(np.arange(len(ends) - 1), np.diff(ends))
    order = np.lexsort((-found, rows))
    order = order[found[order] > 0]
    columns = features.indices[order].tolist()
    starts = np.searchsorted(rows[order], np.arange(len(ends))).tolist()
    return lambda row: columns[starts[row] : starts[row + 1]]
