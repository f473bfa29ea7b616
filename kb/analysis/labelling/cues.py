"""Before we look at a numeral's digits, what suggests that it is a count or a volume?

The cues are its object, its place on the tablet, the line above it, and the tablet's other signs.
Each is a matrix with a row for each set of mates and a column for each weight of the model, so that
a row times the weights is what that cue adds to the log odds of a volume.

>>> from kb.analysis.examples import accounts
>>> from kb.analysis.labelling.joint import joint_design
>>> from kb.analysis.labelling.mates import mates_of
>>> corpus = accounts([["M700 , 1(N39B)", ", 2(N01)"]] * 2)
>>> cues = cues_of(mates_of(corpus), joint_design(corpus))
>>> def cues_in(kind, row):
...     return sorted(cues.names[column] for column in cues.of_set[kind][[row]].nonzero()[1])

The first line has an object. The second has none, so it takes after the line above:

>>> cues_in("object", 0)
['OBJECT=M700', 'OBJECT_FAMILY=M700']
>>> cues_in("place", 1)
['no object']
>>> cues_in("previous", 1)
['OBJECT=M700', 'OBJECT_FAMILY=M700', 'after a volume']
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from kb.analysis.labelling.design import Design, Flags, Floats
from kb.analysis.labelling.features import OBJECT_KINDS, TABLET_SIGN_KINDS
from kb.analysis.labelling.mates import Mates
from kb.analysis.labelling.steps import StepKind

# By kind of feature. A larger scale lets its weight grow further under the same penalty.
_SCALES = (
    dict.fromkeys(TABLET_SIGN_KINDS, 0.5)
    | {"IMPLICIT_OBJECT": 1.7}
    | dict.fromkeys(OBJECT_KINDS, 1.7)
)
_LENGTH_DAMPING = 0.5
# The shares of an object's weight that pass to its tablet, and to the lines that continue it.
_TO_TABLET = 0.4
_TO_NEXT = 0.3
# The weights that belong to no feature. The first two are the biases of a line and of a tablet.
_EXTRAS = ("line", "tablet", "total", "no object", "after a volume", "after a count")

_Matrix = sparse.csr_array | sparse.coo_array


class Cues(NamedTuple):
    """Its matrices have a column for each feature of `design`, and then for each extra weight."""

    design: Design
    scales: Floats  # for each feature
    of_set: dict[StepKind, sparse.csr_array]  # each has a row for each set of mates
    of_tablet: sparse.csr_array

    @property
    def names(self) -> list[str]:
        return [*self.design.names, *_EXTRAS]

    @property
    def tablet_bias(self) -> int:
        """The column of that weight."""
        return len(self.design.names) + _EXTRAS.index("tablet")


def cues_of(mates: Mates, design: Design) -> Cues:
    # A feature of one tablet alone could only repeat that tablet's digits.
    scales = design.scales(_SCALES) * (design.tablets_with > 1)
    scaled = design.scaled(scales, _LENGTH_DAMPING)

    is_usable = mates.any_in_set(mates.is_usable)
    has_object = np.array([bool(mates.amounts[row].numeral.counts) for row in mates.first], bool)
    is_entry = np.array([amount.entry.role != "summary" for amount in mates.amounts], bool)
    is_total = ~mates.any_in_set(is_entry)
    objects = scaled.by_numeral[mates.first] * is_usable[:, None]

    no_features = sparse.csr_array(objects.shape)
    of_set: dict[StepKind, sparse.csr_array] = {
        "base": _with_extras(no_features, {"line": np.ones(len(mates.first), bool)}),
        "object": _with_extras(objects, {}),
        "place": _with_extras(no_features, {"total": is_total, "no object": ~has_object}),
        "previous": _of_the_line_above(mates, scaled),
    }

    # A tablet's objects speak for it together, each the less the more there are.
    objects_on_tablet = mates.on_tablet @ (is_usable & has_object)
    damping = (objects_on_tablet + 1.0) ** -_LENGTH_DAMPING
    tablets = scaled.by_tablet + _TO_TABLET * (mates.on_tablet @ objects) * damping[:, None]
    of_tablet = _with_extras(tablets, {"tablet": np.ones(tablets.shape[0], bool)})
    return Cues(design, scales, of_set, of_tablet)


def _of_the_line_above(mates: Mates, scaled: Design) -> sparse.csr_array:
    """For a line without an object: the object above it, and any measure that digits show there."""
    above = mates.continues[mates.first]
    objects = _TO_NEXT * scaled.by_numeral[above] * (above >= 0)[:, None]
    measures = np.array([mates.amounts[row].measure if row >= 0 else None for row in above])
    extras = {"after a volume": measures == "volume", "after a count": measures == "count"}
    return _with_extras(objects, extras)


def _with_extras(features: _Matrix, extras: dict[str, Flags]) -> sparse.csr_array:
    absent = np.zeros(features.shape[0])
    columns = np.column_stack([extras.get(name, absent) for name in _EXTRAS]).astype(float)
    return sparse.csr_array(sparse.hstack([features, sparse.csr_array(columns)]))
