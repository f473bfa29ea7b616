"""Count or volume: a model of how tablets are written, fitted to every notation in the corpus.

A tablet is mainly of volumes or mainly of counts, as its signs suggest. An object follows its
tablet unless its own weight outweighs that. Plain numerals teach too: an object that never takes
a fraction, on many tablets, is most simply explained as counted.
"""

from collections.abc import Iterable
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from kb.accounts.constraint import Constraint
from kb.labelling import habits
from kb.labelling.cues import Cues, cues_of
from kb.labelling.design import Design, Flags, Floats, picked, softmax
from kb.labelling.groups import Groups
from kb.labelling.habits import Likelihoods
from kb.labelling.optimum import optimum
from kb.labelling.steps import Cite, Kind, Step, citing_objects, citing_others, nothing
from kb.numerals.systems import shared_measure

# A tablet's class: its main measure, which shifts each line's log odds, and its two habits.
_MAIN, _VOLUME_HABIT, _COUNT_HABIT = np.indices(
    (2, len(habits.VOLUME_HABIT_SHARES), len(habits.COUNT_HABIT_SHARES))
).reshape(3, -1)
_SHIFTS = np.array([-3.0, 3.0])
_HABIT_SHARES = habits.VOLUME_HABIT_SHARES[_VOLUME_HABIT] * habits.COUNT_HABIT_SHARES[_COUNT_HABIT]
_FROM_DIGITS = ("tablet", "digits", "mate")
_NEAR_CERTAIN = 1e-12


class MeasureSettings(NamedTuple):
    penalty: float  # L2
    temperature: float  # divides what digits add to the log odds, since the habits are rough


class Measure(NamedTuple):
    groups: Groups
    cues: Cues
    alone: Likelihoods  # for each amount
    together: Likelihoods  # for each group
    weights: Floats
    temperature: float

    @property
    def feature_weights(self) -> Floats:
        """What each feature adds to the log odds of a volume."""
        return self.weights[: len(self.cues.scales)] * self.cues.scales


def fit(
    groups: Groups, design: Design, constraints: Iterable[Constraint], settings: MeasureSettings
) -> Measure:
    cues = cues_of(groups, design)
    none = np.zeros(cues.of_tablet.shape[1])
    model = Measure(groups, cues, *habits.likelihoods(groups), none, settings.temperature)
    return _fitted(model, constraints, np.ones(len(none), bool), settings)


def refit(
    model: Measure,
    groups: Groups,
    constraints: Iterable[Constraint],
    features: Flags,
    settings: MeasureSettings,
) -> Measure:
    """With noted `groups`, and new weights for these features alone."""
    free = np.pad(features, (0, len(model.weights) - len(features)))
    model = model._replace(groups=groups, cues=cues_of(groups, model.cues.design))
    return _fitted(model, constraints, free, settings)


def _fitted(
    model: Measure, constraints: Iterable[Constraint], free: Flags, settings: MeasureSettings
) -> Measure:
    groups, cues, held = model.groups, model.cues, model.weights * ~free
    written = _with_outside(groups, model.together, constraints)
    lines = reduce(add, cues.of_group.values())
    of_lines, of_tablets = lines @ held, cues.of_tablet @ held
    curvature = (lines**2).sum(axis=0) + (cues.of_tablet**2).sum(axis=0)
    used = np.flatnonzero(curvature * free)
    lines, tablets = lines[:, used], cues.of_tablet[:, used]

    def loss(weights: Floats) -> tuple[float, Floats]:
        volume, main = _volume(of_lines + lines @ weights), expit(of_tablets + tablets @ weights)
        as_volume, either = _explained(volume, written)
        logs = groups.on_tablet @ np.log(either) + np.log(_classes(main))
        classes = softmax(logs)
        line_error = (classes[groups.tablet_of] * (volume - as_volume / either)).sum(axis=1)
        tablet_error = main - classes @ _MAIN
        likelihood = logs.max(axis=1) - np.log(classes.max(axis=1))
        return -likelihood.sum(), lines.T @ line_error + tablets.T @ tablet_error

    held[used] = optimum(loss, np.full(len(used), settings.penalty), 0.05 * curvature[used])
    return model._replace(weights=held)


def steps(model: Measure, constraints: Iterable[Constraint] = ()) -> list[Step]:
    """The probabilities of a count and of a volume, given more and more of the tablet."""
    groups, cues, weights = model.groups, model.cues, model.weights
    found: list[tuple[Kind, Floats]] = []
    score = np.zeros(len(groups.first))
    classes = _classes(expit(weights[[cues.tablet_bias]]))
    for kind, matrix in cues.of_group.items():
        score = score + matrix @ weights
        if kind == "object":  # an object also tells what sort of tablet it is on
            own = picked(cues.design.about_object[groups.first], cues.of_tablet, groups.tablet_of)
            classes = _classes(expit(weights[cues.tablet_bias] + own @ weights))
        found.append((kind, (classes * _volume(score)).sum(axis=1)[groups.group_of]))

    volume, classes = _volume(score), _classes(expit(cues.of_tablet @ weights))
    found.append(("signs", (classes[groups.tablet_of] * volume).sum(axis=1)[groups.group_of]))
    written = _with_outside(groups, model.together, constraints)
    logs = np.log(_explained(volume, written)[1])
    from_others = softmax((groups.on_tablet @ logs + np.log(classes))[groups.tablet_of] - logs)
    found.append(("tablet", (from_others * volume).sum(axis=1)[groups.group_of]))
    rows = groups.group_of
    found.append(("digits", _posterior(from_others[rows], volume[rows], model.alone)))
    found.append(("mate", _posterior(from_others, volume, written)[rows]))

    cites, by_signs = _citing(model), _log_odds(dict(found)["signs"])

    def step(kind: Kind, volume: Floats) -> Step:
        odds = _log_odds(volume)
        if kind in _FROM_DIGITS:
            odds = by_signs + (odds - by_signs) / model.temperature
        # Whatever its object and tablet are, one numeral may be a stray.
        p = habits.STRAY + (1 - 2 * habits.STRAY) * expit(np.column_stack([-odds, odds]))
        return Step(kind, p, cites.get(kind, nothing))

    return [step(*each) for each in found]


def _citing(model: Measure) -> dict[Kind, Cite]:
    groups, design = model.groups, model.cues.design
    weights = np.where(np.arange(len(model.weights)) < len(design.names), model.weights, 0)
    return {
        "object": citing_objects(design),
        "previous": lambda row, side: groups.amounts[groups.continues[row]].id,
        "signs": citing_others(
            design, model.cues.of_tablet, design.tablet_of, np.array([-weights, weights])
        ),
    }


def _log_odds(p: Floats) -> Floats:
    return logit(np.clip(p, _NEAR_CERTAIN, 1 - _NEAR_CERTAIN))


def _volume(scores: Floats) -> Floats:
    """For each line and class of tablet, the chance of a volume before its digits are seen."""
    by_main: Floats = expit(scores[:, None] + _SHIFTS)
    return by_main[:, _MAIN]


def _classes(mainly_volumes: Floats) -> Floats:
    by_main = np.column_stack([1 - mainly_volumes, mainly_volumes])
    classes: Floats = by_main[:, _MAIN] * _HABIT_SHARES
    return classes


def _explained(volume: Floats, written: Likelihoods) -> tuple[Floats, Floats]:
    """The chance of each row's notations with a volume, and with either measure."""
    as_volume = volume * written.as_volume[:, _VOLUME_HABIT]
    return as_volume, as_volume + (1 - volume) * written.as_count[:, _COUNT_HABIT]


def _posterior(classes: Floats, volume: Floats, written: Likelihoods) -> Floats:
    as_volume, either = _explained(volume, written)
    posterior: Floats = (classes * as_volume).sum(axis=1) / (classes * either).sum(axis=1)
    return posterior


def _with_outside(
    groups: Groups, written: Likelihoods, constraints: Iterable[Constraint]
) -> Likelihoods:
    """Add what notes and arithmetic say. In a group they repeat, so only the surest counts."""
    said = [(each.id, each.possible, 0.0) for each in groups.amounts if each.noted]
    said += [(each.amount.id, each.systems, each.doubt) for each in constraints]
    against = {measure: np.ones((len(groups.first), 1)) for measure in ("count", "volume")}
    for numeral_id, systems, doubt in said:
        if measure := shared_measure(systems):
            factors = against["count" if measure == "volume" else "volume"]
            group = groups.group_of[groups.row_of[numeral_id]]
            factors[group] = min(factors[group, 0], doubt + habits.STRAY)
    return Likelihoods(written.as_volume * against["volume"], written.as_count * against["count"])
