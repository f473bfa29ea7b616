"""What the model of count or volume may know of mates and their tablet, before their digits."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from kb.analysis.labelling.design import Design, Flags, Floats
from kb.analysis.labelling.features import OBJECT_KINDS, TABLET_SIGN_KINDS
from kb.analysis.labelling.mates import Mates
from kb.analysis.labelling.steps import StepKind

_SCALES = (
    dict.fromkeys(TABLET_SIGN_KINDS, 0.5)
    | {"IMPLICIT_OBJECT": 1.7}
    | dict.fromkeys(OBJECT_KINDS, 1.7)
)
_LENGTH_DAMPING = 0.5
# The shares of an object's weight that pass to its tablet, and to the lines that continue it.
_TO_TABLET = 0.4
_TO_NEXT = 0.3
# Their columns follow the features'.
_EXTRAS = ("line", "tablet", "total", "no object", "after a volume", "after a count")


class Cues(NamedTuple):
    """Matrices with a column for each of the model's weights."""

    design: Design  # its features are the first columns
    scales: Floats  # for each feature
    of_set: dict[StepKind, sparse.csr_array]
    of_tablet: sparse.csr_array

    @property
    def tablet_bias(self) -> int:
        return len(self.design.names) + _EXTRAS.index("tablet")


def cues_of(mates: Mates, design: Design) -> Cues:
    # A feature of one tablet alone could only repeat that tablet's digits.
    scales = design.scales(_SCALES) * (design.tablets_with > 1)
    scaled = design.scaled(scales, _LENGTH_DAMPING)
    heads = [mates.amounts[row] for row in mates.first]
    is_usable = mates.members @ mates.is_usable > 0
    is_named = np.array([bool(each.numeral.counts) for each in heads], bool)
    is_total = mates.members @ np.array([a.entry.role != "summary" for a in mates.amounts]) == 0
    objects = scaled.by_numeral[mates.first] * is_usable[:, None]

    above = mates.continues[mates.first]
    continued = _TO_NEXT * scaled.by_numeral[above] * (above >= 0)[:, None]
    measures = np.array([mates.amounts[row].measure if row >= 0 else None for row in above])
    after = {"after a volume": measures == "volume", "after a count": measures == "count"}

    # A tablet's objects speak for it together, each the less the more there are.
    spread = (mates.on_tablet @ (is_usable & is_named) + 1.0) ** -_LENGTH_DAMPING
    tablets = scaled.by_tablet + _TO_TABLET * (mates.on_tablet @ objects) * spread[:, None]

    none = sparse.csr_array(objects.shape)
    of_set: dict[StepKind, sparse.csr_array] = {
        "base": _widened(none, {"line": np.ones(len(heads), bool)}),
        "object": _widened(objects, {}),
        "place": _widened(none, {"total": is_total, "no object": ~is_named}),
        "previous": _widened(continued, after),
    }
    of_tablet = _widened(tablets, {"tablet": np.ones(tablets.shape[0], bool)})
    return Cues(design, scales, of_set, of_tablet)


def _widened(
    features: sparse.csr_array | sparse.coo_array, extras: dict[str, Flags]
) -> sparse.csr_array:
    absent = np.zeros(features.shape[0])
    columns = np.column_stack([extras.get(name, absent) for name in _EXTRAS]) * 1.0
    return sparse.csr_array(sparse.hstack([features, sparse.csr_array(columns)]))
