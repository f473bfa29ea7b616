"""Score every method on every test."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any, get_args

import numpy as np

from kb.analysis.accounts.account import Amount, amounts_of
from kb.analysis.accounts.arithmetic import arithmetic_of
from kb.analysis.labelling import joint
from kb.analysis.labelling.bootstrap import FULL, bootstrap, paper_design
from kb.analysis.labelling.decisions import decide
from kb.analysis.labelling.design import Floats, Prediction, normalised, possible_systems
from kb.analysis.labelling.tuned import tuned
from kb.analysis.numerals.systems import SYSTEM_IDS
from kb.common.settings import Selection
from kb.evaluation.decisive import given_decisive
from kb.evaluation.held_out import HeldOut
from kb.evaluation.metrics import MEASURES, Answers, resampled, scores

_LOOKUP_PRIOR = 2  # how far a rare object or a short tablet is drawn to the whole corpus


def evaluate(
    test: str, folds: Sequence[HeldOut], seeds: int, progress: Callable[[str], None]
) -> list[dict[str, Any]]:
    """A row for each method, scored four ways (the system) and two (count or volume)."""
    answers_by_test: dict[str, dict[str, dict[int, list[Answers]]]] = defaultdict(
        lambda: defaultdict(lambda: defaultdict(list))
    )
    for held_out in folds:
        scorers = {test: held_out.scorer()} | {
            f"{test} {name}": held_out.scorer(part)
            for name, part in held_out.parts.items()
            if not held_out.truth.keys().isdisjoint(part)
        }
        for method, seed, prediction in _predictions(held_out, seeds):
            progress(f"{test}: {method}")
            for name, score in scorers.items():
                answers_by_test[name][method][seed].append(score(prediction))
    rows = []
    for name, by_method in answers_by_test.items():
        for method, by_seed in by_method.items():
            runs = [Answers.joined(of_seed) for of_seed in by_seed.values()]
            two_way = [run.two_way() for run in runs]
            for classes, answers in ((SYSTEM_IDS, runs), (MEASURES, two_way)):
                if len(classes) in folds[0].ways:
                    rows.append({"test": name, "method": method, **_summary(answers, classes)})
    return rows


def _predictions(held_out: HeldOut, seeds: int) -> Iterator[tuple[str, int, Prediction]]:
    accounts, chosen = held_out.accounts, tuned(held_out.fold)
    amounts = amounts_of(accounts)
    possible = possible_systems(amounts)
    seed_counts = possible[possible.sum(axis=1) == 1].sum(axis=0)
    majority = Prediction(normalised(possible * (seed_counts + 1.0)), possible.sum(axis=1) > 0)
    yield "majority", 0, majority
    design = paper_design(accounts)
    for selection in reversed(get_args(Selection)):
        for seed in range(seeds):
            run = bootstrap(possible, design, selection, FULL, seed)
            yield f"bootstrap by {selection}", seed, run.prediction
    design = joint.joint_design(accounts)
    arithmetic = arithmetic_of(held_out.for_arithmetic or accounts)
    alone = joint.infer(joint.fit(accounts, design, chosen.joint)).prediction
    taught = joint.fit(accounts, design, chosen.joint, arithmetic.all_constraints())
    by_method = {
        "frequency lookup": frequency_lookup(amounts),
        "joint model": alone,
        "all evidence": decide(taught, arithmetic).combined.prediction,
    }
    if held_out.is_decisive:
        by_method = {
            method: given_decisive(prediction, amounts, chosen.decisive_weight)
            for method, prediction in by_method.items()
        } | {"joint model, as for any numeral": alone}
    yield from ((method, 0, prediction) for method, prediction in by_method.items())


def _summary(runs: Sequence[Answers], classes: Sequence[str]) -> dict[str, Any]:
    """Means over the runs; the intervals hold 95% of draws of tablets and runs together."""
    by_tablet = [run.confusion_by_tablet() for run in runs]
    confusions = np.array([confusion.sum(axis=0) for confusion in by_tablet])
    confusion = confusions.mean(axis=0)
    right = np.trace(confusions, axis1=1, axis2=2)
    row: dict[str, Any] = {
        "way": len(classes),
        "numerals": len(runs[0].truth),
        "tablets": len(by_tablet[0]),
        "right": round(float(right.mean()), 1),
        "right_range": [int(right.min()), int(right.max())],
        "unanswered": round(float(confusion[:, -1].sum()), 1),
    }
    draws = resampled(by_tablet)
    for name, by_run in scores(confusions)._asdict().items():
        row[name] = round(float(by_run.mean()), 3)
        interval = np.quantile(getattr(draws, name), [0.025, 0.975])
        row[f"{name}_interval"] = interval.round(3).tolist()
    row["calibration_error"] = round(float(np.mean([run.calibration_error() for run in runs])), 3)
    areas = [area for run in runs if (area := run.area_under_curve()) is not None]
    row["auc"] = round(float(np.mean(areas)), 3) if areas else None
    row["confusion"] = {
        actual: dict(zip([*classes, "none"], counts, strict=True))
        for actual, counts in zip(classes, confusion.round(1).tolist(), strict=True)
    }
    return row


def frequency_lookup(amounts: Sequence[Amount]) -> Prediction:
    """The method to beat: what the digits have shown of a numeral's object, and on its tablet."""
    possible = possible_systems(amounts)
    # A certain count that several systems can read is shared among them.
    shown = normalised(possible * 1.0) * np.array([[bool(amount.measure)] for amount in amounts])
    overall = (shown.sum(axis=0) + 1) / (shown.sum() + shown.shape[1])

    def shares(keys: Sequence[Hashable]) -> Floats:
        numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
        rows = [numbers[key] for key in keys]
        counts = np.zeros((len(numbers), shown.shape[1]))
        np.add.at(counts, rows, shown)
        return normalised(counts[rows] + _LOOKUP_PRIOR * overall)

    of_object = shares([amount.numeral.counts or amount.id for amount in amounts])
    of_tablet = shares([amount.tablet for amount in amounts])
    p = normalised(possible * of_object * of_tablet / overall)
    return Prediction(p, possible.sum(axis=1) > 0, measure_first=True)
