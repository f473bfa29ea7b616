"""Choose the joint model's settings and write them to `kb/analysis/labelling/tuned.json`.

    python benchmarks/tune.py CORPUS

The expert labels play no part. For each reported fold, the settings are chosen on the other
four alone, cut into new folds. The settings that jobs use are chosen the same way on all five.
"""

import hashlib
import json
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product

import numpy as np

from kb.analysis.accounts.account import Account, account_of, amounts_of
from kb.analysis.labelling import joint, tuned
from kb.analysis.labelling.counting import CountingSettings
from kb.analysis.labelling.design import IS_COUNT, Prediction, normalised
from kb.analysis.labelling.measure import MeasureSettings
from kb.evaluation.decisive import given_decisive
from kb.evaluation.held_out import FOLDED_TESTS, FOLDS, HeldOut, reported_fold
from kb.evaluation.metrics import Answers, scores
from loaders.corpus import read_corpus

# A heavier penalty predicts the notations of held-out tablets clearly worse.
MEASURE_GRID = [MeasureSettings(*each) for each in product((0.3, 1.0), (1.0, 1.5, 2.0))]
COUNTING_GRID = [
    CountingSettings(*each) for each in product((1.0, 3.0), (0.0, 0.5), (0.5, 0.7, 1.0))
]
DECISIVE_WEIGHTS = (0.5, 0.75, 1.0)


def tuning_fold(tablet_id: str) -> int:
    return hashlib.sha256(tablet_id.encode()).digest()[0] % FOLDS


def macro_f1(answers: Answers) -> float:
    return float(scores(answers.confusion_by_tablet().sum(axis=0)).f1)


def answers_of(folds: list[HeldOut], predict: Callable[[HeldOut], Prediction]) -> Answers:
    return Answers.joined([held_out.scorer()(predict(held_out)) for held_out in folds])


def loss_among_counts(answers: Answers) -> float:
    rows = IS_COUNT[answers.truth]
    p = normalised(answers.prediction.p * IS_COUNT)[rows, answers.truth[rows]]
    return float(-np.log(p + 1e-6).mean())


def tune_joint(accounts: Sequence[Account], tests: dict[str, list[HeldOut]]) -> dict[str, object]:
    """Each part by the log loss of its own decision; the last weight by macro-F1 less that."""
    design = joint.joint_design(accounts)

    def predict(
        measure: MeasureSettings, counting: CountingSettings, held_out: HeldOut
    ) -> Prediction:
        model = joint.fit(held_out.accounts, design, joint.JointSettings(measure, counting))
        return joint.infer(model).prediction

    def measure_loss(settings: MeasureSettings) -> float:
        # One set leans to volumes and the other is all counts, so each has an equal say.
        run = partial(predict, settings, COUNTING_GRID[0])
        return sum(
            answers_of(tests[name], run).two_way().log_loss() for name in ("witnessed", "oversize")
        )

    measure = min(MEASURE_GRID, key=measure_loss)

    def counting_loss(settings: CountingSettings) -> float:
        run = partial(predict, measure, settings)
        return sum(
            loss_among_counts(answers_of(tests[name], run)) for name in ("witnessed", "masked")
        )

    counting = min(COUNTING_GRID, key=counting_loss)

    def merit(weight: float) -> float:
        answers = answers_of(
            tests["masked"],
            lambda held_out: given_decisive(
                predict(measure, counting, held_out), amounts_of(held_out.accounts), weight
            ),
        )
        return macro_f1(answers) - answers.log_loss()

    return {
        "measure": measure._asdict(),
        "counting": counting._asdict(),
        "decisive_weight": max(DECISIVE_WEIGHTS, key=merit),
    }


def tune(source: str, without_fold: int | None) -> dict[str, object]:
    tablets = read_corpus([source]).tablets.values()
    accounts = [account_of(each) for each in tablets if reported_fold(each.id) != without_fold]
    tests = {name: make(accounts, tuning_fold) for name, make in FOLDED_TESTS.items()}
    return tune_joint(accounts, tests)


if __name__ == "__main__":
    names = {None: "all", **{fold: f"without fold {fold}" for fold in range(FOLDS)}}
    with ProcessPoolExecutor(2) as pool:
        results = dict(
            zip(names.values(), pool.map(partial(tune, sys.argv[1]), names), strict=True)
        )
    tuned.FILE.write_text(json.dumps(results, indent=2) + "\n", encoding="utf-8")
