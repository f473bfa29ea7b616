"""Choose the classifiers' settings and write them to `kb/labelling/tuned.json`.

    python benchmarks/tune.py CORPUS

The expert labels play no part. For each reported fold, the settings are chosen on the other
four alone, cut into new folds. The settings that jobs use are chosen the same way on all five.
"""

import hashlib
import json
import sys
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from typing import get_args

import numpy as np

from kb.accounts.account import Account, account_of
from kb.evaluation.metrics import Answers, scores
from kb.evaluation.trials import FOLDS, Trial, masked_trials, reported_fold
from kb.labelling import joint, tuned
from kb.labelling.bootstrap import BootstrapSettings, bootstrap, paper_design
from kb.settings import Selection
from loaders.corpus import read_corpus

PENALTIES = (0.3, 1.0, 3.0)
CLASS_WEIGHTS = (0.0, 0.25, 0.5)
LENGTH_DAMPINGS = (0.0, 0.5)
TEMPERATURES = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5)
THRESHOLDS = (0.0, 0.6, 0.8, 0.95)
SMOOTHINGS = (0.1, 1.0, 10.0)
SEEDS = {"confidence": 3, "frequency": 1}  # the seed hardly moves selection by frequency


def tuning_fold(tablet_id: str) -> int:
    return hashlib.sha256(tablet_id.encode()).digest()[0] % FOLDS


def macro_f1(answers: Answers) -> float:
    return float(scores(answers.confusion_by_tablet().sum(axis=0)).f1)


def tune_joint(accounts: Sequence[Account], trials: list[Trial]) -> joint.JointSettings:
    """The temperature by log loss; the rest by macro-F1 less log loss."""
    design, scorers = joint.joint_design(accounts), [trial.scorer() for trial in trials]
    merits = {}
    for values in product(PENALTIES, CLASS_WEIGHTS, LENGTH_DAMPINGS):
        settings = joint.JointSettings(*values, temperature=1)
        models = [joint.fit(trial.accounts, design, settings) for trial in trials]
        answers = {
            temperature: Answers.joined(
                [
                    score(joint.predict(model.tempered(temperature)))
                    for score, model in zip(scorers, models, strict=True)
                ]
            )
            for temperature in TEMPERATURES
        }
        temperature, best = min(answers.items(), key=lambda item: item[1].log_loss())
        merits[settings._replace(temperature=temperature)] = macro_f1(best) - best.log_loss()
    return max(merits, key=merits.__getitem__)


def tune_bootstrap(
    accounts: Sequence[Account], trials: list[Trial], selection: Selection
) -> BootstrapSettings:
    design, scorers = paper_design(accounts), [trial.scorer() for trial in trials]

    def merit(settings: BootstrapSettings, seed: int) -> float:
        runs = (bootstrap(trial.accounts, design, selection, settings, seed) for trial in trials)
        parts = [score(run.prediction) for score, run in zip(scorers, runs, strict=True)]
        return macro_f1(Answers.joined(parts))

    grid = [BootstrapSettings(*values) for values in product(THRESHOLDS, SMOOTHINGS)]
    merits = {
        each: np.mean([merit(each, seed) for seed in range(SEEDS[selection])]) for each in grid
    }
    print(selection, {tuple(each): round(float(f1), 2) for each, f1 in merits.items()}, flush=True)
    return max(merits, key=merits.__getitem__)


def tune(source: str, without_fold: int | None) -> dict[str, dict[str, float]]:
    tablets = read_corpus([source]).tablets.values()
    accounts = [account_of(each) for each in tablets if reported_fold(each.id) != without_fold]
    trials = masked_trials(accounts, tuning_fold)
    chosen = {"joint": tune_joint(accounts, trials)._asdict()}
    for selection in get_args(Selection):
        chosen[selection] = tune_bootstrap(accounts, trials, selection)._asdict()
    return chosen


if __name__ == "__main__":
    names = {None: "all", **{fold: f"without fold {fold}" for fold in range(FOLDS)}}
    with ProcessPoolExecutor(2) as pool:
        results = dict(
            zip(names.values(), pool.map(partial(tune, sys.argv[1]), names), strict=True)
        )
    tuned.FILE.write_text(json.dumps(results, indent=2) + "\n", encoding="utf-8")
