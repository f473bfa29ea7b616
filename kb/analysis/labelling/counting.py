"""If it is a count, in which system: a log-linear model, learnt from what digits rule out."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.constraint import Constraint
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

# Far context is trusted less.
_SCALES = (
    dict.fromkeys(("SAME_ENTRY", *TABLET_SIGN_KINDS), 0.5)
    | dict.fromkeys(OBJECT_KINDS, 1.0)
    | {"SAME_TABLET": 0.3}
)
_LENGTH_DAMPING = 0.5
_BIAS_PENALTY = 0.01  # as a share of the features'
# How often a count departs from its tablet's counting system.
_MIXING = 0.1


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
    evening: Floats  # the weight of each system's numerals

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
    """Maximise the probability of each count's set of systems: `1(N34)` teaches "not D"."""
    possible = mates.possible[:, IS_COUNT]
    scales = context.scales(_SCALES) * (context.tablets_with > 1)
    design = context.scaled(scales, _LENGTH_DAMPING)
    weights, bias = np.zeros((len(scales), len(COUNTING))), np.zeros(len(COUNTING))
    teaches = _teaches(mates)
    shares, counted = normalised(possible[teaches] * 1.0), is_count[teaches]
    evening = np.maximum(counted @ shares, 1) ** -settings.class_weight
    if teaches.any():
        evening /= np.average(shares @ evening, weights=counted)
    model = CountingModel(mates, context, design, scales, weights, bias, possible, evening)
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
    possible = mates.possible[:, IS_COUNT]
    teaches: Flags = mates.is_usable & possible.any(axis=1) & ~possible.all(axis=1)
    return teaches


def _fitted(
    model: CountingModel, is_count: Floats, free: Flags, settings: CountingSettings
) -> CountingModel:
    """The last of `free` is for the bias."""
    teaches = _teaches(model.mates)
    allowed, design = model.possible[teaches], model.design.with_constant(teaches)
    importance = (is_count[teaches] * (normalised(allowed * 1.0) @ model.evening))[:, None]
    rows = np.vstack([model.weights, model.bias]) * ~free[:, None]
    held = design.scores(rows) * settings.temperature
    # Only features that occur with a teaching numeral can move from zero.
    used = np.flatnonzero(design.totals(np.ones((len(allowed), 1)))[:, 0] * free)
    design = design.of_columns(used)

    def loss(weights: Floats) -> tuple[float, Floats]:
        p = softmax(held + design.scores(weights))
        likelihood = row_sum(p * allowed) + 1e-300
        error = (p - p * allowed / likelihood) * importance
        return -(importance * np.log(likelihood)).sum(), design.totals(error)

    penalty = np.full(rows.shape, settings.penalty, float)
    penalty[-1] *= _BIAS_PENALTY
    uses = design.squared().totals(importance)
    rows[used] = optimum(loss, penalty[used], 0.01 * uses) / settings.temperature
    return model._replace(weights=rows[:-1], bias=rows[-1])


def steps(
    model: CountingModel, is_count: Floats, constraints: Iterable[Constraint] = ()
) -> list[Step]:
    """The probability of each counting system that the digits allow, given more and more."""
    design, weights, rows = model.design, model.weights, np.arange(len(is_count))
    own = model.context.about_object
    own_line, own_tablet = (
        picked(own, *each) @ weights
        for each in ((design.by_numeral, rows), (design.by_tablet, design.tablet_of))
    )
    pulls = (weights - weights.mean(axis=1, keepdims=True)).T
    parts: list[tuple[StepKind, Floats, Cite]] = [
        ("base", np.tile(model.bias, (len(rows), 1)), nothing),
        ("object", own_line + own_tablet, citing_objects(model.context)),
        (
            "line",
            design.by_numeral @ weights - own_line,
            citing_others(model.context, design.by_numeral, rows, pulls),
        ),
        (
            "signs",
            (design.by_tablet @ weights)[design.tablet_of] - own_tablet,
            citing_others(model.context, design.by_tablet, design.tablet_of, pulls),
        ),
    ]
    scores, found = np.zeros(model.possible.shape), []
    for kind, part, cite in parts:
        scores = scores + part
        found.append(Step(kind, softmax(scores, model.possible), cite))
    fits = _fits(model, constraints)
    p = _one_counting_system(model, softmax(scores), is_count, fits)
    found.append(Step("tablet", p))
    found.append(Step("mate", normalised(p * _allowed_by_mates(model.mates, fits))))
    return found


def _fits(model: CountingModel, constraints: Iterable[Constraint]) -> Floats:
    """How well each counting system suits each amount's digits and arithmetic."""
    fits = model.possible * 1.0
    for each in constraints:
        suits = np.array([system in each.systems for system in COUNTING])
        if suits.any():
            row = model.mates.row_of[each.amount.id]
            fits[row] = np.minimum(fits[row], np.maximum(suits, each.doubt))
    return np.where((model.mates.is_usable & model.possible.any(axis=1))[:, None], fits, 1)


def _one_counting_system(
    model: CountingModel, own: Floats, is_count: Floats, fits: Floats
) -> Floats:
    """Average over the tablet's counting system, which nearly all of its counts share."""
    design, weight = model.design, (is_count * model.mates.is_usable)[:, None]
    votes = design.per_tablet(weight * np.log(own + 1e-300))
    log_posterior = votes / (design.per_tablet(weight) + 1e-300)
    given_system = []
    for index, choice in enumerate(np.eye(len(COUNTING))):
        p = (1 - _MIXING) * choice + _MIXING * own
        likelihood = 1 - weight + weight * row_sum(p * fits) + 1e-300
        log_posterior[:, [index]] += design.per_tablet(np.log(likelihood))
        given_system.append(normalised(p * model.possible))
    posterior = softmax(log_posterior)[design.tablet_of]
    averaged: Floats = np.einsum("nk,kns->ns", posterior, np.array(given_system))
    return averaged


def _allowed_by_mates(mates: Mates, fits: Floats) -> Floats:
    """How well each system suits the worst-suited numeral of the same object."""
    worst = np.ones((len(mates.first), len(COUNTING)))
    np.minimum.at(worst, mates.set_of, fits)
    return np.maximum(worst, STRAY)[mates.set_of]
