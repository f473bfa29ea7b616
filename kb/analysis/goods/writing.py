"""Which sign of a line, if any, writes its goods?

A line is a name, with or without goods. `M801 M700` is either the name `M801` and the goods M700,
or all a name. The first is likelier if other tablets use M700 as goods of that measure, if they end
names with M801, if this tablet writes M700 in other lines or in its total, and if its scribe mostly
writes the goods. Each of those gives a factor of the odds.

Which signs are goods is not known to begin with. So the odds and the signs' usage are worked out
from each other in turn, starting from the guess that totals name goods. These are the probabilities
that each sign of one tablet is its line's goods:

>>> from kb.analysis.examples import goods_lines
>>> lines = ["M801 M700 , 8(N01)", "M802 M803 , 9(N01)", "@reverse", "M700 , 1(N14) 7(N01)"]
>>> signs = Occurrences(goods_lines(*lines, tablets=12), frozenset())
>>> writing = Writing(signs, Tuning())
>>> chances = writing.read(writing.learn()).by_sign
>>> list(zip(signs.goods[:4], chances[:4].round(1).tolist()))
[('M801', 0.0), ('M700', 1.0), ('M802', 0.0), ('M803', 0.0)]
"""

from typing import NamedTuple

import numpy as np

from kb.analysis.goods.occurrences import Groups, Occurrences
from kb.analysis.goods.tuning import Tuning
from kb.analysis.goods.usage import ENDS_NAME, GOODS, INSIDE_NAME, USES, Usage
from kb.analysis.labelling.design import Floats, Indices

_TOTAL_WRITES = 0.95
_ODDS_WITH_OWNER = 19  # totals have shown that such compounds are goods
_FIRST_ODDS_IF_TOTALLED, _FIRST_ODDS_IF_NOT_LAST = 30, 0.02
_ROUNDS_OF_LEARNING, _ROUNDS_FOR_HABIT = 8, 3
_ALMOST_NONE = 1e-6


class Written(NamedTuple):
    by_sign: Floats  # for each occurrence, the probability that it is its line's goods
    in_lost_end: Floats  # for each line, that its goods were written and cannot be read


class _Sum(NamedTuple):
    """The occurrences in a sum's lines, as the cells of a table of those lines by their goods."""

    occurrences: Indices
    row: Indices
    column: Indices
    first_in_column: Indices

    @classmethod
    def of(cls, signs: Occurrences, occurrences: Indices) -> "_Sum":
        _, row = np.unique(signs.line[occurrences], return_inverse=True)
        goods = signs.by_tablet_and_goods.of_row[occurrences]
        _, first, column = np.unique(goods, return_index=True, return_inverse=True)
        return cls(occurrences, row, column, first)


class Writing:
    """Arrays for measures have a column for counts and one for volumes."""

    def __init__(self, signs: Occurrences, tuning: Tuning) -> None:
        self._signs, self._tuning, lines = signs, tuning, signs.lines
        p_volume = np.array([line.measure.p_volume for line in lines])
        self._measures = np.column_stack([1 - p_volume, p_volume])
        self._is_total = np.array([line.is_total for line in lines], dtype=bool)
        self._has_lost_end = np.array([line.has_lost_its_end for line in lines], dtype=bool)
        self._by_tablet = Groups(line.tablet for line in lines)
        self._is_first = self._chance_of_being_first()
        self._is_last_after_sign = signs.is_last & signs.follows_sign
        self._sums = [_Sum.of(signs, np.asarray(rows)) for rows in signs.in_sums.values()]

    def learn(self) -> Usage:
        usage = Usage(self._signs, self._uses(self._first_guess()), self._tuning)
        for _ in range(_ROUNDS_OF_LEARNING - 1):
            usage = Usage(self._signs, self._uses(self.read(usage)), self._tuning)
        return usage

    def read(self, usage: Usage) -> Written:
        """Other lines speak with what they say alone, or two would each prove the other right."""
        signs, chances = self._signs, usage.chances(self._signs)
        as_name = np.where(signs.is_last, chances[:, ENDS_NAME], chances[:, INSIDE_NAME])
        as_goods, by_place = self._in_its_measure(chances[:, GOODS]), self._odds_by_place(chances)

        # First each line speaks alone, by what the corpus says of its signs.
        odds_if_goods, of_lost_end = self._odds(self._tuning.later_line_writes, by_place, as_name)
        alone = self._written(odds_if_goods * as_goods, of_lost_end)

        # Then the tablet's other lines, its sums and its scribe's habit are heard too.
        as_goods_here = self._in_its_measure(self._as_goods_on_tablet(alone, chances[:, GOODS]))
        as_name_here = self._as_name_on_tablet(alone, as_name)
        written = alone
        for _ in range(_ROUNDS_FOR_HABIT):
            odds_if_goods, of_lost_end = self._odds(self._habit(written), by_place, as_name_here)
            in_sums = self._as_goods_in_sums(as_goods_here, as_goods, odds_if_goods, of_lost_end)
            written = self._written(odds_if_goods * in_sums, of_lost_end)
        return written

    def _in_its_measure(self, by_measure: Floats) -> Floats:
        chance: Floats = (self._measures[self._signs.line] * by_measure).sum(axis=1)
        return chance

    def _odds(
        self, habit: Floats | float, by_place: Floats, as_name: Floats
    ) -> tuple[Floats, Floats]:
        """For each occurrence, if its sign were surely goods; and for each line's lost end."""
        of_writing = self._odds_of_writing(habit)
        return of_writing[self._signs.line] * by_place / as_name, of_writing * self._has_lost_end

    def _written(self, odds_of_signs: Floats, of_lost_end: Floats) -> Written:
        at_least = self._signs.has_owner * _ODDS_WITH_OWNER
        return self._from_odds(np.maximum(odds_of_signs, at_least), of_lost_end)

    def _first_guess(self) -> Written:
        signs = self._signs
        ends_total = signs.is_last & self._is_total[signs.line]
        totals = signs.by_tablet_and_goods.sums_beside(ends_total[:, None] * 1.0)[:, 0]
        odds = np.where(signs.is_last, 1, _FIRST_ODDS_IF_NOT_LAST)
        odds *= np.where(totals > 0, _FIRST_ODDS_IF_TOTALLED, 1)
        return self._from_odds(odds, self._has_lost_end * 1.0)

    def _from_odds(self, of_signs: Floats, of_lost_end: Floats) -> Written:
        """Each against the goods being left out."""
        whole = 1 + self._by_line(of_signs) + of_lost_end
        return Written(of_signs / whole[self._signs.line], of_lost_end / whole)

    def _by_line(self, of_signs: Floats) -> Floats:
        return np.bincount(self._signs.line, of_signs, len(self._signs.lines)).astype(float)

    def _uses(self, written: Written) -> Floats:
        signs, is_goods = self._signs, written.by_sign
        uses = np.zeros((len(is_goods), USES))
        uses[:, GOODS] = is_goods[:, None] * self._measures[signs.line]
        is_before_goods = np.roll(is_goods * self._is_last_after_sign, -1)
        uses[:, ENDS_NAME] = np.where(signs.is_last, 1 - is_goods, is_before_goods)
        uses[:, INSIDE_NAME] = np.maximum(0, 1 - uses.sum(axis=1))
        # Before a sign that cannot be read, nothing says where a name ends.
        is_telling = signs.is_last | np.roll(signs.follows_sign, -1)
        uses[~is_telling] = 0
        return uses

    def _odds_by_place(self, chances: Floats) -> Floats:
        """Goods mostly stand last, and then the sign before them must end the name."""
        signs, tuning = self._signs, self._tuning
        ends_names = chances[:, ENDS_NAME] / chances[:, INSIDE_NAME]
        return np.select(
            [self._is_last_after_sign, signs.is_last | signs.has_owner, signs.opens],
            [np.roll(ends_names, 1), 1, tuning.opens_line],
            tuning.inside_line,
        )

    def _as_goods_on_tablet(self, alone: Written, in_corpus: Floats) -> Floats:
        """Goods recur on a tablet."""
        signs, tuning = self._signs, self._tuning
        weight = np.where(self._is_total[signs.line], tuning.lines_in_total, 1)
        votes = (alone.by_sign * weight)[:, None] * self._measures[signs.line]
        lines = tuning.lines_for_goods
        same, every = self._in_other_lines(votes)
        # The more kinds of goods a tablet has, the likelier is yet another.
        first_uses = votes / np.maximum(1, signs.by_tablet_and_goods.sums_beside(votes))
        same_kind, kinds = self._in_other_lines(tuning.variety * first_uses)
        on_tablet: Floats = (same - same_kind + (lines + kinds) * in_corpus) / (every + lines)
        return on_tablet

    def _as_goods_in_sums(
        self, on_tablet: Floats, in_corpus: Floats, odds_if_goods: Floats, of_lost_end: Floats
    ) -> Floats:
        """A line of a sum writes the goods of that sum, or else strays."""
        signs, stays = self._signs, self._tuning.is_of_sum
        chances = on_tablet.copy()
        otherwise = 1 + of_lost_end + (1 - stays) * self._by_line(odds_if_goods * on_tablet)
        support = 1 + stays * odds_if_goods * signs.is_sure / otherwise[signs.line]
        for cells in self._sums:
            rows = cells.occurrences
            of_sum = _goods_of_sum(cells, in_corpus[rows], support[rows])
            chances[rows] = stays * of_sum + (1 - stays) * on_tablet[rows]
        return chances

    def _as_name_on_tablet(self, alone: Written, in_corpus: Floats) -> Floats:
        """Names recur too, though far less."""
        votes, signs = (1 - alone.by_sign)[:, None], self._tuning.signs_for_names
        same, every = self._in_other_lines(votes)
        on_tablet: Floats = (same[:, 0] + signs * in_corpus) / (every[:, 0] + signs)
        return on_tablet

    def _in_other_lines(self, votes: Floats) -> tuple[Floats, Floats]:
        """For each occurrence, the votes of its tablet's other lines for its sign, and for any."""
        signs = self._signs
        votes = votes * signs.is_sure[:, None]
        of_lines = np.column_stack([self._by_line(column) for column in votes.T])
        same = signs.by_tablet_and_goods.sums_beside(votes)
        same -= signs.by_line_and_goods.sums_beside(votes)
        every = self._by_tablet.sums_beside(of_lines) - of_lines
        return np.maximum(0, same), every[signs.line]

    def _habit(self, written: Written) -> Floats:
        """For each line and measure, the share of its tablet's other lines that write goods."""
        is_telling = ~(self._is_total | self._has_lost_end)
        lines = self._measures * (1 - self._is_first) * is_telling[:, None]
        writers = lines * self._by_line(written.by_sign)[:, None]
        other_writers = self._by_tablet.sums_beside(writers) - writers
        other_lines = self._by_tablet.sums_beside(lines) - lines
        usual, weight = self._tuning.later_line_writes, self._tuning.lines_for_habit
        habit: Floats = (other_writers + weight * usual) / (other_lines + weight)
        return habit

    def _odds_of_writing(self, habit: Floats | float) -> Floats:
        by_measure = self._is_first * self._tuning.first_line_writes + (1 - self._is_first) * habit
        chance = np.where(self._is_total, _TOTAL_WRITES, (self._measures * by_measure).sum(axis=1))
        odds: Floats = chance / (1 - chance)
        return odds

    def _chance_of_being_first(self) -> Floats:
        """For each line and measure, that no line above it is of that measure, and none is lost."""
        tablets = self._by_tablet.of_row
        first_line = np.searchsorted(tablets, tablets)

        def above(values: Floats) -> Floats:
            running: Floats = np.cumsum(values, axis=0) - values
            return running - running[first_line]

        breaks = np.array([line.follows_break for line in self._signs.lines], dtype=float)
        is_unbroken = above(breaks) + breaks == 0
        of_other_measure = np.maximum(_ALMOST_NONE, 1 - self._measures)
        chance: Floats = np.exp(above(np.log(of_other_measure))) * is_unbroken[:, None]
        return chance


def _goods_of_sum(cells: _Sum, chance: Floats, support: Floats) -> Floats:
    """For each sign in a sum's lines, that it is the sum's goods, as the other lines have it.

    The terms and the total are taken to count one thing, and each sign is tried as that thing.
    `chance` is that of any goods being that sign. `support` is how many times likelier its line is
    if they are.
    """
    _, row, column, first = cells
    by_line = np.zeros((row.max() + 1, len(first)))
    by_line[row, column] = np.log(support)
    log_odds = np.log(chance[first]) + by_line.sum(axis=0) - by_line
    # Against odds of 1 for goods that no line writes.
    whole = np.logaddexp.reduce(log_odds, axis=1, initial=0)
    chances: Floats = np.exp(log_odds[row, column] - whole[row])
    return chances
