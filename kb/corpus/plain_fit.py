"""A corpus's arithmetic and fitted weights as plain data, for the cache."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from kb.analysis.accounts.account import Amount, Constraint, amounts_of
from kb.analysis.accounts.additions import Addition
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.accounts.rates import Rate, RatePlace
from kb.analysis.accounts.ratios import AmountPair, Ratio
from kb.analysis.accounts.sums import Sum
from kb.analysis.chance.tails import Tested
from kb.analysis.labelling.design import Cells, Design
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.labelling.hints import Hints
from kb.analysis.labelling.joint import Weights

# The only classes that a cache file can make.
_RECORDS: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        Arithmetic,
        Sum,
        Addition,
        Ratio,
        AmountPair,
        Rate,
        RatePlace,
        Constraint,
        Tested,
        Fraction,
    )
}


class _PlainDesign(NamedTuple):
    names: list[str]
    by_numeral: Cells
    by_tablet: Cells


class PlainFit(NamedTuple):
    arithmetic: Any
    design: _PlainDesign
    measure: list[float]
    counting: list[list[float]]
    hints: Hints
    decided_values: dict[str, tuple[str, int]]

    @classmethod
    def of(cls, fitted: FittedCorpus) -> "PlainFit":
        measure, counting, hints = fitted.model.weights
        matrices = fitted.design.by_numeral, fitted.design.by_tablet
        cells = ((matrix.indices.tolist(), matrix.indptr.tolist()) for matrix in matrices)
        design = _PlainDesign(fitted.design.names, *cells)
        learnt = measure.tolist(), counting.tolist(), hints
        return cls(_plain(fitted.arithmetic), design, *learnt, fitted.decided_values)

    def restore(self, fitted: FittedCorpus) -> None:
        """Give a corpus of the same tablets what would take it long to work out."""
        amounts = {amount.id: amount for amount in amounts_of(fitted.accounts)}
        fitted.arithmetic = _restored(self.arithmetic, amounts)
        fitted.design = Design.of_cells(fitted.accounts, *self.design)
        fitted.known_weights = Weights(np.array(self.measure), np.array(self.counting), self.hints)
        fitted.decided_values = self.decided_values


def _plain(value: Any) -> Any:
    """Whatever is not a number or a text is a list of its kind and its parts."""
    if isinstance(value, Amount):
        return ["Amount", value.id]
    if isinstance(value, Fraction):
        return ["Fraction", value.numerator, value.denominator]
    if isinstance(value, Mapping):
        return ["dict", *map(_plain, value.items())]
    if isinstance(value, list | tuple):
        return [type(value).__name__, *map(_plain, value)]
    return value.item() if isinstance(value, np.generic) else value


def _restored(value: Any, amounts: Mapping[str, Amount]) -> Any:
    if not isinstance(value, list):
        return value
    if (kind := value[0]) == "Amount":
        return amounts[value[1]]
    parts = [_restored(part, amounts) for part in value[1:]]
    if kind in _RECORDS:
        return _RECORDS[kind](*parts)
    return {"list": list, "tuple": tuple, "dict": dict}[kind](parts)
