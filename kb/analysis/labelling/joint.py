"""How likely is each system, by a numeral's context and digits?

Our model asks in two steps: `measure` whether it is a count or a volume, and `counting` in which
system a count would be. The two probabilities are multiplied.

>>> from kb.analysis.examples import accounts
>>> from kb.analysis.labelling.tuned import tuned
>>> known = [["M700 , 1(N39B)"], ["M720 , 1(N23)"]] * 8
>>> corpus = accounts([*known, ["M700 , 2(N14)"], ["M720 , 2(N14)"], ["M799 , 2(N14)"]])
>>> model = fit(corpus, joint_design(corpus), tuned().joint)

Nothing is known of the last object, so its amount gets no system:

>>> infer(model).prediction.systems()[-3:]
['C', 'D', None]
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from kb.analysis.accounts.account import Account, Constraint
from kb.analysis.labelling import counting, measure
from kb.analysis.labelling.counting import CountingModel, CountingSettings
from kb.analysis.labelling.design import (
    IS_COUNT,
    Design,
    Flags,
    Floats,
    Prediction,
    design_of,
    normalised,
)
from kb.analysis.labelling.features import joint_numeral_features, joint_tablet_features
from kb.analysis.labelling.hints import Hints
from kb.analysis.labelling.mates import Mates, mates_of
from kb.analysis.labelling.measure import MeasureModel, MeasureSettings
from kb.analysis.labelling.steps import Step
from kb.common.thresholds import DECIDED


class JointSettings(NamedTuple):
    measure: MeasureSettings
    counting: CountingSettings


class Weights(NamedTuple):
    """All that fitting finds."""

    measure: Floats
    counting: Floats  # the last row is the bias
    hints: Hints


class JointModel(NamedTuple):
    design: Design
    mates: Mates
    measure: MeasureModel
    counting: CountingModel
    has_evidence: Flags

    @property
    def weights(self) -> Weights:
        of_counting = np.vstack([self.counting.weights, self.counting.bias])
        return Weights(self.measure.weights, of_counting, self.measure.hints)

    @property
    def feature_weights(self) -> Floats:
        """Features by systems: C's against a count, and the others' against each other."""
        return _by_system(self.measure.feature_weights, self.counting.feature_weights)


class Inference(NamedTuple):
    prediction: Prediction
    of_measure: list[Step]
    of_system: list[Step]


def joint_design(accounts: Sequence[Account]) -> Design:
    return design_of(accounts, joint_numeral_features, joint_tablet_features)


def fit(
    accounts: Sequence[Account],
    design: Design,
    settings: JointSettings,
    constraints: Sequence[Constraint] = (),
    known: Weights | None = None,
) -> JointModel:
    """`known` are weights to take as they are, without fitting."""
    for_measure = (known.measure, known.hints) if known else None
    for_counting = known.counting if known else None
    mates = mates_of(accounts)
    possible = mates.possible
    of_measure = measure.fit(mates, design, constraints, settings.measure, for_measure)
    is_count = _is_count(measure.steps(of_measure, constraints), possible)
    rules_a_system_out = mates.is_usable & ~possible.all(axis=1)
    informed = _informed_by_others(design, rules_a_system_out) & mates.is_usable
    informed |= expit(abs(of_measure.hinted.sum(axis=1))) >= DECIDED
    return JointModel(
        design,
        mates,
        of_measure,
        counting.fit(mates, design, is_count, settings.counting, for_counting),
        has_evidence=informed | (possible.sum(axis=1) == 1),
    )


def refit(
    model: JointModel,
    noted: Sequence[Account],
    settings: JointSettings,
    constraints: Sequence[Constraint],
) -> JointModel:
    """Notes move the weights of their own objects alone.

    With every weight free, a few notes would tip close calls all over the corpus.
    """
    mates, design = mates_of(noted), model.design
    is_noted = np.array([[bool(amount.noted)] for amount in mates.amounts]) * 1.0
    objects = (design.by_numeral.T @ is_noted > 0)[:, 0] & design.of_kinds(["OBJECT"])
    of_measure = measure.refit(model.measure, mates, constraints, objects, settings.measure)
    is_count = _is_count(measure.steps(of_measure, constraints), mates.possible)
    of_system = counting.refit(model.counting, mates, is_count, objects, settings.counting)
    has_noted_object = design.scores(objects[:, None] * 1.0)[:, 0] > 0
    is_on_noted_tablet = design.per_tablet(is_noted)[design.tablet_of, 0] > 0
    informed = ((has_noted_object | is_on_noted_tablet) & mates.is_usable) | (is_noted[:, 0] > 0)
    return JointModel(design, mates, of_measure, of_system, model.has_evidence | informed)


def weights_for(design: Design, model: JointModel) -> Weights:
    """The model's, for a corpus that differs a little from its own. A new feature has none."""
    known = {name: row for row, name in enumerate(model.design.names)}
    rows = np.array([known.get(name, -1) for name in design.names], np.intp)

    def carried(weights: Floats) -> Floats:
        of_features = weights[rows]
        of_features[rows < 0] = 0
        return np.concatenate([of_features, weights[len(known) :]])

    of_measure, of_counting, hints = model.weights
    return Weights(carried(of_measure), carried(of_counting), hints)


def infer(model: JointModel, constraints: Sequence[Constraint] = ()) -> Inference:
    """With `constraints`, what arithmetic says of a line also reaches the rest of its tablet."""
    of_measure = measure.steps(model.measure, constraints)
    is_count = _is_count(of_measure, model.mates.possible)
    of_system = counting.steps(model.counting, is_count, constraints)
    p = _by_system(1 - is_count, is_count[:, None] * of_system[-1].p)
    p = normalised(np.where(model.has_evidence[:, None], p, 1) * model.mates.possible)
    return Inference(Prediction(p, model.has_evidence, measure_first=True), of_measure, of_system)


def _by_system(volume: Floats, counts: Floats) -> Floats:
    both = np.empty((len(volume), len(IS_COUNT)))
    both[:, ~IS_COUNT], both[:, IS_COUNT] = volume[:, None], counts
    return both


def _is_count(steps: list[Step], possible: Flags) -> Floats:
    allowed = np.column_stack([possible[:, IS_COUNT].any(axis=1), possible[:, ~IS_COUNT]])
    return normalised(steps[-1].p * allowed)[:, 0]


def _informed_by_others(design: Design, teaches: Flags) -> Flags:
    """Whether a numeral shares a sign or its tablet with another that rules a system out."""
    teachers = design.totals(teaches[:, None] * 1.0)
    teachers[design.of_kinds(["ROLE"])] = 0
    has_one, has_two = (design.scores(np.hstack([teachers > 0, teachers > 1]) * 1.0) > 0).T
    # A numeral that teaches is one of them itself.
    return np.asarray(np.where(teaches, has_two, has_one))
