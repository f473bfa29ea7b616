"""How likely is a notation as a volume, and how likely as a count?

We sort notations into a few *shapes*. A fraction proves a volume, but its absence proves little on
one tablet, since some scribes measure in whole units throughout. So each tablet has a hidden
*habit* for its volumes and one for its counts, and a habit gives each shape a probability.

>>> from kb.analysis.examples import digits
>>> [shape_of(digits(notation)) for notation in ("1(N39B)", "9(N01)", "6(N01)", "2(N14)")]
['only a volume', 'only a count', 'unbundled', 'large']

A single stroke is usual for a scribe who counts one by one, and rare for one who measures in small
fractions. These are its likelihoods under each of the three habits:

>>> from kb.analysis.examples import account
>>> from kb.analysis.labelling.mates import mates_of
>>> alone, _ = likelihoods(mates_of([account("M700 , 1(N01)")]))
>>> alone.as_volume.round(1).tolist(), alone.as_count.round(1).tolist()
([[0.3, 0.2, 0.1]], [[0.9, 0.4, 0.2]])
"""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kb.analysis.labelling.design import Floats, normalised, row_max
from kb.analysis.labelling.mates import Mates
from kb.analysis.numerals.notation import impressions
from kb.analysis.numerals.readings import Digits, read
from kb.analysis.numerals.systems import SYSTEMS, UNITS_PER_N01, VOLUME, shared_measure

# How often a numeral departs from the measure of its object's other numerals on the tablet.
STRAY = 0.01

_DECISIVE_SHAPES = ("only a volume", "only a count")
SHAPES = (*_DECISIVE_SHAPES, "one", "a few", "unbundled", "large")
# The shares of each shape are judgements. Fitted freely, the habits come to sort amounts by size.
_VOLUME_HABITS = (
    (0.05, STRAY, 0.25, 0.35, 0.005, 0.35),  # whole units
    (0.4, STRAY, 0.12, 0.2, 0.003, 0.28),  # mixed
    (0.9, STRAY, 0.03, 0.04, 0.001, 0.03),  # small fractions
)
_COUNT_HABITS = (
    (STRAY, 0.01, 0.7, 0.26, 0.005, 0.02),  # one by one
    (STRAY, 0.1, 0.25, 0.43, 0.04, 0.17),  # a few at a time
    (STRAY, 0.3, 0.05, 0.15, 0.07, 0.42),  # in tens
)
VOLUME_HABIT_SHARES = np.array([0.4, 0.35, 0.25])
COUNT_HABIT_SHARES = np.array([0.4, 0.35, 0.25])
# How often an object keeps to its tablet's habit, rather than drawing one afresh.
_KEEPS = 0.7


class Likelihoods(NamedTuple):
    """Of each row's notations, for each habit that its tablet may have. Only ratios matter."""

    as_volume: Floats
    as_count: Floats


def likelihoods(mates: Mates) -> tuple[Likelihoods, Likelihoods]:
    """For each amount alone, and for each set of mates.

    Lists repeat one amount in either measure. So a notation counts once in its set, and a plain
    one counts the less, the more sets on its tablet have it.
    """
    set_of, tablet_of_set = mates.set_of.tolist(), mates.tablet_of.tolist()
    shape_of_row, row_of_notation = {}, {}
    for row, amount in enumerate(mates.amounts):
        digits, is_intact = amount.numeral.digits, amount.numeral.damage == "none"
        if amount.in_account and (shape := shape_of(digits, is_intact)):
            shape_of_row[row] = shape
            row_of_notation[set_of[row], digits] = row
    sets_with = Counter((tablet_of_set[mate_set], digits) for mate_set, digits in row_of_notation)

    shapes = np.zeros((len(mates.amounts), len(SHAPES)))
    for row, shape in shape_of_row.items():
        repeats = sets_with[tablet_of_set[set_of[row]], mates.amounts[row].numeral.digits]
        shapes[row, SHAPES.index(shape)] = 1 if shape in _DECISIVE_SHAPES else repeats**-0.5
    once_each = list(row_of_notation.values())
    return _of_shapes(shapes), _of_shapes(mates.members[:, once_each] @ shapes[once_each])


def _of_shapes(counts: Floats) -> Likelihoods:
    """`counts` has a column for each shape."""
    shares_by_habit = normalised(np.array([*_VOLUME_HABITS, *_COUNT_HABITS]))
    logs = counts @ np.log(shares_by_habit).T
    as_volume, as_count = np.hsplit(np.exp(logs - row_max(logs)), [len(_VOLUME_HABITS)])
    return Likelihoods(
        _kept_or_drawn_afresh(as_volume, VOLUME_HABIT_SHARES),
        _kept_or_drawn_afresh(as_count, COUNT_HABIT_SHARES),
    )


def _kept_or_drawn_afresh(by_habit: Floats, habit_shares: Floats) -> Floats:
    mixed: Floats = _KEEPS * by_habit + (1 - _KEEPS) * (by_habit @ habit_shares)[:, None]
    return mixed


@lru_cache(maxsize=2**16)
def shape_of(digits: Digits, is_intact: bool = True) -> str | None:
    units = read(digits).units
    if not (digits and units):
        return None
    if measure := shared_measure(tuple(units)):
        return f"only a {measure}"
    if not is_intact or any(digit.modifier for digit in digits):
        return None
    rungs = SYSTEMS[VOLUME].digits
    # Six strokes are a natural count, but as a volume they would be bundled into the next digit.
    if impressions(digits)["N01"] == rungs["N01"].max_count:
        return "unbundled"
    if units[VOLUME] >= rungs["N14"].value * UNITS_PER_N01:
        return "large"
    return "one" if units[VOLUME] == UNITS_PER_N01 else "a few"
