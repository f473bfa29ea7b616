import numpy as np
import pytest

from kb.accounts.account import amounts_of, masked
from kb.accounts.shuffling import shuffle_numerals
from kb.accounts.sums import find_sums
from kb.evaluation.decisive import given_decisive
from kb.evaluation.evaluate import evaluate
from kb.evaluation.known import oversize
from kb.evaluation.labels import EXPERT_LABELS, read_labels
from kb.evaluation.metrics import Answers, scores
from kb.evaluation.trials import (
    Trial,
    masked_trials,
    oversize_trials,
    reported_fold,
    sample_accounts,
    witnessed_trials,
)
from kb.labelling import joint
from kb.labelling.design import Prediction
from kb.labelling.tuned import tuned


def joint_answers(trials):
    def answers(trial):
        accounts, chosen = trial.accounts, tuned(trial.fold)
        found = joint.infer(joint.fit(accounts, design, chosen.joint)).prediction
        if trial.is_decisive:
            found = given_decisive(found, amounts_of(accounts), chosen.decisive_weight)
        return trial.scorer()(found)

    design = joint.joint_design(trials[0].accounts)
    return Answers.joined(list(map(answers, trials)))


def overall(answers):
    return scores(answers.confusion_by_tablet().sum(axis=0))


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
    assert rows["bootstrap by confidence"]["right"] >= 30


def test_what_defines_a_held_out_numeral_is_hidden(accounts):
    for trial in oversize_trials(accounts):
        assert not trial.truth.keys() & set(oversize(trial.accounts))
    for trial in witnessed_trials(accounts):
        tablets = {key.partition(":")[0] for key in trial.truth}
        assert {reported_fold(each) for each in tablets} == {trial.fold}
        shown, reckoned = (
            {a.id for a in amounts_of(x for x in each if x.id in tablets) if a.numeral.digits}
            for each in (trial.accounts, trial.for_arithmetic)
        )
        assert (shown, reckoned) == (trial.truth.keys(), set())


@pytest.mark.slow
def test_the_masked_folds(accounts):
    answers = joint_answers(masked_trials(accounts))
    assert len(answers.truth) == 1994
    assert overall(answers).f1 >= 0.65
    assert answers.calibration_error() <= 0.05


@pytest.mark.slow
def test_the_oversize_folds(accounts):
    answers = joint_answers(oversize_trials(accounts)).two_way()
    assert len(answers.truth) == 139
    assert overall(answers).accuracy >= 0.75


@pytest.mark.slow
def test_the_witnessed_folds(accounts):
    answers = joint_answers(witnessed_trials(accounts))
    assert len(answers.truth) > 300
    assert overall(answers).accuracy >= 0.8
