"""The method to beat: what the digits have shown of a numeral's object, and on its tablet."""

from collections.abc import Hashable, Sequence

import numpy as np

from kb.analysis.accounts.account import Amount
from kb.analysis.labelling.design import Floats, Prediction, normalised, possible_systems

_PRIOR_NUMERALS = 2  # how far a rare object or a short tablet is drawn to the whole corpus


def frequency_lookup(amounts: Sequence[Amount]) -> Prediction:
    possible = possible_systems(amounts)
    # A certain count that several systems can read is shared among them.
    shown = normalised(possible * 1.0) * np.array([[bool(amount.measure)] for amount in amounts])
    overall = (shown.sum(axis=0) + 1) / (shown.sum() + shown.shape[1])

    def shares(keys: Sequence[Hashable]) -> Floats:
        numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
        rows = [numbers[key] for key in keys]
        counts = np.zeros((len(numbers), shown.shape[1]))
        np.add.at(counts, rows, shown)
        return normalised(counts[rows] + _PRIOR_NUMERALS * overall)

    of_object = shares([amount.numeral.counts or amount.id for amount in amounts])
    of_tablet = shares([amount.tablet for amount in amounts])
    p = normalised(possible * of_object * of_tablet / overall)
    return Prediction(p, possible.sum(axis=1) > 0, measure_first=True)
