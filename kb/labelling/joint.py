"""The joint model: log-linear in the context, trained on each numeral's set of possible systems."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from kb.accounts.account import Account, amounts_of
from kb.labelling.design import (
    Design,
    Flags,
    Floats,
    Prediction,
    design_of,
    normalised,
    possible_systems,
    row_sum,
    softmax,
)
from kb.labelling.features import joint_numeral_features, joint_tablet_features, kind_of, scale_of
from kb.numerals.systems import COUNTING, SYSTEM_IDS

_BIAS_PENALTY = 0.01  # as a share of the features'
_CURVATURE = 0.01  # of the loss, for each use of a feature; it affects only the speed
_SHORT_TABLET_FEATURES = 10
# How often a count departs from its tablet's counting system.
_MIXING = 0.1
_COUNTS = np.array([system in COUNTING for system in SYSTEM_IDS])


class JointSettings(NamedTuple):
    penalty: float  # L2
    class_weight: float  # 0 leaves the systems as frequent as they are; 1 evens them out
    length_damping: float  # how far a long tablet's many features are scaled down
    temperature: float  # calibration: divides the scores


class Joint(NamedTuple):
    design: Design  # with scaled entries
    weights: Floats  # features by systems
    bias: Floats
    possible: Flags
    digits_known: Flags
    has_evidence: Flags
    in_account: Flags

    def tempered(self, temperature: float) -> "Joint":
        return self._replace(weights=self.weights / temperature, bias=self.bias / temperature)


def joint_design(accounts: Sequence[Account]) -> Design:
    return design_of(accounts, joint_numeral_features, joint_tablet_features)


def fit(accounts: Sequence[Account], design: Design, settings: JointSettings) -> Joint:
    amounts = amounts_of(accounts)
    possible = possible_systems(amounts)
    in_account = np.array([amount.in_account for amount in amounts], bool)
    readable = possible.any(axis=1)
    teaches = in_account & readable & ~possible.all(axis=1)
    scaled = _scaled(design, settings)
    weights, bias = _train(scaled, possible, teaches, settings)
    informed = _informed_by_others(design, teaches) & in_account & readable
    return Joint(
        scaled,
        weights,
        bias,
        possible,
        digits_known=np.array([bool(amount.numeral.digits) for amount in amounts], bool),
        has_evidence=informed | (possible.sum(axis=1) == 1),
        in_account=in_account,
    ).tempered(settings.temperature)


def predict(model: Joint) -> Prediction:
    context = softmax(model.design.scores(model.weights) + model.bias)
    p = _one_counting_system(model, _without_seed_bias(model, context))
    uniform = normalised(model.possible * 1.0)
    return Prediction(np.where(model.has_evidence[:, None], p, uniform), model.has_evidence)


def strongest_features(
    model: Joint, prediction: Prediction, most: int
) -> list[list[tuple[str, float]]]:
    """For each amount, what most moved the log odds of its best system over the next best."""
    design = model.design
    ranking = np.argsort(np.where(model.possible, -prediction.p, 1), axis=1, kind="stable")
    ambiguous = model.has_evidence & (model.possible.sum(axis=1) > 1)
    strongest: list[list[tuple[str, float]]] = [[] for _ in ranking]
    for row in np.flatnonzero(ambiguous).tolist():
        own = slice(*design.by_numeral.indptr[row : row + 2])
        tablet = design.tablet_of[row]
        shared = slice(*design.by_tablet.indptr[tablet : tablet + 2])
        columns = np.concatenate([design.by_numeral.indices[own], design.by_tablet.indices[shared]])
        scales = np.concatenate([design.by_numeral.data[own], design.by_tablet.data[shared]])
        best, second = ranking[row, :2]
        pull = scales * (model.weights[columns, best] - model.weights[columns, second])
        top = np.argsort(-np.abs(pull), kind="stable")[:most]
        strongest[row] = [(design.names[columns[each]], float(pull[each])) for each in top]
    return strongest


def _scaled(design: Design, settings: JointSettings) -> Design:
    scales = sparse.diags_array([scale_of(name) for name in design.names])
    lengths = np.maximum(np.diff(design.by_tablet.indptr) / _SHORT_TABLET_FEATURES, 1)
    damping = sparse.diags_array(lengths**-settings.length_damping)
    return replace(
        design,
        by_numeral=sparse.csr_array(design.by_numeral @ scales),
        by_tablet=sparse.csr_array(damping @ design.by_tablet @ scales),
    )


def _train(
    design: Design, possible: Flags, teaches: Flags, settings: JointSettings
) -> tuple[Floats, Floats]:
    """Maximise the probability of each numeral's set: `8(N01)` teaches "not C"."""
    systems = possible.shape[1]
    weights = np.zeros((len(design.names), systems))
    if not teaches.any():
        return weights, np.zeros(systems)
    allowed = possible[teaches]
    taught = replace(
        design, by_numeral=design.by_numeral[teaches], tablet_of=design.tablet_of[teaches]
    )
    # Only features that occur with a teaching numeral can move from zero.
    used = np.flatnonzero(taught.totals(np.ones((len(allowed), 1))))
    taught = replace(
        taught, by_numeral=taught.by_numeral[:, used], by_tablet=taught.by_tablet[:, used]
    )
    shares = normalised(allowed * 1.0)
    importance = shares @ np.maximum(shares.sum(axis=0), 1) ** -settings.class_weight
    importance /= importance.mean()

    # Each weight moves in steps that suit its curvature, which takes a fifth of the iterations.
    uses = np.vstack([taught.squared().totals(importance[:, None]), importance.sum()])
    penalty = np.append(np.full(len(used), settings.penalty), settings.penalty * _BIAS_PENALTY)[
        :, None
    ]
    step = (penalty + _CURVATURE * uses) ** -0.5

    def loss(flat: Floats) -> tuple[float, Floats]:
        rows = flat.reshape(-1, systems) * step
        p = softmax(taught.scores(rows[:-1]) + rows[-1])
        likelihood = row_sum(p * allowed) + 1e-300
        error = (p - p * allowed / likelihood) * importance[:, None]
        gradient = np.vstack([taught.totals(error), error.sum(axis=0)]) + penalty * rows
        value = -importance @ np.log(likelihood[:, 0]) + (penalty * rows**2).sum() / 2
        return value, (gradient * step).ravel()

    # Threads only slow these small products, and would make the sums' order vary.
    with threadpool_limits(1):
        start = np.zeros(step.size * systems)
        found = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxcor": 5}, tol=1e-8)
    rows = found.x.reshape(-1, systems) * step
    weights[used] = rows[:-1]
    return weights, rows[-1]


def _informed_by_others(design: Design, teaches: Flags) -> Flags:
    """Whether a numeral shares a sign or its tablet with another that rules a system out."""
    teachers = design.totals(teaches[:, None] * 1.0)
    teachers[[kind_of(name) == "ROLE" for name in design.names]] = 0
    shared = design.scores(np.hstack([teachers > 0, teachers > 1]) * 1.0) > 0
    return np.where(teaches, shared[:, 1], shared[:, 0])


def _without_seed_bias(model: Joint, context: Floats) -> Floats:
    """Correct for having learnt from numerals that rule something out.

    Volumes do that far more often than counts, by their fractions. So a numeral that rules
    nothing out is weighted by the odds that its kind of measure is written so plainly.
    """
    seen = model.digits_known & model.in_account & model.possible.any(axis=1)
    plain = seen & model.possible.all(axis=1)
    odds = np.ones(len(SYSTEM_IDS))
    for measure in (_COUNTS, ~_COUNTS):
        share = context[:, measure].sum(axis=1)
        odds[measure] = (share[plain].sum() + 1) / (share[seen & ~plain].sum() + 1)
    return np.where(plain[:, None], normalised(context * odds), context)


def _one_counting_system(model: Joint, context: Floats) -> Floats:
    """Average over the tablet's counting system, which nearly all of its counts share."""
    design, speaks = model.design, (model.in_account & model.possible.any(axis=1))[:, None]
    is_count = context[:, _COUNTS].sum(axis=1, keepdims=True)
    own_choice = normalised(context[:, _COUNTS] + 1e-300)
    votes = design.per_tablet(speaks * is_count * np.log(own_choice))
    log_posterior = votes / (design.per_tablet(speaks * is_count) + 1e-300)
    given_system = []
    for index, choice in enumerate(np.eye(own_choice.shape[1])):
        p = context.copy()
        p[:, _COUNTS] = is_count * ((1 - _MIXING) * choice + _MIXING * own_choice)
        p *= model.possible
        likelihood = np.where(speaks, p.sum(axis=1, keepdims=True) + 1e-300, 1)
        log_posterior[:, [index]] += design.per_tablet(np.log(likelihood))
        given_system.append(normalised(p))
    posterior = softmax(log_posterior)[design.tablet_of]
    averaged: Floats = np.einsum("nk,kns->ns", posterior, np.array(given_system))
    return averaged
