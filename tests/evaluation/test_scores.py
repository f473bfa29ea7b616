import numpy as np
import pytest

from kb.accounts.account import masked
from kb.accounts.shuffling import shuffle_numerals
from kb.accounts.sums import find_sums
from kb.evaluation.evaluate import evaluate
from kb.evaluation.labels import EXPERT_LABELS, read_labels
from kb.evaluation.metrics import Answers, scores
from kb.evaluation.trials import Trial, masked_trials, sample_accounts
from kb.labelling import joint
from kb.labelling.design import Prediction
from kb.labelling.tuned import tuned


def joint_prediction(accounts, fold):
    return joint.predict(joint.fit(accounts, joint.joint_design(accounts), tuned(fold).joint))


def test_nothing_of_a_masked_numerals_digits_reaches_the_model():
    accounts, _ = sample_accounts(120)
    other_digits = shuffle_numerals(accounts[:40], seed=1)
    assert other_digits != accounts[:40]
    first, second = ([*map(masked, each), *accounts[40:]] for each in (accounts[:40], other_digits))
    assert first == second
    assert not find_sums(first[:40])


def test_scores_of_a_known_confusion():
    p = np.array([[0.9, 0.1], [0.9, 0.1], [0.1, 0.9], [0.5, 0.5]])
    answers = Answers(np.arange(4), np.array([0, 1, 1, 1]), Prediction(p, np.ones(4, bool)))
    confusion = answers.confusion_by_tablet().sum(axis=0)
    assert confusion.tolist() == [[1, 0, 0], [1, 1, 1]]
    assert scores(confusion) == pytest.approx((0.5, 0.75, 2 / 3, 7 / 12))
    assert answers.calibration_error() == pytest.approx(0.9 - 2 / 3)


def test_the_expert_labels(accounts):
    trial = Trial(accounts, read_labels(EXPERT_LABELS, accounts))
    rows = {row["method"]: row for row in evaluate("t", [trial], 1, print) if row["way"] == 4}
    assert rows["joint model"]["numerals"] == 35
    assert rows["all evidence"]["right"] >= rows["joint model"]["right"] >= 34
    assert rows["bootstrap by confidence"]["right"] > rows["majority"]["right"]


def test_the_masked_folds(accounts):
    trials = masked_trials(accounts)
    answers = Answers.joined(
        [each.scorer()(joint_prediction(each.accounts, each.fold)) for each in trials]
    )
    assert len(answers.truth) == 1938
    assert scores(answers.confusion_by_tablet().sum(axis=0)).f1 > 0.6
    assert answers.calibration_error() <= 0.05
