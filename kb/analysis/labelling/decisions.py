"""The joint model and the arithmetic together."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.labelling.combine import Combined, combine
from kb.analysis.labelling.design import Flags, Prediction
from kb.analysis.labelling.joint import Inference, JointModel, infer
from kb.analysis.labelling.mates import left_by_mates
from kb.analysis.labelling.steps import Step

_HEAR_ARITHMETIC = ("tablet", "mate")


class Decisions(NamedTuple):
    alone: Prediction  # the model's, without any arithmetic on the numeral's tablet
    context: Inference  # what the arithmetic on each numeral was weighed against
    combined: Combined


def decide(
    model: JointModel, arithmetic: Arithmetic, by_mates: Mapping[int, tuple[str, ...]] | None = None
) -> Decisions:
    """For a model with notes, give `by_mates` without them: a note rules out nothing for others."""
    context = alone = infer(model)
    if constraints := arithmetic.all_constraints():
        # Arithmetic informs the rest of its tablet, but must not come back to its own numerals.
        constrained = {each.amount.id for each in constraints}
        has_own = np.array([each.id in constrained for each in model.mates.amounts])
        context = _chosen(has_own, alone, infer(model, constraints))
    by_mates = left_by_mates(model.mates) if by_mates is None else by_mates
    combined = combine(model.mates.amounts, context.prediction, arithmetic, by_mates)
    return Decisions(alone.prediction, context, combined)


def _chosen(rows: Flags, there: Inference, elsewhere: Inference) -> Inference:
    def cite(row: int, column: int) -> str:
        return "" if rows[row] else "arithmetic"

    def steps(first: list[Step], second: list[Step]) -> list[Step]:
        pairs = zip(first, second, strict=True)
        return [
            Step(
                a.kind,
                np.where(rows[:, None], a.p, b.p),
                cite if a.kind in _HEAR_ARITHMETIC else a.cite,
            )
            for a, b in pairs
        ]

    p = np.where(rows[:, None], there.prediction.p, elsewhere.prediction.p)
    return Inference(
        there.prediction._replace(p=p),
        steps(there.of_measure, elsewhere.of_measure),
        steps(there.of_system, elsewhere.of_system),
    )
