"""A classifier's probabilities, moved by ratios and sums, as one label for each numeral."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from kb.accounts.account import Amount
from kb.accounts.arithmetic import Arithmetic
from kb.accounts.ratios import Constraint, constraints
from kb.accounts.sums import Sum
from kb.labelling.design import Floats, Prediction, possible_systems
from kb.numerals.systems import SYSTEM_IDS, SYSTEMS, either

Basis = Literal["notation", "note", "sum", "ratio", "model", "none"]

# Evidence conflicts with the context when the context gives its systems less than this.
_CONFLICT = 0.1
_FLOOR = 1e-9


class Conflict(NamedTuple):
    amount: Amount
    message: str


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


class Combined(NamedTuple):
    prediction: Prediction
    labels: list[Label]
    conflicts: list[Conflict]


def combine(
    amounts: Sequence[Amount],
    base: Prediction,
    constraints: Iterable[Constraint] = (),
    sums: Iterable[Sum] = (),
    sum_odds: float = 1.0,
) -> Combined:
    """`sum_odds` are the odds, before looking, that a summary line closes a real sum."""
    evidence = _Evidence(amounts, base)
    for constraint in constraints:
        evidence.weigh_ratio(constraint)
    for each in sorted((each for each in sums if each.accepted), key=lambda each: each.chance):
        evidence.weigh_sum(each, sum_odds)
    prediction = Prediction(evidence.p, evidence.has_evidence)
    rows = zip(prediction.p.tolist(), prediction.systems(), strict=True)
    labels = [evidence.label(row, p, system) for row, (p, system) in enumerate(rows)]
    return Combined(prediction, labels, evidence.conflicts)


def with_arithmetic(amounts: Sequence[Amount], base: Prediction, found: Arithmetic) -> Combined:
    return combine(amounts, base, constraints(found.ratios), found.sums, found.sum_odds)


def _mask(systems: Iterable[str]) -> Floats:
    return np.isin(SYSTEM_IDS, list(systems)) * 1.0


class _Evidence:
    def __init__(self, amounts: Sequence[Amount], base: Prediction) -> None:
        self.amounts = amounts
        self.rows = {amount.id: row for row, amount in enumerate(amounts)}
        self.possible = possible_systems(amounts)
        self.p = base.p.copy()
        self.has_evidence = base.has_evidence.copy()
        self.narrowed: dict[int, tuple[Basis, tuple[str, ...]]] = {}
        self.conflicts: list[Conflict] = []

    def weigh_ratio(self, constraint: Constraint) -> None:
        row, fits = self.rows[constraint.amount.id], _mask(constraint.systems)
        self._check(row, "A recurring ratio holds", constraint.systems, self.p[row] @ fits)
        weighted = self.p[row] * np.maximum(fits, constraint.doubt)
        self.p[row] = weighted / weighted.sum()
        self._narrow(row, "ratio", constraint.systems)

    def weigh_sum(self, found: Sum, odds: float) -> None:
        """If the sum is real, its numerals share one of the systems in which it closes."""
        rows = [self.rows[member.id] for member in found.members]
        # The members' probabilities rest on the same tablet, so they are averaged, not multiplied.
        shared = np.exp(np.log(self.p[rows] + _FLOOR).mean(axis=0)) * self.possible[rows].all(
            axis=0
        )
        closing = shared * _mask(found.systems)
        agreement = closing.sum() / shared.sum() if closing.any() else 0.0
        self._check(rows[0], "The sum closes", found.systems, agreement)
        if not agreement:
            return
        real = odds * agreement / (odds * agreement + found.chance)
        self.p[rows] = real * closing / closing.sum() + (1 - real) * self.p[rows]
        for row in rows:
            self._narrow(row, "sum", [SYSTEM_IDS[each] for each in np.flatnonzero(closing)])

    def _check(self, row: int, claim: str, systems: tuple[str, ...], agreement: float) -> None:
        if agreement < _CONFLICT:
            rival = "the context points" if agreement else "a note points"
            message = f"{claim} in {either(systems)}, but {rival} to another system."
            self.conflicts.append(Conflict(self.amounts[row], message))

    def _narrow(self, row: int, basis: Basis, systems: Sequence[str]) -> None:
        _, before = self.narrowed.get(row, (basis, self.amounts[row].possible))
        left = tuple(system for system in before if system in systems)
        if before and not left and row in self.narrowed:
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
        if system is None:
            basis = "none"
        elif len(amount.units) == 1:
            basis = "note" if amount.noted else "notation"
        elif system not in candidates:
            basis, candidates = "model", amount.possible
        shares = dict(zip(SYSTEM_IDS, p, strict=True)) if amount.units else {}
        return Label(shares, system, basis, candidates, _quantity(amount, shares, system))


def _quantity(amount: Amount, p: dict[str, float], system: str | None) -> Quantity | None:
    """The chosen system's quantity or, without a choice, the one that all systems agree on."""
    quantities = {key: (SYSTEMS[key].measure, units) for key, units in amount.units.items()}
    distinct = set(quantities.values())
    if len(distinct) == 1:
        return Quantity(*distinct.pop(), confidence=1.0, is_sure=True)
    if system is None:
        return None
    agreeing = (key for key, quantity in quantities.items() if quantity == quantities[system])
    return Quantity(*quantities[system], confidence=sum(p[key] for key in agreeing))
