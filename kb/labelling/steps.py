"""A probability built up one piece of evidence at a time, so that the pieces make the whole."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse

from kb.labelling.design import Floats

Kind = Literal["base", "object", "place", "line", "previous", "signs", "tablet", "digits", "mate"]
Cite = Callable[[int, int], str]


def nothing(row: int, column: int) -> str:
    return ""


class Step(NamedTuple):
    kind: Kind
    p: Floats  # for each amount and class, given this evidence and that of the steps before
    # The id of what most favours a class, given the row of an amount and the column of the class.
    cite: Cite = nothing


def preferences(names: list[str]) -> Floats:
    """A reason cites an object itself unless something else pulls far harder."""
    return np.array([3.0 if name.startswith("OBJECT=") else 1.0 for name in names])


def strongest(features: sparse.csr_array, row: int, pulls: Floats, names: list[str]) -> str:
    """The feature of a row that pulls hardest, if any pulls at all."""
    span = slice(*features.indptr[row : row + 2])
    columns = features.indices[span]
    found = features.data[span] * pulls[columns]
    return names[columns[np.argmax(found)]] if len(found) and found.max() > 0 else ""
