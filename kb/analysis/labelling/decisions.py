"""How do the model and the arithmetic decide together, without counting anything twice?

A sum that closes only in C makes its own numerals volumes. It also suggests that the tablet's other
numerals are. So the model is run twice. A numeral with arithmetic of its own starts from the run
without any, and `combine` then weighs that in. The others start from the run with it.

Here a constraint says that the first amount is a volume, and that moves the second too:

>>> from kb.analysis.accounts.account import Constraint
>>> from kb.analysis.examples import accounts
>>> from kb.analysis.labelling.fitting import FittedCorpus
>>> from kb.common.settings import Settings
>>> known = [["M700 , 1(N39B)", "M701 , 1(N39B)"], ["M700 , 9(N01)", "M701 , 9(N01)"]] * 4
>>> corpus = accounts([*known, ["M700 , 2(N01)", "M701 , 3(N01)"]])
>>> model = FittedCorpus(corpus, Settings()).model
>>> is_a_volume = Constraint(corpus[-1].amounts[0], ("C",), 0.01, "ratio", "some ratio")
>>> for arithmetic in (Arithmetic(), Arithmetic(constraints=[is_a_volume])):
...     labels = decide(model, arithmetic).combined.labels[-2:]
...     print([round(label.p["C"], 1) for label in labels])
[0.4, 0.4]
[1.0, 0.7]
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.labelling.combine import Combined, combine
from kb.analysis.labelling.design import Flags, Floats, Prediction
from kb.analysis.labelling.joint import Inference, JointModel, infer
from kb.analysis.labelling.mates import left_by_mates
from kb.analysis.labelling.steps import Step

_STEPS_WITH_ARITHMETIC = ("tablet", "mate")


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
        constrained = {constraint.amount.id for constraint in constraints}
        is_constrained = np.array([amount.id in constrained for amount in model.mates.amounts])
        context = _row_by_row(is_constrained, alone, infer(model, constraints))
    by_mates = left_by_mates(model.mates) if by_mates is None else by_mates
    combined = combine(model.mates.amounts, context.prediction, arithmetic, by_mates)
    return Decisions(alone.prediction, context, combined)


def _row_by_row(is_constrained: Flags, alone: Inference, informed: Inference) -> Inference:
    """The constrained rows of `alone`, and the others of `informed`."""

    def rows(of_alone: Floats, of_informed: Floats) -> Floats:
        return np.where(is_constrained[:, None], of_alone, of_informed)

    def cite_arithmetic(row: int, column: int) -> str:
        return "" if is_constrained[row] else "arithmetic"

    def step(of_alone: Step, of_informed: Step) -> Step:
        cite = cite_arithmetic if of_alone.kind in _STEPS_WITH_ARITHMETIC else of_alone.cite
        return Step(of_alone.kind, rows(of_alone.p, of_informed.p), cite)

    return Inference(
        alone.prediction._replace(p=rows(alone.prediction.p, informed.prediction.p)),
        list(map(step, alone.of_measure, informed.of_measure)),
        list(map(step, alone.of_system, informed.of_system)),
    )
