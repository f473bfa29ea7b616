"""The question that the masked test asks: which system, given that the hidden digits decide it?"""

from collections.abc import Sequence

import numpy as np

from kb.analysis.accounts.account import Amount
from kb.analysis.labelling.design import Prediction, members, normalised

# An object's rates are drawn towards the corpus's, as if by this many numerals.
_PRIOR_NUMERALS = 5


def given_decisive(prediction: Prediction, amounts: Sequence[Amount], weight: float) -> Prediction:
    """Bayes' rule, with how often each object's digits decide each system where they can be seen.

    Most volumes show their system and few counts do. Every hidden numeral is treated alike, so
    nothing tells which are asked about. A `weight` under 1 favours rare systems, as macro-F1 does.
    """
    is_seen = np.array([bool(amount.numeral.digits) and amount.in_account for amount in amounts])
    decides = is_seen & np.array([len(amount.units) == 1 for amount in amounts])
    signs, sign_of = np.unique(
        [amount.numeral.counts or "" for amount in amounts], return_inverse=True
    )
    seen, decided = (
        members(sign_of, len(signs)) @ (prediction.p * rows[:, None]) for rows in (is_seen, decides)
    )
    overall = (decided.sum(axis=0) + 1) / (seen.sum(axis=0) + 2)
    by_sign = (decided + _PRIOR_NUMERALS * overall) / (seen + _PRIOR_NUMERALS)
    return prediction._replace(
        p=normalised(prediction.p * by_sign[sign_of] * overall ** (weight - 1))
    )
