import numpy as np
import pytest

from kb.analysis.accounts.account import Constraint, amounts_of
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.accounts.sums import find_sums
from kb.analysis.labelling import joint
from kb.analysis.labelling.bootstrap import FULL, BootstrapSettings, bootstrap, paper_design
from kb.analysis.labelling.combine import combine
from kb.analysis.labelling.design import Prediction, normalised, possible_systems
from kb.analysis.labelling.tuned import tuned
from kb.analysis.results import results_of
from kb.common.settings import Settings
from kb.evaluation.held_out import sample_accounts
from tests.parts import SMALL, accounts_of, parsed, tablet

LONER = tablet(9, "M999 , 2(N01)")


def joint_prediction(accounts):
    return joint.infer(joint.fit(accounts, joint.joint_design(accounts), tuned().joint)).prediction


def predict(method, accounts, seed=0):
    if method == "joint":
        return joint_prediction(accounts)
    selection, _, form = method.partition(" ")
    settings = FULL if form else BootstrapSettings(0.8, 0.1)
    possible = possible_systems(amounts_of(accounts))
    return bootstrap(possible, paper_design(accounts), selection, settings, seed).prediction


METHODS = pytest.mark.parametrize("method", ["frequency", "confidence", "confidence full", "joint"])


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
    label = combine(amounts_of(accounts), base, Arithmetic(sums), {}).labels[-1]
    assert (label.basis, label.candidates, label.system) == ("sum", ("B", "D", "S"), "D")
    assert label.p["D"] / label.p["B"] == pytest.approx(3)
    assert label.p["D"] < 0.5 < 0.99 < label.quantity.confidence < 1


def test_evidence_against_the_context_is_a_conflict():
    amounts = amounts_of(accounts_of(LONER))
    base = Prediction(normalised(np.array([[1, 1e-4, 1, 2]])), np.ones(1, bool))
    combined = combine(
        amounts,
        base,
        Arithmetic(constraints=[Constraint(amounts[0], ("C",), 0.01, "ratio", "")]),
        {},
    )
    assert (combined.labels[0].system, combined.labels[0].basis) == ("S", "model")
    assert "holds in C" in combined.conflicts[0].message


def test_a_value_can_be_sure_without_a_system():
    found = results_of(list(parsed(SMALL, tablet(9, "M999 , 8(N01)")).tablets.values()), Settings())
    label = found.combined.labels[-1]
    assert (label.system, label.basis) == (None, "none")
    assert label.quantity == ("count", 8 * 120, 1.0, True)


def test_count_or_volume_is_decided_before_the_system():
    amounts = amounts_of(accounts_of(tablet(1, ", 5(N14)")))
    base = Prediction(np.array([[0.1, 0.36, 0.3, 0.24]]), np.ones(1, bool), measure_first=True)
    [label] = combine(amounts, base, Arithmetic(), {}).labels
    assert (label.system, label.quantity[:3]) == ("D", ("count", 50 * 120, pytest.approx(0.64)))
