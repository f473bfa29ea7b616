"""A classifier's probabilities, moved by the arithmetic, as a label for each numeral."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal, NamedTuple

import numpy as np

from kb.analysis.accounts.account import Amount
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.accounts.constraint import Constraint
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
_FLOOR = 1e-9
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
    for each in arithmetic.accepted_sums():
        evidence.weigh_sum(each, arithmetic.sum_odds)
    for row, systems in left_by_mates.items():
        evidence.narrow(row, "mate", systems)
    prediction = base._replace(p=evidence.p, has_evidence=evidence.has_evidence)
    return Combined(prediction, evidence.conflicts, dict(evidence.moves), evidence)


@cache
def _mask(systems: tuple[str, ...]) -> Floats:
    return np.isin(SYSTEM_IDS, systems) * 1.0


class _Evidence:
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
        row, fits = self.rows[amount.id], _mask(systems)
        if doubt <= MOST_DOUBT:
            self._check(row, basis, systems, self.p[row] @ fits)
            self.narrow(row, basis, systems)
        weighted = self.p[row] * np.maximum(fits, doubt)
        self._move(row, basis, source, weighted / weighted.sum())

    def weigh_sum(self, found: Sum, odds: float) -> None:
        """If the sum is real, its numerals share one of the systems in which it closes."""
        rows = [self.rows[member.id] for member in found.members]
        # The members' probabilities rest on the same tablet, so they are averaged, not multiplied.
        shared = np.exp(np.log(self.p[rows] + _FLOOR).mean(axis=0)) * self.possible[rows].all(
            axis=0
        )
        closing = shared * _mask(found.systems)
        agreement = closing.sum() / shared.sum() if closing.any() else 0.0
        self._check(rows[0], "sum", found.systems, agreement)
        if not agreement:
            return
        real = odds * agreement / (odds * agreement + found.chance)
        for row in rows:
            self._move(
                row, "sum", found.id, real * closing / closing.sum() + (1 - real) * self.p[row]
            )
            self.narrow(row, "sum", [SYSTEM_IDS[each] for each in np.flatnonzero(closing)])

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
        return Label(
            shares,
            system,
            basis,
            candidates,
            _quantity(amount, shares, system, self.has_evidence[row]),
        )


def _quantity(
    amount: Amount, p: dict[str, float], system: str | None, has_evidence: bool
) -> Quantity | None:
    """The chosen system's quantity. Without a choice, one that is sure or more likely than not."""
    quantities = {key: (SYSTEMS[key].measure, units) for key, units in amount.units.items()}
    shares: dict[tuple[str, int], float] = defaultdict(float)
    for key, quantity in quantities.items():
        shares[quantity] += p[key]
    if len(shares) == 1:
        return Quantity(*shares.popitem()[0], confidence=1.0, is_sure=True)
    if system:
        return Quantity(*quantities[system], confidence=shares[quantities[system]])
    likely = (Quantity(*each, share) for each, share in shares.items() if share > 0.5)
    return next(likely, None) if has_evidence else None
