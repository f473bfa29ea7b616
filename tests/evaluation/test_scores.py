import numpy as np
import pytest

from kb.analysis.accounts.account import amounts_of, masked
from kb.analysis.accounts.sums import find_sums
from kb.analysis.labelling import joint
from kb.analysis.labelling.design import Prediction
from kb.analysis.labelling.tuned import tuned
from kb.common.remarks import Remarks
from kb.evaluation.decisive import given_decisive
from kb.evaluation.evaluate import evaluate, frequency_lookup
from kb.evaluation.held_out import (
    HeldOut,
    hidden_folds,
    masked_folds,
    oversize,
    oversize_folds,
    reported_fold,
    sample_accounts,
    witnessed_folds,
)
from kb.evaluation.hidden_goods import goods_scores
from kb.evaluation.labels import EXPERT_LABELS, read_labels
from kb.evaluation.metrics import Answers, scores
from kb.evaluation.shuffling import shuffle_numerals


def joint_answers(folds):
    def answers(held_out):
        accounts, chosen = held_out.accounts, tuned(held_out.fold)
        found = joint.infer(joint.fit(accounts, design, chosen.joint)).prediction
        if held_out.is_decisive:
            found = given_decisive(found, amounts_of(accounts), chosen.decisive_weight)
        return held_out.scorer()(found)

    design = joint.joint_design(folds[0].accounts)
    return Answers.joined(list(map(answers, folds)))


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
    held_out = HeldOut(accounts, read_labels(EXPERT_LABELS, accounts, None, Remarks()))
    rows = {row["method"]: row for row in evaluate("t", [held_out], 1, print) if row["way"] == 4}
    assert rows["joint model"]["numerals"] == 35
    assert rows["all evidence"]["right"] >= rows["joint model"]["right"] >= 34
    assert rows["bootstrap by confidence"]["right"] >= 30


def test_what_defines_a_held_out_numeral_is_hidden(accounts):
    for held_out in oversize_folds(accounts):
        assert not held_out.truth.keys() & set(oversize(held_out.accounts))
    for held_out in witnessed_folds(accounts):
        tablets = {key.partition(":")[0] for key in held_out.truth}
        assert {reported_fold(each) for each in tablets} == {held_out.fold}
        shown, reckoned = (
            {a.id for a in amounts_of(x for x in each if x.id in tablets) if a.numeral.digits}
            for each in (held_out.accounts, held_out.for_arithmetic)
        )
        assert (shown, reckoned) == (held_out.truth.keys(), set())


@pytest.mark.slow
def test_the_masked_folds(accounts):
    answers = joint_answers(masked_folds(accounts))
    assert len(answers.truth) == 1995
    # Four bisexagesimal numerals at even odds move this by 0.07.
    assert overall(answers).f1 >= 0.55
    assert answers.calibration_error() <= 0.05


@pytest.mark.slow
def test_the_oversize_folds(accounts):
    answers = joint_answers(oversize_folds(accounts)).two_way()
    assert len(answers.truth) == 139
    assert overall(answers).accuracy >= 0.75


@pytest.mark.slow
def test_the_witnessed_folds(accounts):
    answers = joint_answers(witnessed_folds(accounts))
    assert len(answers.truth) > 300
    assert overall(answers).accuracy >= 0.8


def test_a_hidden_numeral_keeps_no_digit_and_the_lookup_still_ranks_it(accounts):
    folds = hidden_folds(accounts)
    asked = [key for each in folds for key in each.truth]
    assert len(asked) == len(set(asked)) > 2000
    amounts = amounts_of(folds[0].accounts)
    assert not any(each.numeral.digits for each in amounts if each.id in folds[0].truth)
    assert folds[0].scorer()(frequency_lookup(amounts)).two_way().area_under_curve() > 0.9


def test_strong_and_weak_witnesses_share_out_the_witnessed(accounts):
    for fold in witnessed_folds(accounts):
        strong, weak = (fold.truth.keys() & each for each in fold.parts.values())
        assert strong ^ weak == fold.truth.keys()


def test_every_method_is_scored_on_hidden_numerals_under_visible_totals():
    folds = hidden_folds(sample_accounts(120)[0])
    rows = {row["method"]: row for row in evaluate("hidden", folds[:1], 1, lambda _: None)}
    assert rows["all evidence"]["auc"] > rows["majority"]["auc"] == 0.5
    assert rows["frequency lookup"]["auc"] > 0.5


def test_goods_beat_the_last_sign_once_totals_are_hidden(accounts):
    rows = {(row["test"], row["answers"]): row for row in goods_scores(accounts)}
    every, decided = rows["hidden totals", "all"], rows["hidden totals", "decided"]
    assert every["right"] > every["last_sign"] + 0.1
    assert (decided["share"] >= 0.6, decided["right"] >= 0.88) == (True, True)
    assert rows["synthetic sample", "decided"]["right"] > 0.99
