"""Is an amount a count or a volume?

This is a model of how tablets are written, fitted to every notation in the corpus:

1. A tablet has a hidden *class*: mainly of volumes or mainly of counts, as its signs suggest, and
   with one of the `habits` for each.
2. Each set of mates is a volume or a count. It follows its tablet, unless its `cues` outweigh that.
3. Its notations are then as likely as the habit makes them.

So plain numerals teach too: an object that never takes a fraction, on many tablets, is most simply
explained as counted. Here M700 has a fraction on eight tablets, and M720 has none on any. These are
the probabilities that the last two amounts are volumes, though their digits are the same:

>>> from kb.analysis.examples import accounts
>>> from kb.analysis.labelling.joint import joint_design
>>> from kb.analysis.labelling.mates import mates_of
>>> known = [["M700 , 1(N39B)"], ["M720 , 1(N01)"]] * 8
>>> corpus = accounts([*known, ["M700 , 2(N01)"], ["M720 , 2(N01)"]])
>>> model = fit(mates_of(corpus), joint_design(corpus), [], MeasureSettings(1, 1), known=None)
>>> steps(model)[-1].p[-2:, 1].round(1).tolist()
[0.9, 0.1]
"""

from collections.abc import Iterable, Iterator
from functools import reduce
from operator import add
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from kb.analysis.accounts.account import Constraint
from kb.analysis.labelling import habits, hints
from kb.analysis.labelling.cues import Cues, cues_of
from kb.analysis.labelling.design import Design, Flags, Floats, normalised, picked, softmax
from kb.analysis.labelling.habits import Likelihoods
from kb.analysis.labelling.hints import Hints
from kb.analysis.labelling.mates import Mates
from kb.analysis.labelling.optimum import optimum
from kb.analysis.labelling.steps import Cite, Step, StepKind, citing_objects, citing_others, nothing
from kb.analysis.numerals.systems import shared_measure

# For each class of tablet, its main measure (1 for volumes) and its two habits.
_MAIN, _VOLUME_HABIT, _COUNT_HABIT = np.indices(
    (2, len(habits.VOLUME_HABIT_SHARES), len(habits.COUNT_HABIT_SHARES))
).reshape(3, -1)
_HABIT_SHARES = habits.VOLUME_HABIT_SHARES[_VOLUME_HABIT] * habits.COUNT_HABIT_SHARES[_COUNT_HABIT]
_SHIFTS = np.array([-3.0, 3.0])  # what the main measure adds to each line's log odds of a volume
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
    alone, together = habits.likelihoods(mates)
    hinted = _hinted(mates, learnt)
    model = MeasureModel(
        mates, cues, alone, together, learnt, hinted, weights, settings.temperature
    )
    return model if known else _fitted(model, constraints, np.ones(len(weights), bool), settings)


def refit(
    model: MeasureModel,
    mates: Mates,
    constraints: Iterable[Constraint],
    features: Flags,
    settings: MeasureSettings,
) -> MeasureModel:
    """With noted `mates`, and new weights for these features alone."""
    is_free = np.pad(features, (0, len(model.weights) - len(features)))
    cues, hinted = cues_of(mates, model.cues.design), _hinted(mates, model.hints)
    model = model._replace(mates=mates, cues=cues, hinted=hinted)
    return _fitted(model, constraints, is_free, settings)


def _fitted(
    model: MeasureModel,
    constraints: Iterable[Constraint],
    is_free: Flags,
    settings: MeasureSettings,
) -> MeasureModel:
    """With the free weights under which the corpus's notations are likeliest."""
    mates, cues = model.mates, model.cues
    written = _with_hints(model, _with_notes_and_arithmetic(model, constraints))
    of_sets, weights = reduce(add, cues.of_set.values()), model.weights * ~is_free
    fixed_of_sets, fixed_of_tablets = of_sets @ weights, cues.of_tablet @ weights
    curvature = (of_sets**2).sum(axis=0) + (cues.of_tablet**2).sum(axis=0)
    used = np.flatnonzero(curvature * is_free)
    of_sets, of_tablets = of_sets[:, used], cues.of_tablet[:, used]

    def loss(free_weights: Floats) -> tuple[float, Floats]:
        """The negative log likelihood, and its gradient."""
        p_volume = _p_volume_by_class(fixed_of_sets + of_sets @ free_weights)
        p_mainly_volumes = expit(fixed_of_tablets + of_tablets @ free_weights)
        as_volume, as_either = _chances_of_notations(p_volume, written)
        log_joint = mates.on_tablet @ np.log(as_either) + np.log(_p_classes(p_mainly_volumes))
        p_class = softmax(log_joint)
        log_likelihood = log_joint.max(axis=1) - np.log(p_class.max(axis=1))
        # Each error is what was expected before the digits, less what is believed after them.
        error_of_set = (p_class[mates.tablet_of] * (p_volume - as_volume / as_either)).sum(axis=1)
        error_of_tablet = p_mainly_volumes - p_class @ _MAIN
        return -log_likelihood.sum(), of_sets.T @ error_of_set + of_tablets.T @ error_of_tablet

    weights[used] = optimum(loss, np.full(len(used), settings.penalty), 0.05 * curvature[used])
    return model._replace(weights=weights)


def steps(model: MeasureModel, constraints: Iterable[Constraint] = ()) -> list[Step]:
    """The probabilities of a count and of a volume, given more and more of the tablet."""
    log_odds = {kind: _log_odds(p) for kind, p in _p_volume_by_step(model, constraints)}
    before_digits = log_odds["signs"]
    for kind in log_odds.keys() & _FROM_DIGITS:
        log_odds[kind] = before_digits + (log_odds[kind] - before_digits) / model.temperature
    log_odds["mate"] += _hinted_by_set(model)[model.mates.set_of] - model.hinted.sum(axis=1)

    chain, cites = [], _citing(model)
    for kind, odds in log_odds.items():
        # Whatever its object and tablet are, one numeral may be a stray.
        p = habits.STRAY + (1 - 2 * habits.STRAY) * expit(np.column_stack([-odds, odds]))
        chain.append(Step(kind, p, cites.get(kind, nothing)))

    # These are a numeral's own evidence, which would speak of a stray too.
    size, order = np.exp(model.hinted).T
    chain.append(_moved(chain[-1], "size", size, cites["size"]))
    chain.append(_moved(chain[-1], "order", order, nothing))
    return chain


def _p_volume_by_step(
    model: MeasureModel, constraints: Iterable[Constraint]
) -> Iterator[tuple[StepKind, Floats]]:
    """For each amount. Each step takes in one more piece of evidence."""
    mates, cues, weights = model.mates, model.cues, model.weights

    def of_amounts(p_class: Floats, p_volume: Floats) -> Floats:
        averaged: Floats = (p_class * p_volume).sum(axis=1)
        return averaged[mates.set_of]

    # First come a set's own cues, on a tablet of which nothing else is known.
    score = np.zeros(len(mates.first))
    p_class = _p_classes(expit(weights[[cues.tablet_bias]]))
    for kind, matrix in cues.of_set.items():
        score = score + matrix @ weights
        if kind == "object":  # an object also tells what sort of tablet it is on
            about_object = cues.design.about_object[mates.first]
            of_object = picked(about_object, cues.of_tablet, mates.tablet_of)
            p_class = _p_classes(expit(weights[cues.tablet_bias] + of_object @ weights))
        yield kind, of_amounts(p_class, _p_volume_by_class(score))

    p_volume = _p_volume_by_class(score)
    p_class_by_signs = _p_classes(expit(cues.of_tablet @ weights))
    yield "signs", of_amounts(p_class_by_signs[mates.tablet_of], p_volume)

    # The digits of the tablet's other sets tell of its class.
    written = _with_notes_and_arithmetic(model, constraints)
    _, as_either = _chances_of_notations(p_volume, _with_hints(model, written))
    log_of_set = np.log(as_either)
    log_of_tablet = mates.on_tablet @ log_of_set + np.log(p_class_by_signs)
    p_class = softmax(log_of_tablet[mates.tablet_of] - log_of_set)
    yield "tablet", of_amounts(p_class, p_volume)

    yield "digits", _posterior(p_class[mates.set_of], p_volume[mates.set_of], model.alone)
    yield "mate", _posterior(p_class, p_volume, written)[mates.set_of]


def _p_volume_by_class(scores: Floats) -> Floats:
    """For each row and class of tablet, the chance of a volume before its digits are seen."""
    by_main_measure: Floats = expit(scores[:, None] + _SHIFTS)
    return by_main_measure[:, _MAIN]


def _p_classes(p_mainly_volumes: Floats) -> Floats:
    by_main_measure = np.column_stack([1 - p_mainly_volumes, p_mainly_volumes])
    by_class: Floats = by_main_measure[:, _MAIN] * _HABIT_SHARES
    return by_class


def _chances_of_notations(p_volume: Floats, written: Likelihoods) -> tuple[Floats, Floats]:
    """By row and class, the chance of its notations with a volume, and with either measure."""
    as_volume = p_volume * written.as_volume[:, _VOLUME_HABIT]
    as_count = (1 - p_volume) * written.as_count[:, _COUNT_HABIT]
    return as_volume, as_volume + as_count


def _posterior(p_class: Floats, p_volume: Floats, written: Likelihoods) -> Floats:
    as_volume, as_either = _chances_of_notations(p_volume, written)
    posterior: Floats = (p_class * as_volume).sum(axis=1) / (p_class * as_either).sum(axis=1)
    return posterior


def _with_notes_and_arithmetic(
    model: MeasureModel, constraints: Iterable[Constraint]
) -> Likelihoods:
    """For each set of mates. Among mates these repeat, so only the surest counts."""
    mates, written = model.mates, model.together
    said = [(amount.id, amount.possible, 0.0) for amount in mates.amounts if amount.noted]
    said += [(amount.id, systems, doubt) for amount, systems, doubt, _, _ in constraints]
    as_volume, as_count = np.ones((2, len(mates.first), 1))
    for numeral_id, systems, doubt in said:
        if measure := shared_measure(systems):
            of_other_measure = as_count if measure == "volume" else as_volume
            mate_set = mates.set_of[mates.row_of[numeral_id]]
            of_other_measure[mate_set] = min(of_other_measure[mate_set, 0], doubt + habits.STRAY)
    return Likelihoods(written.as_volume * as_volume, written.as_count * as_count)


def _learn_hints(mates: Mates) -> Hints:
    sure = (amount for amount in mates.amounts if amount.in_account and amount.is_surely_read)
    return hints.learn((amount.tablet, amount.numeral.digits) for amount in sure)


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


def _moved(before: Step, kind: StepKind, factors_for_volume: Floats, cite: Cite) -> Step:
    weighed = before.p * np.column_stack([np.ones(len(factors_for_volume)), factors_for_volume])
    return Step(kind, normalised(weighed), cite)


def _citing(model: MeasureModel) -> dict[StepKind, Cite]:
    mates, design = model.mates, model.cues.design
    weights = np.where(np.arange(len(model.weights)) < len(design.names), model.weights, 0)
    for_count_and_volume = np.array([-weights, weights])
    return {
        "object": citing_objects(design),
        "size": lambda row, side: hints.largest_digit(mates.amounts[row].numeral.digits) or "",
        "previous": lambda row, side: mates.amounts[mates.continues[row]].id,
        "signs": citing_others(
            design, model.cues.of_tablet, design.tablet_of, for_count_and_volume
        ),
    }


def _log_odds(p: Floats) -> Floats:
    return logit(np.clip(p, _NEAR_CERTAIN, 1 - _NEAR_CERTAIN))
