"""Why does a numeral have its label? Each piece of evidence is a factor of its odds.

The first reason is the odds that any amount starts from. Here the rest make the last amount a
volume, since its object has fractions elsewhere:

>>> from kb.analysis.examples import accounts
>>> from kb.analysis.labelling.fitting import FittedCorpus
>>> from kb.common.settings import Settings
>>> corpus = accounts([["M700 , 2(N01)"], *[["M700 , 1(N39B)"], ["M720 , 9(N01)"]] * 8])
>>> _, context, combined = FittedCorpus(corpus, Settings()).decisions
>>> [reasons] = reasons_of(combined.evidence.amounts, context, combined, rows=[0])
>>> [(reason.kind, reason.source) for reason in reasons.measure]
[('base', ''), ('object', 'OBJECT=M700'), ('slight', '')]

Their product is exactly the label's odds:

>>> p = combined.labels[0].p["C"]
>>> math.isclose(math.prod(reason.odds for reason in reasons.measure), p / (1 - p), rel_tol=1e-3)
True
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import Amount
from kb.analysis.labelling.combine import Combined, Move
from kb.analysis.labelling.design import IS_COUNT, Flags, Floats, Indices, possible_systems
from kb.analysis.labelling.joint import Inference
from kb.analysis.labelling.steps import Cite, Step
from kb.analysis.numerals.systems import COUNTING, VOLUME
from kb.common.thresholds import DECIDED

# Evidence that moves the odds by less than this factor is gathered into one last reason.
_SLIGHT = math.log(1.15)
_NO_CHANGE = 1e-4
_TINY = 1e-300
_VOLUME_COLUMN = 1


class Reason(NamedTuple):
    kind: str
    source: str  # the id of a feature, numeral, sum, ratio or rate, if one stands out
    odds: float  # a factor; for the first reason, the odds that the rest start from


class Reasons(NamedTuple):
    measure: list[Reason]  # for a volume against a count
    system: list[Reason]  # for the likeliest counting system against the other ones
    counting_system: str  # that system


def reasons_of(
    amounts: Sequence[Amount], context: Inference, combined: Combined, rows: Iterable[int]
) -> Iterator[Reasons]:
    """Without steps in `context`, the paper's classifier is the one reason."""
    p, is_informed = context.prediction.p, context.prediction.has_evidence
    volume = np.full(len(amounts), _VOLUME_COLUMN)
    likeliest_count = combined.prediction.p[:, IS_COUNT].argmax(axis=1)
    of_measure = _Chain(context.of_measure, _by_measure(p), is_informed, volume)
    of_system = _Chain(context.of_system, p[:, IS_COUNT], is_informed, likeliest_count)
    has_several_counts = possible_systems(amounts)[:, IS_COUNT].sum(axis=1) > 1

    for row in rows:
        reasons = Reasons([], [], COUNTING[likeliest_count[row]])
        moves = combined.moves.get(row, ())
        if combined.prediction.has_evidence[row]:
            if not amounts[row].measure:
                by_measure = [move._replace(p=_by_measure(move.p[None])[0]) for move in moves]
                reasons.measure.extend(of_measure.reasons(row, by_measure, has_two_sides=True))
            if has_several_counts[row] and combined.labels[row].p[VOLUME] < DECIDED:
                by_system = [move._replace(p=move.p[IS_COUNT]) for move in moves]
                reasons.system.extend(of_system.reasons(row, by_system, has_two_sides=False))
        yield reasons


def _by_measure(p: Floats) -> Floats:
    return np.column_stack([p[:, IS_COUNT].sum(axis=1), p[:, ~IS_COUNT]])


def _log_odds(p: Floats, columns: Indices) -> Floats:
    """Of one column in each row, against all the others."""
    is_chosen = np.arange(p.shape[1]) == columns[:, None]
    chosen = (p * is_chosen).sum(axis=1) + _TINY
    others = (p * ~is_chosen).sum(axis=1) + _TINY
    odds: Floats = np.log(chosen) - np.log(others)
    return odds


class _Link(NamedTuple):
    kind: str
    source: Cite | str
    log_odds: float  # after this evidence


class _Chain:
    """The log odds of one class for each amount, after each step."""

    def __init__(
        self, steps: list[Step], without_steps: Floats, is_informed: Flags, columns: Indices
    ) -> None:
        self._steps, self._columns, self._is_informed = steps, columns, is_informed.tolist()
        self._without_steps = _log_odds(without_steps, columns).tolist()
        self._after_step = [_log_odds(step.p, columns).tolist() for step in steps]

    def reasons(self, row: int, moves: list[Move], has_two_sides: bool) -> Iterator[Reason]:
        links, column = self._links(row, moves), int(self._columns[row])
        yield Reason(links[0].kind, "", math.exp(links[0].log_odds))
        slight = 0.0
        for before, after in pairwise(links):
            change = after.log_odds - before.log_odds
            if abs(change) < _SLIGHT:
                slight += change
                continue
            if isinstance(after.source, str):
                source = after.source
            elif change > 0:
                source = after.source(row, column)
            else:
                # Against a volume is for a count, but against a system is for no other one.
                source = after.source(row, 1 - column) if has_two_sides else ""
            yield Reason(after.kind, source, math.exp(change))
        if abs(slight) > _NO_CHANGE:
            yield Reason("slight", "", math.exp(slight))

    def _links(self, row: int, moves: list[Move]) -> list[_Link]:
        if not self._is_informed[row]:
            links = [_Link("even", "", self._without_steps[row])]
        elif not self._steps:
            links = [_Link("paper", "", self._without_steps[row])]
        else:
            by_step = zip(self._steps, self._after_step, strict=True)
            links = [_Link(step.kind, step.cite, log_odds[row]) for step, log_odds in by_step]
        for basis, source, p in moves:
            links.append(_Link(basis, source, _log_odds(p[None], self._columns[[row]])[0]))
        return links
