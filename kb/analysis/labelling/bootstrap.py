"""The paper's classifier: cautious bootstrapping of a decision list from unambiguous numerals."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import Account, amounts_of
from kb.analysis.labelling.design import (
    Design,
    Flags,
    Floats,
    Indices,
    Prediction,
    design_of,
    normalised,
    possible_systems,
    row_max,
    row_sum,
    softmax,
)
from kb.analysis.labelling.features import paper_numeral_features, paper_tablet_features
from kb.common.settings import Bootstrapping, Selection

# The paper allows five more rules each iteration. That grows with a corpus much larger than its.
_RULES_PER_STEP = 5
_NUMERALS_PER_STEP = 10_000
_PATIENCE = 5
_MOST_ITERATIONS = 1_000
_LEAST_GAIN = 1e-9


class BootstrapSettings(NamedTuple):
    """What the paper leaves unstated."""

    threshold: float  # the least unsmoothed share that makes a feature a rule
    smoothing: float  # added to each system's count
    # Whether unlabelled numerals count for all their readings, and a last round takes every rule.
    is_full: bool = False


# The basic form's settings had the best macro-F1 on masked folds. The full form has the first.
_BASIC = {"frequency": BootstrapSettings(0.95, 0.1), "confidence": BootstrapSettings(0.8, 10)}
FULL = _BASIC["frequency"]._replace(is_full=True)


def settings_for(form: Bootstrapping, selection: Selection) -> BootstrapSettings:
    return FULL if form == "full" else _BASIC[selection]


class Bootstrap(NamedTuple):
    prediction: Prediction
    theta: Floats  # features by systems; uniform where a feature is no rule
    is_rule: Flags
    iterations: int


def paper_design(accounts: Sequence[Account]) -> Design:
    return design_of(accounts, paper_numeral_features, paper_tablet_features)


def bootstrap(
    accounts: Sequence[Account],
    design: Design,
    selection: Selection,
    settings: BootstrapSettings,
    seed: int,
) -> Bootstrap:
    possible = possible_systems(amounts_of(accounts))
    systems = possible.shape[1]
    is_seed = possible.sum(axis=1) == 1
    readable = possible.sum(axis=1) > 0
    random = np.random.default_rng(seed)
    labels = np.where(is_seed, possible.argmax(axis=1), -1)
    copies = _upsample(labels, random)
    theta = np.full((len(design.names), systems), 1 / systems)
    is_rule = np.zeros(len(design.names), bool)
    step = _RULES_PER_STEP * max(1, round(len(labels) / _NUMERALS_PER_STEP))
    seen: set[int] = set()
    repeats = 0

    # What each numeral adds to the counts of its features, when it has no label.
    undecided = normalised(possible * 1.0) * copies[:, None] * settings.is_full
    ruled_out = np.where(possible, 0, -np.inf)
    log_theta = np.zeros_like(theta)  # as a multiple of the uniform share

    def tally(labels: Indices) -> Floats:
        shares, labelled = undecided.copy(), np.flatnonzero(labels >= 0)
        shares[labelled] = 0
        shares[labelled, labels[labelled]] = copies[labelled]
        return design.totals(shares)

    counts = tally(labels)
    for iteration in range(1, _MOST_ITERATIONS + 1):
        support = row_sum(counts)[:, 0]
        eligible = (support > 0) & (row_max(counts)[:, 0] >= settings.threshold * support)
        candidates, allowance = np.flatnonzero(eligible), step * iteration
        if selection == "frequency":
            chosen = candidates[np.argsort(-support[candidates], kind="stable")[:allowance]]
            theta[:], log_theta[:], is_rule[:] = 1 / systems, 0, False
        else:
            sureness = row_max(normalised(counts + settings.smoothing))
            surer = (sureness > row_max(theta) + _LEAST_GAIN)[:, 0]
            candidates = np.flatnonzero(eligible & surer)
            chosen = random.permutation(candidates)[:allowance]
        theta[chosen], is_rule[chosen] = normalised(counts[chosen] + settings.smoothing), True
        log_theta[chosen] = np.log(theta[chosen] * systems)

        # The highest score wins, so probabilities are not needed until the end.
        earlier, labels = (
            labels,
            Prediction(design.scores(log_theta) + ruled_out, readable).winners(),
        )
        if (labels != earlier).any():
            counts = tally(labels)
        # A labelling met before is a fixed point or a cycle, unless rules are still held back.
        state = hash(labels.tobytes())
        repeats = repeats + 1 if state in seen else 0
        if repeats >= (_PATIENCE if len(candidates) > allowance else 1):
            break
        seen.add(state)
    if settings.is_full:
        # A feature of no labelled numeral could only hand each numeral's readings back to it.
        is_rule = design.totals((labels >= 0)[:, None] * 1.0)[:, 0] > 0
        theta = np.where(is_rule[:, None], normalised(counts + settings.smoothing), 1 / systems)
    # DL-2: a numeral's distribution is the product of its features' distributions.
    p = softmax(design.scores(np.log(theta * systems)), possible)
    has_rule = design.scores(is_rule[:, None] * 1.0)[:, 0] > 0
    return Bootstrap(Prediction(p, is_seed | (has_rule & readable)), theta, is_rule, iteration)


def _upsample(labels: Indices, random: np.random.Generator) -> Floats:
    """How many times each numeral counts, so that every system has equally many seeds."""
    copies = np.ones(len(labels))
    classes = [np.flatnonzero(labels == label) for label in np.unique(labels[labels >= 0])]
    largest = max(map(len, classes), default=0)
    for members in classes:
        whole, rest = divmod(largest, len(members))
        copies[members] = whole
        copies[random.choice(members, rest, replace=False)] += 1
    return copies
