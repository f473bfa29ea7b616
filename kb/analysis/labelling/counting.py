"""If an amount is a count, in which system is it?

This is a log-linear model, learnt from what digits rule out: `1(N34)` teaches "not D". A tablet's
counts then nearly all share one system, and mates always do.

Here M720 has the decimal hundred on six tablets, and M730 a digit that only S has. So the last two
counts go to different systems, though their digits are the same:

>>> from kb.analysis.examples import accounts
>>> from kb.analysis.labelling.joint import joint_design
>>> from kb.analysis.labelling.mates import mates_of
>>> known = [["M720 , 1(N23)"], ["M730 , 1(N01) 1(N08)"]] * 6
>>> corpus = accounts([*known, ["M720 , 9(N01)"], ["M730 , 9(N01)"]])
>>> is_count, settings = np.ones(len(corpus)), CountingSettings(1, 0, 1)
>>> model = fit(mates_of(corpus), joint_design(corpus), is_count, settings, known=None)
>>> [COUNTING[column] for column in steps(model, is_count)[-1].p[-2:].argmax(axis=1)]
['D', 'S']
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import Constraint
from kb.analysis.labelling.design import (
    IS_COUNT,
    Design,
    Flags,
    Floats,
    normalised,
    picked,
    row_sum,
    softmax,
)
from kb.analysis.labelling.features import OBJECT_KINDS, TABLET_SIGN_KINDS
from kb.analysis.labelling.habits import STRAY
from kb.analysis.labelling.mates import Mates
from kb.analysis.labelling.optimum import optimum
from kb.analysis.labelling.steps import Cite, Step, StepKind, citing_objects, citing_others, nothing
from kb.analysis.numerals.systems import COUNTING

# By kind of feature. Far context is trusted less.
_SCALES = (
    dict.fromkeys(("SAME_ENTRY", *TABLET_SIGN_KINDS), 0.5)
    | dict.fromkeys(OBJECT_KINDS, 1.0)
    | {"SAME_TABLET": 0.3}
)
_LENGTH_DAMPING = 0.5
_BIAS_PENALTY = 0.01  # as a share of the features'
# How often a count departs from its tablet's counting system.
_MIXING = 0.1
_TINY = 1e-300  # keeps a logarithm finite


class CountingSettings(NamedTuple):
    penalty: float  # L2
    class_weight: float  # 0 leaves the systems as frequent as they are; 1 evens them out
    temperature: float  # calibration: divides the scores


class CountingModel(NamedTuple):
    mates: Mates
    context: Design
    design: Design  # the same with scaled entries
    scales: Floats
    weights: Floats  # features by counting systems
    bias: Floats
    possible: Flags  # amounts by counting systems
    class_weights: Floats  # the weight of each system's numerals

    @property
    def feature_weights(self) -> Floats:
        return self.weights * self.scales[:, None]


def fit(
    mates: Mates,
    context: Design,
    is_count: Floats,
    settings: CountingSettings,
    known: Floats | None,
) -> CountingModel:
    """`is_count` has that probability for each amount, and `known` weights to take as they are."""
    scales = context.scales(_SCALES) * (context.tablets_with > 1)
    model = CountingModel(
        mates=mates,
        context=context,
        design=context.scaled(scales, _LENGTH_DAMPING),
        scales=scales,
        weights=np.zeros((len(scales), len(COUNTING))),
        bias=np.zeros(len(COUNTING)),
        possible=mates.possible[:, IS_COUNT],
        class_weights=_class_weights(mates, is_count, settings),
    )
    if known is not None:
        return model._replace(weights=known[:-1], bias=known[-1])
    return _fitted(model, is_count, np.ones(len(scales) + 1, bool), settings)


def refit(
    model: CountingModel,
    mates: Mates,
    is_count: Floats,
    features: Flags,
    settings: CountingSettings,
) -> CountingModel:
    """With noted `mates`, and new weights for these features alone."""
    model = model._replace(mates=mates, possible=mates.possible[:, IS_COUNT])
    return _fitted(model, is_count, np.append(features, False), settings)


def _teaches(mates: Mates) -> Flags:
    """For each amount, whether its digits allow some counting systems and not all."""
    possible = mates.possible[:, IS_COUNT]
    teaches: Flags = mates.is_usable & possible.any(axis=1) & ~possible.all(axis=1)
    return teaches


def _class_weights(mates: Mates, is_count: Floats, settings: CountingSettings) -> Floats:
    """Larger for the rarer systems, and 1 for the average numeral that teaches."""
    teaches = _teaches(mates)
    shares = normalised(mates.possible[:, IS_COUNT][teaches] * 1.0)
    weights: Floats = np.maximum(is_count[teaches] @ shares, 1) ** -settings.class_weight
    if teaches.any():
        weights /= np.average(shares @ weights, weights=is_count[teaches])
    return weights


def _fitted(
    model: CountingModel, is_count: Floats, is_free: Flags, settings: CountingSettings
) -> CountingModel:
    """Maximise the probability of each count's allowed systems. The last row is the bias."""
    teaches = _teaches(model.mates)
    allowed, design = model.possible[teaches], model.design.with_constant(teaches)
    importance = (is_count[teaches] * (normalised(allowed * 1.0) @ model.class_weights))[:, None]
    weights = np.vstack([model.weights, model.bias]) * ~is_free[:, None]
    fixed_scores = design.scores(weights) * settings.temperature
    # Only features that occur with a teaching numeral can move from zero.
    used = np.flatnonzero(design.totals(np.ones((len(allowed), 1)))[:, 0] * is_free)
    design = design.of_columns(used)

    def loss(free_weights: Floats) -> tuple[float, Floats]:
        p = softmax(fixed_scores + design.scores(free_weights))
        likelihood = row_sum(p * allowed) + _TINY
        error = (p - p * allowed / likelihood) * importance
        return -(importance * np.log(likelihood)).sum(), design.totals(error)

    penalty = np.full(weights.shape, settings.penalty, float)
    penalty[-1] *= _BIAS_PENALTY
    curvature = 0.01 * design.squared().totals(importance)
    weights[used] = optimum(loss, penalty[used], curvature) / settings.temperature
    return model._replace(weights=weights[:-1], bias=weights[-1])


def steps(
    model: CountingModel, is_count: Floats, constraints: Iterable[Constraint] = ()
) -> list[Step]:
    """The probability of each counting system that the digits allow, given more and more."""
    scores, chain = np.zeros(model.possible.shape), []
    for kind, part, cite in _parts_of_the_score(model):
        scores = scores + part
        chain.append(Step(kind, softmax(scores, model.possible), cite))
    fits = _fits(model, constraints)
    p = _with_one_system_to_a_tablet(model, softmax(scores), is_count, fits)
    chain.append(Step("tablet", p))
    chain.append(Step("mate", normalised(p * _allowed_by_mates(model.mates, fits))))
    return chain


def _parts_of_the_score(model: CountingModel) -> list[tuple[StepKind, Floats, Cite]]:
    """An object's sign is also one of its line's and its tablet's. It is credited with all that."""
    design, context, weights = model.design, model.context, model.weights
    rows = np.arange(len(model.possible))
    object_in_line = picked(context.about_object, design.by_numeral, rows) @ weights
    object_on_tablet = picked(context.about_object, design.by_tablet, design.tablet_of) @ weights
    rest_of_line = design.by_numeral @ weights - object_in_line
    rest_of_tablet = (design.by_tablet @ weights)[design.tablet_of] - object_on_tablet
    pulls = (weights - weights.mean(axis=1, keepdims=True)).T
    return [
        ("base", np.tile(model.bias, (len(rows), 1)), nothing),
        ("object", object_in_line + object_on_tablet, citing_objects(context)),
        ("line", rest_of_line, citing_others(context, design.by_numeral, rows, pulls)),
        (
            "signs",
            rest_of_tablet,
            citing_others(context, design.by_tablet, design.tablet_of, pulls),
        ),
    ]


def _fits(model: CountingModel, constraints: Iterable[Constraint]) -> Floats:
    """How well each counting system suits each amount's digits and arithmetic."""
    fits = model.possible * 1.0
    for constraint in constraints:
        suits = np.array([system in constraint.systems for system in COUNTING])
        if suits.any():
            row = model.mates.row_of[constraint.amount.id]
            fits[row] = np.minimum(fits[row], np.maximum(suits, constraint.doubt))
    may_be_a_count = model.mates.is_usable & model.possible.any(axis=1)
    return np.where(may_be_a_count[:, None], fits, 1)


def _with_one_system_to_a_tablet(
    model: CountingModel, by_signs: Floats, is_count: Floats, fits: Floats
) -> Floats:
    """Average over the tablet's counting system, which nearly all of its counts share."""
    design, weight = model.design, (is_count * model.mates.is_usable)[:, None]
    # Before its digits, a tablet's system is as likely as the geometric mean of its counts says.
    log_sums = design.per_tablet(weight * np.log(by_signs + _TINY))
    log_of_tablet = log_sums / (design.per_tablet(weight) + _TINY)

    given_system = []
    for column, only_that_system in enumerate(np.eye(len(COUNTING))):
        p = (1 - _MIXING) * only_that_system + _MIXING * by_signs
        likelihood = 1 - weight + weight * row_sum(p * fits) + _TINY
        log_of_tablet[:, [column]] += design.per_tablet(np.log(likelihood))
        given_system.append(normalised(p * model.possible))

    p_tablets_system = softmax(log_of_tablet)[design.tablet_of]
    averaged: Floats = np.einsum("nk,kns->ns", p_tablets_system, np.array(given_system))
    return averaged


def _allowed_by_mates(mates: Mates, fits: Floats) -> Floats:
    """How well each system suits the worst-suited numeral of the same object."""
    worst = np.ones((len(mates.first), len(COUNTING)))
    np.minimum.at(worst, mates.set_of, fits)
    return np.maximum(worst, STRAY)[mates.set_of]
