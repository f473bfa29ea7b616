"""The readable signs of some lines, as arrays with a row for each time that one is written."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from kb.analysis.accounts.account import is_sure
from kb.analysis.goods.compounds import goods_in
from kb.analysis.goods.grouping import Groups
from kb.analysis.goods.lines import Line
from loaders.atf.names import family


class Occurrences:
    def __init__(self, lines: Sequence[Line], with_owners: frozenset[str]) -> None:
        self.lines = lines
        self.signs = [sign for line in lines for sign in line.entry.signs]
        self.line = np.repeat(np.arange(len(lines)), [len(line.entry.signs) for line in lines])
        owners = [lines[number] for number in self.line.tolist()]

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
        tablets = [line.tablet for line in owners]
        self.by_form, self.by_family = Groups(forms), Groups(families)
        self.by_tablet_and_form = Groups(zip(tablets, forms, strict=True))
        self.by_tablet_and_family = Groups(zip(tablets, families, strict=True))
        self.by_tablet_and_goods = Groups(zip(tablets, self.goods, strict=True))
        self.by_line_and_goods = Groups(zip(self.line.tolist(), self.goods, strict=True))
        self.in_sums: dict[str, list[int]] = defaultdict(list)  # the rows of each
        for row, line in enumerate(owners):
            if line.sum:
                self.in_sums[line.sum].append(row)
