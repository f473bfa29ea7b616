"""Which numerals have which features? This is the design matrix, and the tools that use it.

>>> from kb.analysis.examples import account
>>> from kb.analysis.labelling.features import paper_numeral_features
>>> invented = account("M700 , 1(N01)", "M801 M700 , 2(N01)")
>>> design = design_of([invented], paper_numeral_features, lambda tablet: ["TABLET=X000001"])
>>> design.names
['OBJECT=M700', 'SAME_ENTRY=M700', 'SAME_ENTRY=M801', 'TABLET=X000001']

With a weight for each feature, `scores` adds up those of each numeral:

>>> design.scores(np.array([[1.0], [10], [100], [1000]])).tolist()
[[1011.0], [1111.0]]
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from kb.analysis.accounts.account import Account, Amount
from kb.analysis.labelling.features import OBJECT_KINDS, Features, kind_of
from kb.analysis.numerals.systems import COUNTING, SYSTEM_IDS
from loaders.records import Tablet

Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Cells = tuple[list[int], list[int]]  # of a matrix of ones: their columns, and where each row ends

IS_COUNT = np.isin(SYSTEM_IDS, COUNTING)

_TIE = 1e-9
_SHORT_TABLET_FEATURES = 10


class Prediction(NamedTuple):
    """One row for each amount, one column for each system."""

    p: Floats
    has_evidence: Flags
    measure_first: bool = False  # whether count or volume is decided before the system

    def winners(self) -> Indices:
        """The column of each amount's system. It is -1 without evidence, and after a tie."""
        p = self.p
        if self.measure_first:
            is_volume = p[:, ~IS_COUNT] > 0.5
            p = p * (is_volume != IS_COUNT)
        leaders = (p > row_max(p) - _TIE) * 1.0
        decided = self.has_evidence & (row_sum(leaders)[:, 0] == 1)
        return np.where(decided, leaders @ np.arange(p.shape[1]), -1).astype(np.intp)

    def systems(self) -> list[str | None]:
        return [SYSTEM_IDS[column] if column >= 0 else None for column in self.winners()]


@dataclass(frozen=True)
class Design:
    """Numerals by features. Tablet-wide features are held once for each tablet."""

    names: list[str]
    by_numeral: sparse.csr_array
    by_tablet: sparse.csr_array
    tablet_of: Indices

    @classmethod
    def of_cells(
        cls, accounts: Sequence[Account], names: list[str], by_numeral: Cells, by_tablet: Cells
    ) -> "Design":
        def matrix(indices: list[int], ends: list[int]) -> sparse.csr_array:
            data = (np.ones(len(indices)), np.array(indices, np.intp), np.array(ends))
            return sparse.csr_array(data, shape=(len(ends) - 1, len(names)))

        sizes = [len(account.amounts) for account in accounts]
        tablet_of = np.repeat(np.arange(len(accounts)), sizes)
        return cls(names, matrix(*by_numeral), matrix(*by_tablet), tablet_of)

    def scores(self, weights: Floats) -> Floats:
        """For each numeral, the sum of its features' rows of `weights`."""
        of_tablets = self.by_tablet @ weights
        scores: Floats = self.by_numeral @ weights + of_tablets.take(self.tablet_of, axis=0)
        return scores

    def totals(self, values: Floats) -> Floats:
        """For each feature, the sum of its numerals' rows of `values`."""
        numerals_of_feature, tablets_of_feature = self._transposed
        totals: Floats = numerals_of_feature @ values + tablets_of_feature @ self.per_tablet(values)
        return totals

    def of_kinds(self, kinds: Collection[str]) -> Flags:
        """For each feature, whether it is of one of these kinds."""
        return np.isin(self._kinds, list(kinds))

    def scales(self, by_kind: Mapping[str, float]) -> Floats:
        return np.array([by_kind.get(kind, 0.0) for kind in self._kinds.tolist()])

    def scaled(self, scales: Floats, length_damping: float) -> "Design":
        """A larger scale means a weaker penalty. A long tablet's many features are scaled down."""
        lengths = np.maximum(np.diff(self.by_tablet.indptr) / _SHORT_TABLET_FEATURES, 1)
        return replace(
            self,
            by_numeral=sparse.csr_array(self.by_numeral * scales),
            by_tablet=sparse.csr_array(
                self.by_tablet * scales * lengths[:, None] ** -length_damping
            ),
        )

    @cached_property
    def about_object(self) -> sparse.csr_array:
        """Numerals by features: those of any kind that name the numeral's object or its family."""
        signs = [name.partition("=")[2] for name in self.names]
        distinct_signs, sign_of_feature = np.unique(signs, return_inverse=True)
        naming = members(sign_of_feature, len(distinct_signs))
        objects = self.by_numeral @ sparse.diags_array(self.of_kinds(OBJECT_KINDS) * 1.0)
        return sparse.csr_array((objects @ naming.T @ naming).sign())

    @cached_property
    def _kinds(self) -> NDArray[np.str_]:
        return np.array([kind_of(name) for name in self.names], str)

    @cached_property
    def tablets_with(self) -> Floats:
        """For each feature, on how many tablets it occurs."""
        on_tablet = self._numerals_of_tablet @ self.by_numeral
        return np.asarray((on_tablet + self.by_tablet).sign().sum(axis=0))

    def with_constant(self, numerals: Flags) -> "Design":
        """These numerals alone, with a last feature that all of them have."""
        ones, zeros = np.ones((numerals.sum(), 1)), np.zeros((self.by_tablet.shape[0], 1))
        by_numeral = _with_column(self.by_numeral[numerals], ones)
        by_tablet = _with_column(self.by_tablet, zeros)
        return Design([*self.names, "CONSTANT"], by_numeral, by_tablet, self.tablet_of[numerals])

    def of_columns(self, columns: Indices) -> "Design":
        names = [self.names[column] for column in columns]
        return Design(
            names, self.by_numeral[:, columns], self.by_tablet[:, columns], self.tablet_of
        )

    def squared(self) -> "Design":
        return replace(self, by_numeral=self.by_numeral**2, by_tablet=self.by_tablet**2)

    def per_tablet(self, values: Floats) -> Floats:
        """For each tablet, the sum of its numerals' rows of `values`."""
        sums: Floats = self._numerals_of_tablet @ values
        return sums

    @cached_property
    def _numerals_of_tablet(self) -> sparse.csr_array:
        return members(self.tablet_of, self.by_tablet.shape[0])

    @cached_property
    def _transposed(self) -> tuple[sparse.csc_array, sparse.csc_array]:
        return self.by_numeral.T, self.by_tablet.T


def design_of(
    accounts: Sequence[Account],
    numeral_features: Callable[[Account], Iterable[Features]],
    tablet_features: Callable[[Tablet], Features],
) -> Design:
    columns: dict[str, int] = {}

    def encode(rows: Iterable[Features]) -> Cells:
        indices, ends = [], [0]
        for row in rows:
            indices += [columns.setdefault(name, len(columns)) for name in row]
            ends.append(len(indices))
        return indices, ends

    by_numeral = encode(row for account in accounts for row in numeral_features(account))
    by_tablet = encode(
        tablet_features(account.tablet) if account.amounts else [] for account in accounts
    )
    return Design.of_cells(accounts, list(columns), by_numeral, by_tablet)


def _with_column(matrix: sparse.csr_array, column: Floats) -> sparse.csr_array:
    return sparse.csr_array(sparse.hstack([matrix, sparse.csr_array(column)]))


def members(owner_of: Indices, owners: int) -> sparse.csr_array:
    """Owners by items: multiplying by it adds up the rows of each owner's items."""
    items = len(owner_of)
    return sparse.csr_array((np.ones(items), (owner_of, np.arange(items))), shape=(owners, items))


def span(matrix: sparse.csr_array, row: int) -> slice:
    """Where a row's cells are in `indices` and `data`."""
    return slice(*matrix.indptr[row : row + 2])


def picked(cells: sparse.csr_array, source: sparse.csr_array, row_of: Indices) -> sparse.csr_array:
    """`source[row_of]` at `cells` alone, without making all its repeated rows."""
    rows, columns = cells.nonzero()
    values = source[row_of[rows], columns] if len(rows) else np.zeros(0)
    return sparse.csr_array((values, (rows, columns)), shape=(cells.shape[0], source.shape[1]))


def possible_systems(amounts: Sequence[Amount]) -> Flags:
    flags = [system in amount.units for amount in amounts for system in SYSTEM_IDS]
    return np.array(flags, bool).reshape(len(amounts), len(SYSTEM_IDS))


# NumPy reduces a short last axis slowly, and bootstrapping does so thousands of times.
def row_max(values: Floats) -> Floats:
    highest: Floats = reduce(np.maximum, values.T)
    return highest[:, None]


def row_sum(values: Floats) -> Floats:
    total: Floats = reduce(np.add, values.T)
    return total[:, None]


def normalised(values: Floats) -> Floats:
    """Rows that sum to one. A row of zeros stays so."""
    sums = row_sum(values)
    shares: Floats = values / np.where(sums > 0, sums, 1)
    return shares


def softmax(scores: Floats, allowed: Flags | None = None) -> Floats:
    if allowed is None:
        return normalised(np.exp(scores - row_max(scores)))
    highest = row_max(np.where(allowed, scores, -np.inf))
    return normalised(np.exp(np.minimum(scores - highest, 0)) * allowed)
