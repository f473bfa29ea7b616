"""What is a numeral's label, once its arithmetic has moved the classifier's probabilities?

Here a classifier finds all four systems equally likely. Then a ratio holds only if the amount is a
volume, and such a ratio would be an accident one time in a hundred:

>>> from kb.analysis.examples import account
>>> amounts = account("M700 , 2(N14)").amounts
>>> even = Prediction(np.full((1, 4), 0.25), has_evidence=np.array([True]))
>>> ratio = Constraint(amounts[0], ("C",), 0.01, "ratio", "M700:M720:2")
>>> [label] = combine(amounts, even, Arithmetic(constraints=[ratio]), left_by_mates={}).labels
>>> label.system, label.basis, round(label.p["C"], 2)
('C', 'ratio', 0.97)
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal, NamedTuple

import numpy as np

from kb.analysis.accounts.account import Amount, Constraint
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.accounts.findings import Finding
from kb.analysis.accounts.sums import Sum
from kb.analysis.labelling.design import Floats, Prediction, possible_systems
from kb.analysis.numerals.systems import SYSTEM_IDS, SYSTEMS, either

Basis = Literal[
    "notation", "note", "assumption", "mate", "total", "rate", "ratio", "sum", "model", "none"
]

# Evidence conflicts with the context when the context gives its systems less than this.
_CONFLICT = 0.1
# Evidence in more doubt than this still weighs, but is not said to rule a system out.
MOST_DOUBT = 0.15
_TINY = 1e-9
_CLAIMS = {
    "total": "It fits under its total only",
    "rate": "A recurring rate holds",
    "ratio": "A recurring ratio holds",
    "sum": "The sum closes",
}


class Conflict(NamedTuple):
    amount: Amount
    message: str

    def finding(self) -> Finding:
        return Finding("conflict", (self.amount.id,), f"Check the system. {self.message}", 0.45)


class Quantity(NamedTuple):
    measure: str
    units: int
    confidence: float  # above the system's, where several systems agree on the quantity
    is_sure: bool = False


class Label(NamedTuple):
    p: dict[str, float]
    system: str | None
    basis: Basis
    candidates: tuple[str, ...]  # what is left before the model chooses
    quantity: Quantity | None


class Move(NamedTuple):
    """A numeral's probabilities after one piece of arithmetic."""

    basis: str
    source: str
    p: Floats


@dataclass(frozen=True)
class Combined:
    prediction: Prediction
    conflicts: list[Conflict]
    moves: Mapping[int, list[Move]]  # by row
    evidence: "_Evidence"

    @cached_property
    def labels(self) -> list[Label]:
        rows = zip(self.prediction.p.tolist(), self.prediction.systems(), strict=True)
        return [self.evidence.label(row, p, system) for row, (p, system) in enumerate(rows)]


def combine(
    amounts: Sequence[Amount],
    base: Prediction,
    arithmetic: Arithmetic,
    left_by_mates: Mapping[int, tuple[str, ...]],
) -> Combined:
    evidence = _Evidence(amounts, base)
    for constraint in arithmetic.constraints:
        evidence.weigh(constraint)
    for closed in arithmetic.accepted_sums():
        evidence.weigh_sum(closed, arithmetic.sum_odds)
    for row, systems in left_by_mates.items():
        evidence.narrow(row, "mate", systems)
    prediction = base._replace(p=evidence.p, has_evidence=evidence.has_evidence)
    return Combined(prediction, evidence.conflicts, dict(evidence.moves), evidence)


@cache
def _one_for(systems: tuple[str, ...]) -> Floats:
    return np.isin(SYSTEM_IDS, systems) * 1.0


class _Evidence:
    """The probabilities so far, and the systems that each numeral has been narrowed to."""

    def __init__(self, amounts: Sequence[Amount], base: Prediction) -> None:
        self.amounts = amounts
        self.rows = {amount.id: row for row, amount in enumerate(amounts)}
        self.possible = possible_systems(amounts)
        self.p = base.p.copy()
        self.has_evidence = base.has_evidence.copy()
        self.narrowed: dict[int, tuple[Basis, tuple[str, ...]]] = {}
        self.conflicts: list[Conflict] = []
        self.moves: dict[int, list[Move]] = defaultdict(list)

    def weigh(self, constraint: Constraint) -> None:
        amount, systems, doubt, basis, source = constraint
        row, fits = self.rows[amount.id], _one_for(systems)
        if doubt <= MOST_DOUBT:
            self._check(row, basis, systems, self.p[row] @ fits)
            self.narrow(row, basis, systems)
        weighted = self.p[row] * np.maximum(fits, doubt)
        self._move(row, basis, source, weighted / weighted.sum())

    def weigh_sum(self, closed: Sum, odds: float) -> None:
        """If the sum is real, its numerals share one of the systems in which it closes."""
        rows = [self.rows[member.id] for member in closed.members]
        # The members' probabilities rest on the same tablet, so they are averaged, not multiplied.
        geometric_mean = np.exp(np.log(self.p[rows] + _TINY).mean(axis=0))
        shared = geometric_mean * self.possible[rows].all(axis=0)
        closing = shared * _one_for(closed.systems)
        agreement = closing.sum() / shared.sum() if closing.any() else 0.0
        self._check(rows[0], "sum", closed.systems, agreement)
        if not agreement:
            return
        p_real = odds * agreement / (odds * agreement + closed.chance)
        systems = [SYSTEM_IDS[column] for column in np.flatnonzero(closing)]
        for row in rows:
            p = p_real * closing / closing.sum() + (1 - p_real) * self.p[row]
            self._move(row, "sum", closed.id, p)
            self.narrow(row, "sum", systems)

    def _move(self, row: int, basis: Basis, source: str, p: Floats) -> None:
        self.p[row] = p
        self.moves[row].append(Move(basis, source, p))

    def _check(self, row: int, basis: Basis, systems: tuple[str, ...], agreement: float) -> None:
        if agreement < _CONFLICT:
            rival = "the context points" if agreement else "a note points"
            message = f"{_CLAIMS[basis]} in {either(systems)}, but {rival} to another system."
            self.conflicts.append(Conflict(self.amounts[row], message))

    def narrow(self, row: int, basis: Basis, systems: Sequence[str]) -> None:
        _, before = self.narrowed.get(row, (basis, self.amounts[row].possible))
        left = tuple(system for system in before if system in systems)
        if before and not left and row in self.narrowed and basis != "mate":
            message = (
                f"This {basis} needs {either(systems)}; other evidence needs {either(before)}."
            )
            self.conflicts.append(Conflict(self.amounts[row], message))
        elif 0 < len(left) < len(before):
            self.narrowed[row] = (basis, left)
            self.has_evidence[row] = True

    def label(self, row: int, p: list[float], system: str | None) -> Label:
        amount = self.amounts[row]
        basis, candidates = self.narrowed.get(row, ("model", amount.possible))
        if amount.noted:
            basis, candidates = amount.noted, amount.possible
        elif system is None:
            basis = "none"
        elif len(amount.units) == 1:
            basis = "notation"
        elif system not in candidates:
            basis, candidates = "model", amount.possible
        shares = dict(zip(SYSTEM_IDS, p, strict=True)) if amount.units else {}
        quantity = _quantity(amount, shares, system, self.has_evidence[row])
        return Label(shares, system, basis, candidates, quantity)


def _quantity(
    amount: Amount, p: dict[str, float], system: str | None, has_evidence: bool
) -> Quantity | None:
    """The chosen system's quantity. Without a choice, one that is sure or more likely than not."""
    quantities = {key: (SYSTEMS[key].measure, units) for key, units in amount.units.items()}
    shares: dict[tuple[str, int], float] = defaultdict(float)
    for key, quantity in quantities.items():
        shares[quantity] += p[key]
    if len(shares) == 1:
        [(measure, units)] = shares
        return Quantity(measure, units, confidence=1.0, is_sure=True)
    if system:
        return Quantity(*quantities[system], confidence=shares[quantities[system]])
    for (measure, units), share in shares.items():
        if has_evidence and share > 0.5:
            return Quantity(measure, units, share)
    return None
