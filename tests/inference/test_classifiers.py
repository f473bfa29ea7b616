import numpy as np
import pytest

from kb.analysis.survey import survey
from kb.evaluation.evaluate import evaluate
from kb.evaluation.labels import EXPERT_LABELS, read_labels
from kb.evaluation.metrics import Answers, scores
from kb.evaluation.trials import Trial, masked_trials, sample_accounts
from kb.labelling import joint
from kb.labelling.accounts import amounts_of, masked
from kb.labelling.bootstrap import BootstrapSettings, bootstrap, paper_design
from kb.labelling.combine import Constraint, combine
from kb.labelling.design import Prediction, normalised, possible_systems
from kb.labelling.shuffling import shuffle_numerals
from kb.labelling.sums import find_sums
from kb.labelling.tuned import tuned
from kb.settings import Settings
from tests.parts import SMALL, accounts_of, parsed, tablet

LONER = tablet(9, "M999 , 2(N01)")


def joint_prediction(accounts, fold=None):
    return joint.predict(joint.fit(accounts, joint.joint_design(accounts), tuned(fold).joint))


def predict(method, accounts, seed=0):
    if method == "joint":
        return joint_prediction(accounts)
    settings = BootstrapSettings(0.8, 0.1)
    return bootstrap(accounts, paper_design(accounts), method, settings, seed).prediction


METHODS = pytest.mark.parametrize("method", ["frequency", "confidence", "joint"])


def test_the_papers_six_kinds_of_feature():
    design = paper_design(accounts_of(tablet(1, "M700 ,", "M701 M702 , 1(N01)")))
    assert sorted(design.names) == [
        *("FIRST_SIGN=M700", "IMPLICIT_OBJECT=M702", "OBJECT=M702"),
        *("SAME_ENTRY=M701", "SAME_ENTRY=M702"),
        *("SAME_TABLET=M700", "SAME_TABLET=M701", "SAME_TABLET=M702", "TABLET=X000001"),
    ]


@METHODS
def test_labels_spread_along_features_and_no_further(method):
    accounts = accounts_of(
        *(tablet(n, "M701 , 1(N39B)", "M701 , 1(N24)") for n in range(1, 4)),
        *(tablet(n, "M702 , 1(N23)", "M702 , 2(N23)") for n in range(4, 7)),
        tablet(7, "M701 , 1(N01)"),
        tablet(8, "M702 , 1(N01)"),
        LONER,
    )
    assert predict(method, accounts).systems()[-3:] == ["C", "D", None]


@METHODS
@pytest.mark.parametrize("text", [LONER, tablet(1, "M700 ,"), tablet(1, ", 1(N02)")])
def test_a_corpus_without_seeds_gets_no_labels(method, text):
    assert not any(predict(method, accounts_of(text)).systems())


@METHODS
def test_seeded_and_never_outside_the_readings(method):
    accounts, _ = sample_accounts(80)
    p, possible = predict(method, accounts).p, possible_systems(amounts_of(accounts))
    assert not p[~possible].any()
    assert np.allclose(p.sum(axis=1), possible.any(axis=1))
    assert np.array_equal(p, predict(method, accounts).p)


def test_a_tablet_keeps_to_one_counting_system():
    others = [tablet(n, "M700 , 1(N23)", "M701 , 1(N08)") for n in range(1, 3)]
    ending = [
        tablet(5, "M800 , 1(N54)", "M801 , 8(N01)"),
        tablet(6, "M802 , 1(N23)", "M803 , 8(N01)"),
    ]
    assert joint_prediction(accounts_of(*others, *ending)).systems()[-3::2] == ["B", "D"]


def test_a_sum_in_three_counting_systems_rules_out_capacity_and_no_more():
    accounts = accounts_of(tablet(1, ", 5(N01)", ", 5(N01)", reverse=[", 1(N14)"]))
    sums = [each._replace(chance=0.001) for each in find_sums(accounts)]
    base = Prediction(np.tile([0.1, 0.4, 0.3, 0.2], (3, 1)), np.ones(3, bool))
    label = combine(amounts_of(accounts), base, sums=sums).labels[-1]
    assert (label.basis, label.candidates, label.system) == ("sum", ("B", "D", "S"), "D")
    assert label.p["D"] / label.p["B"] == pytest.approx(3)
    assert label.p["D"] < 0.5 < 0.99 < label.quantity.confidence < 1


def test_evidence_against_the_context_is_a_conflict():
    amounts = amounts_of(accounts_of(LONER))
    base = Prediction(normalised(np.array([[1, 1e-4, 1, 2]])), np.ones(1, bool))
    combined = combine(amounts, base, [Constraint(amounts[0], ("C",), 0.01)])
    assert (combined.labels[0].system, combined.labels[0].basis) == ("S", "model")
    assert "holds in C" in combined.conflicts[0].message


def test_a_value_can_be_sure_without_a_system():
    found = survey(list(parsed(SMALL, tablet(9, "M999 , 8(N01)")).tablets.values()), {}, Settings())
    label = found.combined.labels[-1]
    assert (label.system, label.basis) == (None, "none")
    assert label.quantity == ("count", 8 * 120, 1.0, True)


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
