"""Where is each sign of some lines written? These arrays have a row for each occurrence.

>>> from kb.analysis.examples import goods_lines
>>> signs = Occurrences(goods_lines("M801 M700 , 2(N01)", "M700 , 1(N01)"), frozenset())
>>> signs.goods, signs.is_last.tolist()
(['M801', 'M700', 'M700'], [False, True, True])

`Groups` adds up the rows that share a key. This counts how often each row's sign is written:

>>> signs.by_form.sums_beside(np.ones((3, 1))).ravel().tolist()
[1.0, 2.0, 2.0]
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from kb.analysis.accounts.account import is_sure
from kb.analysis.goods.compounds import goods_in
from kb.analysis.goods.lines import Line
from kb.analysis.labelling.design import Floats, Indices
from loaders.atf.names import family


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


class Occurrences:
    def __init__(self, lines: Sequence[Line], with_owners: frozenset[str]) -> None:
        self.lines = lines
        self.signs = [sign for line in lines for sign in line.entry.signs]
        self.line = np.repeat(np.arange(len(lines)), [len(line.entry.signs) for line in lines])
        line_of_row = [lines[number] for number in self.line.tolist()]

        position = np.array([sign.position for sign in self.signs], dtype=int)
        length = np.array([len(line.entry.tokens) for line in lines], dtype=int)
        self.is_last = position == length[self.line] - 1
        self.opens = position == 0
        self.follows_sign = (np.diff(position, prepend=-1) == 1) & (position > 0)
        self.follows_sign &= np.diff(self.line, prepend=-1) == 0
        self.is_sure = np.array([is_sure(sign) for sign in self.signs], dtype=bool)

        self.goods = [goods_in(sign.name, with_owners) for sign in self.signs]
        # Compounds that differ only in their owner are learnt as one, such as `M362+`.
        forms = [
            goods if goods == sign.name else f"{goods}+"
            for sign, goods in zip(self.signs, self.goods, strict=True)
        ]
        self.has_owner = np.array([form.endswith("+") for form in forms], dtype=bool)
        families = [family(goods) for goods in self.goods]
        tablets = [line.tablet for line in line_of_row]
        self.by_form, self.by_family = Groups(forms), Groups(families)
        self.by_tablet_and_form = Groups(zip(tablets, forms, strict=True))
        self.by_tablet_and_family = Groups(zip(tablets, families, strict=True))
        self.by_tablet_and_goods = Groups(zip(tablets, self.goods, strict=True))
        self.by_line_and_goods = Groups(zip(self.line.tolist(), self.goods, strict=True))
        self.in_sums: dict[str, list[int]] = defaultdict(list)  # the rows of each
        for row, line in enumerate(line_of_row):
            if line.sum:
                self.in_sums[line.sum].append(row)
