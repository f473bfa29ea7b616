"""Scores for a classifier's answers, with intervals from resampling tablets."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.stats import mannwhitneyu

from kb.analysis.labelling.design import Floats, Indices, Prediction
from kb.analysis.numerals.systems import SYSTEM_IDS, SYSTEMS

MEASURES = sorted({system.measure for system in SYSTEMS.values()})
_MEASURE_OF = np.array([MEASURES.index(SYSTEMS[system].measure) for system in SYSTEM_IDS])
_CALIBRATION_BINS = 10
_RESAMPLES = 1_000


class Answers(NamedTuple):
    """One run on one test. A numeral left without a system counts as wrong."""

    tablets: Indices
    truth: Indices
    prediction: Prediction

    @classmethod
    def joined(cls, parts: Sequence["Answers"]) -> "Answers":
        return cls(
            np.concatenate([part.tablets for part in parts]),
            np.concatenate([part.truth for part in parts]),
            Prediction(
                np.concatenate([part.prediction.p for part in parts]),
                np.concatenate([part.prediction.has_evidence for part in parts]),
                parts[0].prediction.measure_first,
            ),
        )

    def two_way(self) -> "Answers":
        """The same answers as count or volume."""
        p = self.prediction.p @ np.eye(len(MEASURES))[_MEASURE_OF]
        return Answers(
            self.tablets, _MEASURE_OF[self.truth], Prediction(p, self.prediction.has_evidence)
        )

    def confusion_by_tablet(self) -> Floats:
        """Tablets by true class by answer. The last answer is "none"."""
        classes = self.prediction.p.shape[1]
        _, tablets = np.unique(self.tablets, return_inverse=True)
        counts = np.zeros((tablets.max() + 1, classes, classes + 1))
        np.add.at(counts, (tablets, self.truth, self.prediction.winners()), 1)
        return counts

    def calibration_error(self) -> float:
        """The mean gap between confidence and accuracy over ten bins, among answered numerals."""
        winners = self.prediction.winners()
        answered = winners >= 0
        confidence = self.prediction.p[answered, winners[answered]]
        bins = np.minimum((confidence * _CALIBRATION_BINS).astype(int), _CALIBRATION_BINS - 1)
        gaps = np.bincount(bins, confidence - (winners == self.truth)[answered])
        return float(np.abs(gaps).sum() / max(1, len(confidence)))

    def area_under_curve(self) -> float | None:
        """Of two classes, how often one of the first gets its higher chance. No lean moves this."""
        first, other = (self.prediction.p[rows, 0] for rows in (self.truth == 0, self.truth != 0))
        if self.prediction.p.shape[1] != 2 or not (len(first) and len(other)):
            return None
        return float(mannwhitneyu(first, other).statistic / (len(first) * len(other)))

    def log_loss(self) -> float:
        return float(
            -np.log(self.prediction.p[np.arange(len(self.truth)), self.truth] + 1e-6).mean()
        )


class Scores(NamedTuple):
    """Precision, recall and F1 are averaged over the classes that the test has."""

    accuracy: Floats
    precision: Floats
    recall: Floats
    f1: Floats


def scores(confusion: Floats) -> Scores:
    """Score one confusion matrix, or a stack of them."""
    right = np.diagonal(confusion, axis1=-2, axis2=-1)
    actual, answered = confusion.sum(axis=-1), confusion.sum(axis=-2)[..., :-1]

    def macro(numerator: Floats, denominator: Floats) -> Floats:
        by_class = numerator / np.maximum(denominator, 1e-12)
        mean: Floats = by_class.sum(axis=-1) / (actual > 0).sum(axis=-1)
        return mean

    return Scores(
        accuracy=right.sum(axis=-1) / actual.sum(axis=-1),
        precision=macro(right, answered),
        recall=macro(right, actual),
        f1=macro(2 * right, actual + answered),
    )


def resampled(by_tablet: Sequence[Floats]) -> Scores:
    """Scores of tablets drawn with replacement, each draw from the next run in turn."""
    random = np.random.default_rng(0)
    tablets = len(by_tablet[0])
    draws = random.multinomial(tablets, np.full(tablets, 1 / tablets), _RESAMPLES)
    runs = len(by_tablet)
    stacks = [np.tensordot(draws[run::runs], by_tablet[run], 1) for run in range(runs)]
    return scores(np.concatenate(stacks))
