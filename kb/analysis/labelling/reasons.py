"""Each label's evidence as factors whose product is its odds."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.account import Amount
from kb.analysis.labelling.combine import Combined
from kb.analysis.labelling.design import IS_COUNT, Flags, Floats, Indices, possible_systems
from kb.analysis.labelling.joint import Inference
from kb.analysis.labelling.steps import Cite, Step
from kb.analysis.numerals.systems import COUNTING, VOLUME
from kb.common.thresholds import DECIDED

# Evidence that moves the odds by less than this factor is gathered into one last reason.
_SLIGHT = math.log(1.15)
_NONE = 1e-4
_FLOOR = 1e-300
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
    p, possible = context.prediction.p, possible_systems(amounts)
    final = combined.prediction
    volume = np.full(len(amounts), _VOLUME_COLUMN)
    best = final.p[:, IS_COUNT].argmax(axis=1)
    of_measure = _Chain(context.of_measure, _measures(p), context.prediction.has_evidence, volume)
    of_system = _Chain(context.of_system, p[:, IS_COUNT], context.prediction.has_evidence, best)
    may_be_several = possible[:, IS_COUNT].sum(axis=1) > 1
    for row in rows:
        amount = amounts[row]
        found, label = Reasons([], [], COUNTING[best[row]]), combined.labels[row]
        moves = combined.moves.get(row, ())
        if final.has_evidence[row] and not amount.measure:
            after = [(m.basis, m.source, _measures(m.p[None])[0]) for m in moves]
            found.measure.extend(of_measure.reasons(row, after, has_sides=True))
        if final.has_evidence[row] and may_be_several[row] and label.p[VOLUME] < DECIDED:
            after = [(m.basis, m.source, m.p[IS_COUNT]) for m in moves]
            found.system.extend(of_system.reasons(row, after, has_sides=False))
        yield found


def _measures(p: Floats) -> Floats:
    return np.column_stack([p[:, IS_COUNT].sum(axis=1), p[:, ~IS_COUNT]])


def _log_odds(p: Floats, columns: Indices) -> Floats:
    is_chosen = np.arange(p.shape[1]) == columns[:, None]
    chosen, rest = ((p * side).sum(axis=1) + _FLOOR for side in (is_chosen, ~is_chosen))
    odds: Floats = np.log(chosen) - np.log(rest)
    return odds


class _Chain:
    """The log odds of one class for each amount, after each step."""

    def __init__(self, steps: list[Step], start: Floats, informed: Flags, columns: Indices) -> None:
        self._columns, self._informed = columns, informed.tolist()
        self._steps = steps
        self._start = _log_odds(start, columns).tolist()
        self._odds = [_log_odds(step.p, columns).tolist() for step in steps]

    def reasons(
        self, row: int, moves: list[tuple[str, str, Floats]], has_sides: bool
    ) -> Iterator[Reason]:
        column = int(self._columns[row])
        chain: list[tuple[str, Cite | str, float]] = [
            (step.kind, step.cite, odds[row])
            for step, odds in zip(self._steps, self._odds, strict=True)
        ]
        if not (chain and self._informed[row]):
            chain = [("paper" if self._informed[row] else "even", "", self._start[row])]
        chain += (
            (basis, source, _log_odds(p[None], self._columns[[row]])[0])
            for basis, source, p in moves
        )
        yield Reason(chain[0][0], "", math.exp(chain[0][2]))
        slight = 0.0
        for (_, _, before), (kind, cite, after) in pairwise(chain):
            if abs(change := after - before) < _SLIGHT:
                slight += change
            elif isinstance(cite, str):
                yield Reason(kind, cite, math.exp(change))
            elif change > 0:
                yield Reason(kind, cite(row, column), math.exp(change))
            else:
                # Against a volume is for a count, but against a system is for no other one.
                yield Reason(kind, cite(row, 1 - column) if has_sides else "", math.exp(change))
        if abs(slight) > _NONE:
            yield Reason("slight", "", math.exp(slight))
