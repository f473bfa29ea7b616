"""Which system does the paper's classifier give each numeral?

It is cautious bootstrapping of a decision list. The *seeds* are the numerals that only one system
can read. A feature that mostly goes with one system becomes a *rule*, the rules label more
numerals, and those give more rules. Only a few rules may be added in each iteration.

Here the seeds teach that M700 goes with C, and M720 with D:

>>> from kb.analysis.accounts.account import amounts_of
>>> from kb.analysis.examples import accounts
>>> from kb.analysis.labelling.design import possible_systems
>>> lines = ["M700 , 1(N39B)", "M720 , 1(N23)", "M700 , 2(N14)", "M720 , 2(N14)"]
>>> corpus = accounts([line] for line in lines)
>>> possible = possible_systems(amounts_of(corpus))
>>> bootstrap(possible, paper_design(corpus), "confidence", FULL, seed=0).prediction.systems()
['C', 'D', 'C', 'D']
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import Account
from kb.analysis.labelling.design import (
    Design,
    Flags,
    Floats,
    Indices,
    Prediction,
    design_of,
    normalised,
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
_UNLABELLED = -1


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
    possible: Flags, design: Design, selection: Selection, settings: BootstrapSettings, seed: int
) -> Bootstrap:
    """`possible` has a row for each numeral, and says which systems can read it."""
    learner = _Learner(possible, design, settings, seed)
    rules_per_step = _RULES_PER_STEP * max(1, round(len(possible) / _NUMERALS_PER_STEP))
    labellings_seen: set[int] = set()
    repeats = 0
    for iteration in range(1, _MOST_ITERATIONS + 1):
        allowance = rules_per_step * iteration
        if selection == "frequency":
            candidates = learner.keep_commonest_rules(allowance)
        else:
            candidates = learner.add_surer_rules(allowance)
        learner.label_again()
        # A labelling met before is a fixed point or a cycle, unless rules are still held back.
        labelling = hash(learner.labels.astype(np.int8).tobytes())
        repeats = repeats + 1 if labelling in labellings_seen else 0
        if repeats >= (_PATIENCE if candidates > allowance else 1):
            break
        labellings_seen.add(labelling)
    if settings.is_full:
        learner.take_every_rule()
    return Bootstrap(learner.prediction(), learner.theta, learner.is_rule, iteration)


class _Learner:
    """The labels and the rules so far. A rule is a feature with its distribution over systems."""

    def __init__(
        self, possible: Flags, design: Design, settings: BootstrapSettings, seed: int
    ) -> None:
        self._possible, self._design, self._settings = possible, design, settings
        self._random, self._systems = np.random.default_rng(seed), possible.shape[1]
        self._is_seed, self._is_readable = possible.sum(axis=1) == 1, possible.sum(axis=1) > 0
        self._ruled_out = np.where(possible, 0, -np.inf)
        self.labels = np.where(self._is_seed, possible.argmax(axis=1), _UNLABELLED)
        self.theta = np.full((len(design.names), self._systems), 1 / self._systems)
        self.is_rule = np.zeros(len(design.names), bool)

        # What a numeral adds to the counts of its features: a row for no label, and one for each.
        copies = _upsample(self.labels, self._random)[:, None, None]
        if_labelled = np.broadcast_to(np.eye(self._systems), (len(possible), *[self._systems] * 2))
        if_unlabelled = normalised(possible * 1.0)[:, None] * settings.is_full
        votes = np.concatenate([if_unlabelled, if_labelled], axis=1) * copies
        self._votes = votes.reshape(-1, self._systems)
        self._first_votes = np.arange(len(possible)) * (self._systems + 1)
        self._count()

    def keep_commonest_rules(self, allowance: int) -> int:
        """In place of all earlier rules. Returns how many there were to choose from."""
        chosen = candidates = np.flatnonzero(self._is_eligible)
        if len(candidates) > allowance:
            chosen = candidates[np.argsort(-self._support[candidates], kind="stable")[:allowance]]
        self.theta[:], self.is_rule[:] = 1 / self._systems, False
        self._make_rules(chosen)
        return len(candidates)

    def add_surer_rules(self, allowance: int) -> int:
        """Some of those that would be surer than they are. Returns how many would."""
        eligible = np.flatnonzero(self._is_eligible)
        sureness = row_max(self._smoothed(eligible))
        candidates = eligible[(sureness > row_max(self.theta[eligible]) + _LEAST_GAIN)[:, 0]]
        self._make_rules(self._random.permutation(candidates)[:allowance])
        return len(candidates)

    def take_every_rule(self) -> None:
        # A feature of no labelled numeral could only hand each numeral's readings back to it.
        is_labelled = self.labels != _UNLABELLED
        features = np.flatnonzero(self._design.totals(is_labelled[:, None] * 1.0))
        self.theta[:], self.is_rule[:] = 1 / self._systems, False
        self._make_rules(features)

    def label_again(self) -> None:
        # The highest score wins, so probabilities are not needed until the end.
        labels = Prediction(self._scores() + self._ruled_out, self._is_readable).winners()
        if (labels != self.labels).any():
            self.labels = labels
            self._count()

    def prediction(self) -> Prediction:
        has_rule = self._design.scores(self.is_rule[:, None] * 1.0)[:, 0] > 0
        has_evidence = self._is_seed | (has_rule & self._is_readable)
        return Prediction(softmax(self._scores(), self._possible), has_evidence)

    def _scores(self) -> Floats:
        """The paper's DL-2: a numeral's distribution is the product of its features'."""
        return self._design.scores(np.log(self.theta * self._systems))

    def _count(self) -> None:
        rows = self._first_votes + self.labels + 1
        self._counts = self._design.totals(self._votes.take(rows, axis=0))
        self._support = row_sum(self._counts)[:, 0]
        is_pure = row_max(self._counts)[:, 0] >= self._settings.threshold * self._support
        self._is_eligible = is_pure & (self._support > 0)

    def _make_rules(self, features: Indices) -> None:
        self.theta[features], self.is_rule[features] = self._smoothed(features), True

    def _smoothed(self, features: Indices) -> Floats:
        return normalised(self._counts.take(features, axis=0) + self._settings.smoothing)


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
