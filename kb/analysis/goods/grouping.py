"""Adding up the rows of an array that share a key."""

from collections.abc import Hashable, Iterable

import numpy as np

from kb.analysis.labelling.design import Floats, Indices


class Groups:
    def __init__(self, keys: Iterable[Hashable]) -> None:
        numbers: dict[Hashable, int] = {}
        of_row = [numbers.setdefault(key, len(numbers)) for key in keys]
        self.of_row: Indices = np.array(of_row, dtype=np.intp)
        self._numbers = numbers

    def sums(self, rows: Floats) -> Floats:
        """One row for each group, and a last row of zeros for keys that are not here."""
        size = len(self._numbers) + 1
        return np.column_stack([np.bincount(self.of_row, column, size) for column in rows.T])

    def sums_beside(self, rows: Floats) -> Floats:
        """For each row, the sum of its group."""
        return self.sums(rows)[self.of_row]

    def look_up(self, sums: Floats, others: "Groups") -> Floats:
        """For each row of `others`, the one of these `sums` that has its key."""
        if others is self:
            return sums[self.of_row]
        numbers = [self._numbers.get(key, -1) for key in others._numbers]
        return sums.take(numbers, axis=0)[others.of_row]
