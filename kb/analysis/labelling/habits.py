"""How volumes and counts tend to be written, and so how likely a notation is as either.

A fraction proves a volume, but its absence proves little on one tablet: some scribes measure in
whole units throughout. So each tablet has a hidden habit for its volumes and one for its counts.
"""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import Amount
from kb.analysis.labelling.design import Floats, normalised, row_max
from kb.analysis.labelling.mates import Mates
from kb.analysis.numerals.notation import impressions
from kb.analysis.numerals.readings import Digits, read
from kb.analysis.numerals.systems import SYSTEMS, UNITS_PER_N01, VOLUME, shared_measure

# How often a numeral departs from the measure of its object's other numerals on the tablet.
STRAY = 0.01

# The shares of each shape are judgements. Fitted freely, the habits come to sort amounts by size.
SHAPES = ("only a volume", "only a count", "one", "a few", "unbundled", "large")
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
    """Of each row's notations, for each habit that its tablet may have."""

    as_volume: Floats
    as_count: Floats


def likelihoods(mates: Mates) -> tuple[Likelihoods, Likelihoods]:
    """For each amount alone, and for each set of mates.

    Lists repeat one amount in either measure. So a notation counts once in its set, and a plain
    one counts the less, the more sets on its tablet have it.
    """
    rows = zip(mates.set_of.tolist(), mates.amounts, strict=True)
    keys = [(mate_set, amount.numeral.digits) for mate_set, amount in rows]
    shaped = {row: shape for row, each in enumerate(mates.amounts) if (shape := _shape_of(each))}
    one_row = {keys[row]: row for row in shaped}
    tablet_of = mates.tablet_of.tolist()
    repeats = Counter((tablet_of[mate_set], digits) for mate_set, digits in one_row)
    shapes = np.zeros((len(keys), len(SHAPES)))
    for row, shape in shaped.items():
        mate_set, digits = keys[row]
        weight = 1 if shape in SHAPES[:2] else repeats[tablet_of[mate_set], digits] ** -0.5
        shapes[row, SHAPES.index(shape)] = weight
    once = list(one_row.values())
    return _of_shapes(shapes), _of_shapes(mates.members[:, once] @ shapes[once])


def _of_shapes(counts: Floats) -> Likelihoods:
    logs = counts @ np.log(normalised(np.array([*_VOLUME_HABITS, *_COUNT_HABITS]))).T
    volume, count = np.hsplit(np.exp(logs - row_max(logs)), [len(_VOLUME_HABITS)])
    return Likelihoods(
        *(
            _KEEPS * each + (1 - _KEEPS) * (each @ shares)[:, None]
            for each, shares in ((volume, VOLUME_HABIT_SHARES), (count, COUNT_HABIT_SHARES))
        )
    )


def _shape_of(amount: Amount) -> str | None:
    numeral = amount.numeral
    return _shape(numeral.digits, numeral.damage == "none") if amount.in_account else None


@lru_cache(maxsize=2**16)
def _shape(digits: Digits, is_intact: bool) -> str | None:
    units = read(digits).units
    if not (digits and units):
        return None
    if measure := shared_measure(tuple(units)):
        return f"only a {measure}"
    if not is_intact or any(each.modifier for each in digits):
        return None
    rungs = SYSTEMS[VOLUME].digits
    # Six strokes are a natural count, but as a volume they would be bundled into the next digit.
    if impressions(digits)["N01"] == rungs["N01"].max_count:
        return "unbundled"
    if units[VOLUME] >= rungs["N14"].value * UNITS_PER_N01:
        return "large"
    return "one" if units[VOLUME] == UNITS_PER_N01 else "a few"
