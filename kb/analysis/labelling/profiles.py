"""Is a sign counted or measured? Its profile is the chance that an amount after it is a volume.

>>> from kb.analysis.examples import tablets
>>> from kb.analysis.results import results_of
>>> from kb.common.settings import Settings
>>> corpus = tablets([["M700 , 1(N39B)"], ["M700 , 2(N01)"], ["M720 , 9(N01)"]] * 4)
>>> profiles = results_of(corpus, Settings()).profiles
>>> {sign: round(profile.p_volume, 1) for sign, profile in profiles.items()}
{'M700': 0.9, 'M720': 0.0}
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import Constraint
from kb.analysis.labelling.combine import MOST_DOUBT
from kb.analysis.labelling.decisions import Decisions
from kb.analysis.labelling.design import IS_COUNT, Prediction
from kb.analysis.labelling.mates import Mates
from kb.analysis.labelling.steps import Step
from kb.analysis.labelling.witnesses import Evidence
from kb.analysis.numerals.systems import shared_measure


class Profile(NamedTuple):
    p_volume: float
    evidence: Evidence
    by_arithmetic: Mapping[str, list[str]]  # by measure, the ambiguous numerals that it settles


def profiles_of(
    mates: Mates,
    decisions: Decisions,
    evidence: Mapping[str, Evidence],
    constraints: Iterable[Constraint],
) -> dict[str, Profile]:
    prior = next(step for step in decisions.context.of_measure if step.kind == "object")
    settled = _settled_by_arithmetic(constraints)
    return {
        sign: Profile(chance, evidence[f"OBJECT={sign}"], settled[sign])
        for sign, chance in _volume_chances(mates, prior, decisions.combined.prediction).items()
    }


def _volume_chances(mates: Mates, prior: Step, labelled: Prediction) -> dict[str, float]:
    """For each object, the mean over its tablets, with the model's `prior` as one tablet more."""
    usable = mates.members @ mates.is_usable
    volumes = mates.members @ (labelled.p[:, ~IS_COUNT][:, 0] * mates.is_usable)
    shares: dict[str, list[float]] = {}
    for row, volume, size in zip(mates.first.tolist(), volumes, usable, strict=True):
        if size and (sign := mates.amounts[row].numeral.counts):
            shares.setdefault(sign, [prior.p[row, 1]]).append(volume / size)
    return {sign: float(np.mean(of_sign)) for sign, of_sign in shares.items()}


def _settled_by_arithmetic(
    constraints: Iterable[Constraint],
) -> dict[str | None, dict[str, list[str]]]:
    """By object and measure, the ids of ambiguous numerals."""
    measures = {}
    for amount, systems, doubt, _, _ in constraints:
        is_open = not amount.measure and amount.has_sure_object
        if is_open and doubt <= MOST_DOUBT and (measure := shared_measure(systems)):
            measures[amount.id] = amount.numeral.counts, measure
    settled: dict[str | None, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for numeral_id, (sign, measure) in measures.items():
        settled[sign][measure].append(numeral_id)
    return settled
