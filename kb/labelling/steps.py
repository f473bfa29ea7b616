"""A probability built up one piece of evidence at a time, so that the pieces make the whole."""

from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse

from kb.labelling.design import Design, Floats, Indices, span
from kb.labelling.features import OBJECT_KINDS

StepKind = Literal[
    "base", "object", "place", "line", "previous", "signs", "tablet", "digits", "mate"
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
    return lambda row, column: next(
        (design.names[each] for each in _ranked(design.by_numeral, row, preference)), ""
    )


def citing_others(
    design: Design, features: sparse.csr_array, row_of: Indices, pulls: Floats
) -> Cite:
    """The feature that pulls hardest, of those that say nothing of the numeral's own object.

    `row_of` gives each numeral's row of `features`, and `pulls` has a row for each class.
    """
    ranked = cache(lambda row, column: _ranked(features, row, pulls[column]))

    def cite(row: int, column: int) -> str:
        own = design.about_object.indices[span(design.about_object, row)].tolist()
        return next(
            (design.names[each] for each in ranked(row_of[row], column) if each not in own), ""
        )

    return cite


def _ranked(features: sparse.csr_array, row: int, pulls: Floats) -> list[int]:
    """The features of a row that pull at all, the hardest first."""
    cells = span(features, row)
    columns = features.indices[cells]
    found = features.data[cells] * pulls[columns]
    ranked: list[int] = columns[np.argsort(-found, kind="stable")[: (found > 0).sum()]].tolist()
    return ranked
