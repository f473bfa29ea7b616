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

from kb.analysis.accounts.constraint import Constraint
from kb.analysis.labelling import habits, hints
from kb.analysis.labelling.cues import Cues, cues_of
from kb.analysis.labelling.design import Design, Flags, Floats, normalised, picked, softmax
from kb.analysis.labelling.habits import Likelihoods
from kb.analysis.labelling.hints import Hints
from kb.analysis.labelling.mates import Mates
from kb.analysis.labelling.optimum import optimum
from kb.analysis.labelling.steps import Cite, Step, StepKind, citing_objects, citing_others, nothing
from kb.analysis.numerals.systems import shared_measure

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


class MeasureModel(NamedTuple):
    mates: Mates
    cues: Cues
    alone: Likelihoods  # for each amount
    together: Likelihoods  # for each set of mates
    hints: Hints
    hinted: Floats  # for each amount, what its size and its order add to the log odds
    weights: Floats
    temperature: float

    @property
    def feature_weights(self) -> Floats:
        """What each feature adds to the log odds of a volume."""
        return self.weights[: len(self.cues.scales)] * self.cues.scales


def fit(
    mates: Mates,
    design: Design,
    constraints: Iterable[Constraint],
    settings: MeasureSettings,
    known: tuple[Floats, Hints] | None,
) -> MeasureModel:
    """`known` are weights and hints to take as they are."""
    cues = cues_of(mates, design)
    weights, learnt = known or (np.zeros(cues.of_tablet.shape[1]), _learn_hints(mates))
    of_digits = *habits.likelihoods(mates), learnt, _hinted(mates, learnt)
    model = MeasureModel(mates, cues, *of_digits, weights, settings.temperature)
    return model if known else _fitted(model, constraints, np.ones(len(weights), bool), settings)


def _learn_hints(mates: Mates) -> Hints:
    sure = (each for each in mates.amounts if each.in_account and each.is_surely_read)
    return hints.learn((each.tablet, each.numeral.digits) for each in sure)


def _hinted(mates: Mates, learnt: Hints) -> Floats:
    factors = np.ones((len(mates.amounts), len(hints.Factors._fields)))
    for row, amount in enumerate(mates.amounts):
        digits = amount.numeral.digits
        is_open = amount.in_account and amount.units and not amount.measure
        if is_open and hints.largest_digit(digits):
            factors[row] = learnt.of(digits)
    return np.log(factors)


def _hinted_by_set(model: MeasureModel) -> Floats:
    """Among mates a hint repeats, so only the strongest for each measure counts."""
    mates = model.mates
    for_volume, for_count = np.zeros((2, len(mates.first), model.hinted.shape[1]))
    np.maximum.at(for_volume, mates.set_of, model.hinted)
    np.minimum.at(for_count, mates.set_of, model.hinted)
    by_set: Floats = (for_volume + for_count).sum(axis=1)
    return by_set


def _with_hints(model: MeasureModel, written: Likelihoods) -> Likelihoods:
    return written._replace(as_volume=written.as_volume * np.exp(_hinted_by_set(model))[:, None])


def refit(
    model: MeasureModel,
    mates: Mates,
    constraints: Iterable[Constraint],
    features: Flags,
    settings: MeasureSettings,
) -> MeasureModel:
    """With noted `mates`, and new weights for these features alone."""
    free = np.pad(features, (0, len(model.weights) - len(features)))
    cues, hinted = cues_of(mates, model.cues.design), _hinted(mates, model.hints)
    model = model._replace(mates=mates, cues=cues, hinted=hinted)
    return _fitted(model, constraints, free, settings)


def _fitted(
    model: MeasureModel, constraints: Iterable[Constraint], free: Flags, settings: MeasureSettings
) -> MeasureModel:
    mates, cues, held = model.mates, model.cues, model.weights * ~free
    written = _with_hints(model, _with_outside(mates, model.together, constraints))
    lines = reduce(add, cues.of_set.values())
    of_lines, of_tablets = lines @ held, cues.of_tablet @ held
    curvature = (lines**2).sum(axis=0) + (cues.of_tablet**2).sum(axis=0)
    used = np.flatnonzero(curvature * free)
    lines, tablets = lines[:, used], cues.of_tablet[:, used]

    def loss(weights: Floats) -> tuple[float, Floats]:
        volume, main = _volume(of_lines + lines @ weights), expit(of_tablets + tablets @ weights)
        as_volume, either = _explained(volume, written)
        logs = mates.on_tablet @ np.log(either) + np.log(_classes(main))
        classes = softmax(logs)
        line_error = (classes[mates.tablet_of] * (volume - as_volume / either)).sum(axis=1)
        tablet_error = main - classes @ _MAIN
        likelihood = logs.max(axis=1) - np.log(classes.max(axis=1))
        return -likelihood.sum(), lines.T @ line_error + tablets.T @ tablet_error

    held[used] = optimum(loss, np.full(len(used), settings.penalty), 0.05 * curvature[used])
    return model._replace(weights=held)


def steps(model: MeasureModel, constraints: Iterable[Constraint] = ()) -> list[Step]:
    """The probabilities of a count and of a volume, given more and more of the tablet."""
    mates, cues, weights = model.mates, model.cues, model.weights
    found: list[tuple[StepKind, Floats]] = []
    score = np.zeros(len(mates.first))
    classes = _classes(expit(weights[[cues.tablet_bias]]))
    for kind, matrix in cues.of_set.items():
        score = score + matrix @ weights
        if kind == "object":  # an object also tells what sort of tablet it is on
            own = picked(cues.design.about_object[mates.first], cues.of_tablet, mates.tablet_of)
            classes = _classes(expit(weights[cues.tablet_bias] + own @ weights))
        found.append((kind, (classes * _volume(score)).sum(axis=1)[mates.set_of]))

    volume, classes = _volume(score), _classes(expit(cues.of_tablet @ weights))
    found.append(("signs", (classes[mates.tablet_of] * volume).sum(axis=1)[mates.set_of]))
    written = _with_outside(mates, model.together, constraints)
    logs = np.log(_explained(volume, _with_hints(model, written))[1])
    from_others = softmax((mates.on_tablet @ logs + np.log(classes))[mates.tablet_of] - logs)
    found.append(("tablet", (from_others * volume).sum(axis=1)[mates.set_of]))
    rows = mates.set_of
    found.append(("digits", _posterior(from_others[rows], volume[rows], model.alone)))
    found.append(("mate", _posterior(from_others, volume, written)[rows]))

    cites, by_signs = _citing(model), _log_odds(dict(found)["signs"])
    hinted_by_mates = _hinted_by_set(model)[rows] - model.hinted.sum(axis=1)

    def step(kind: StepKind, volume: Floats) -> Step:
        odds = _log_odds(volume)
        if kind in _FROM_DIGITS:
            odds = by_signs + (odds - by_signs) / model.temperature
        if kind == "mate":
            odds = odds + hinted_by_mates
        # Whatever its object and tablet are, one numeral may be a stray.
        p = habits.STRAY + (1 - 2 * habits.STRAY) * expit(np.column_stack([-odds, odds]))
        return Step(kind, p, cites.get(kind, nothing))

    chain = [step(*each) for each in found]
    # These are a numeral's own evidence, which would speak of a stray too.
    size, order = np.exp(model.hinted).T
    chain.append(_moved(chain[-1], "size", size, cites["size"]))
    chain.append(_moved(chain[-1], "order", order, nothing))
    return chain


def _moved(before: Step, kind: StepKind, factors: Floats, cite: Cite) -> Step:
    weighed = before.p * np.column_stack([np.ones(len(factors)), factors])
    return Step(kind, normalised(weighed), cite)


def _citing(model: MeasureModel) -> dict[StepKind, Cite]:
    mates, design = model.mates, model.cues.design
    weights = np.where(np.arange(len(model.weights)) < len(design.names), model.weights, 0)
    return {
        "object": citing_objects(design),
        "size": lambda row, side: hints.largest_digit(mates.amounts[row].numeral.digits) or "",
        "previous": lambda row, side: mates.amounts[mates.continues[row]].id,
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
    mates: Mates, written: Likelihoods, constraints: Iterable[Constraint]
) -> Likelihoods:
    """Add what notes and arithmetic say. Among mates they repeat, so only the surest counts."""
    said = [(each.id, each.possible, 0.0) for each in mates.amounts if each.noted]
    said += [(each.amount.id, each.systems, each.doubt) for each in constraints]
    against = {measure: np.ones((len(mates.first), 1)) for measure in ("count", "volume")}
    for numeral_id, systems, doubt in said:
        if measure := shared_measure(systems):
            factors = against["count" if measure == "volume" else "volume"]
            mate_set = mates.set_of[mates.row_of[numeral_id]]
            factors[mate_set] = min(factors[mate_set, 0], doubt + habits.STRAY)
    return Likelihoods(written.as_volume * against["volume"], written.as_count * against["count"])
