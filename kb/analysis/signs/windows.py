"""Do some signs meet on more tablets than their usual places would give?

A *window* is some tokens of one entry that a pair or a string of signs could fill, one in each
*slot*. The rarest of the signs stays where it is. For each of its windows we work out the chance
that the other slots, filled at random from their strata, would hold the other signs.

Here M801 opens a line on four tablets, and M700 always follows it. But M700 ends only half of all
the lines, so chance would have them meet on two:

>>> from kb.analysis.examples import tablets
>>> places = Places(tablets([["M801 M700 , 1(N01)"]] * 4 + [["M802 M701 , 1(N01)"]] * 4))
>>> Windows.for_strings(places, length=2).test([("M801", "M700")])
[Tested(tablets=4, seen=4, expected=2.0, p=0.0625, q=None)]
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kb.analysis.chance.arrays import Flags, Floats, Ints, matches, opens_a_run, sorted_with_order
from kb.analysis.chance.tails import LEAST_TABLETS, Tested, by_mean_chance, each_tested
from kb.analysis.signs.patterns import String
from kb.analysis.signs.places import Places

_TABLETS_IN_A_BATCH = 2**13


class _Anchored(NamedTuple):
    """The windows that have one of some signs in one slot, in order of that sign and of tablet."""

    sign: Ints
    strata: Ints  # slots by windows
    is_first: Flags  # whether it is its sign's first on its tablet


class Windows(NamedTuple):
    """Inside this class, strings are an array of the signs' numbers: slots by strings."""

    places: Places
    tokens: Ints  # slots by windows, in the order of the tablets
    is_both_ways: bool = False  # as for pairs, whose signs are then given in order of name

    @classmethod
    def for_pairs(cls, places: Places, within: int | None = None) -> "Windows":
        """Any two tokens of an entry, at most `within` signs apart."""
        tokens_in_line, second = matches(places.line, places.line)
        first = np.repeat(np.arange(len(tokens_in_line)), tokens_in_line)
        apart = np.abs(places.position[first] - places.position[second])
        every = cls(places, np.array([first, second]), is_both_ways=True)
        return every.where((apart > 0) & (apart <= (within or math.inf)))

    @classmethod
    def for_strings(cls, places: Places, length: int) -> "Windows":
        """Tokens that follow each other, with nothing lost or doubtful between them."""
        tokens = np.arange(len(places.signs) - length + 1) + np.arange(length)[:, None]
        lines, positions = places.line[tokens], places.position[tokens]
        is_whole = (lines[0] == lines[-1]) & (positions[-1] - positions[0] == length - 1)
        return cls(places, tokens).where(is_whole)

    @property
    def tablet(self) -> Ints:
        return np.asarray(self.places.tablet[self.tokens[0]])

    def where(self, is_kept: Flags) -> "Windows":
        return self._replace(tokens=self.tokens[:, is_kept])

    def test(self, strings: Sequence[String]) -> list[Tested]:
        """A string with a sign that is nowhere surely read is nowhere seen or expected."""
        number, signs = self.places.numbers, self.places.signs
        known = [string for string in strings if all(name in number for name in string)]
        in_numbers = [tuple(number[name] for name in string) for string in known]

        written, tablets_with = self._strings_written(signs)
        as_tuples = zip(*written.tolist(), strict=True)
        seen_by_string = dict(zip(as_tuples, tablets_with.tolist(), strict=True))
        seen = np.array([seen_by_string.get(string, 0) for string in in_numbers], np.intp)

        wanted = np.array(in_numbers, np.intp).reshape(-1, len(self.tokens)).T
        tablets, expected = self._expected(wanted, signs)
        tested = dict(zip(known, each_tested(tablets, seen, expected), strict=True))
        return [tested.get(string, Tested(0, 0, 0.0, 1.0)) for string in strings]

    def search(self, signs: Ints) -> Floats:
        """The p of every string that would recur, if the tokens were these signs."""
        strings, seen = self._strings_written(signs)
        recurs = seen >= LEAST_TABLETS
        if not recurs.any():
            return np.empty(0)
        tablets, expected = self._expected(strings[:, recurs], signs)
        return by_mean_chance(tablets, seen[recurs], expected)

    def around_the_rarest(self, string: String) -> tuple[str, Iterator[tuple[str, bool]]]:
        """That sign, and for each of its windows the entry and whether the string fills it."""
        numbers = np.array([self.places.numbers[name] for name in string])
        slot_fits = self.places.signs[self.tokens] == numbers[:, None]
        rarest = int(np.argmin([len(np.unique(self.tablet[fits])) for fits in slot_fits]))
        has_rarest = slot_fits[rarest]
        lines = self.places.line[self.tokens[0, has_rarest]]
        entries = (self.places.entries[line] for line in lines)
        are_filled = slot_fits.all(axis=0)[has_rarest].tolist()
        return string[rarest], zip(entries, are_filled, strict=True)

    def _strings_written(self, signs: Ints) -> tuple[Ints, Ints]:
        """The distinct strings in the windows, and on how many tablets each is."""
        tokens = self.tokens
        if self.is_both_ways:
            tokens = tokens.compress(signs[tokens[0]] < signs[tokens[1]], axis=1)
        strings = signs[tokens]
        codes, order = sorted_with_order(self._one_number_for_each(strings))
        is_new_string = opens_a_run(codes)
        is_new_tablet = is_new_string | opens_a_run(self.places.tablet[tokens[0][order]])
        string_of_window = is_new_string.cumsum() - 1
        seen = np.bincount(string_of_window[is_new_tablet])
        return strings.take(order[is_new_string], axis=1), seen

    def _one_number_for_each(self, strings: Ints) -> Ints:
        kinds = len(self.places.names)
        codes: Ints = strings[0] * kinds + strings[1]
        for next_signs in strings[2:]:
            _, ranks = np.unique(codes, return_inverse=True)  # or the codes would overflow
            codes = ranks * kinds + next_signs
        return codes

    def _expected(self, strings: Ints, signs: Ints) -> tuple[Ints, Floats]:
        """On how many tablets the rarest sign of each has a window, and on how many it would be."""
        anchored, tablets_by_slot = self._anchored_in_each_slot(strings, signs), []
        for windows, wanted in zip(anchored, strings, strict=True):
            tablets = np.bincount(windows.sign[windows.is_first], minlength=len(self.places.names))
            tablets_by_slot.append(tablets[wanted])

        rarest_slot, tablets = np.argmin(tablets_by_slot, axis=0), np.min(tablets_by_slot, axis=0)
        expected = np.zeros(len(tablets))
        for slot, windows in enumerate(anchored):
            for chosen in _in_batches(np.flatnonzero(rarest_slot == slot), tablets):
                on_each_tablet = self._chances_on_tablets(strings[:, chosen], slot, windows)
                string_of_tablet = np.repeat(np.arange(len(chosen)), tablets[chosen])
                expected[chosen] = np.bincount(string_of_tablet, on_each_tablet, len(chosen))
        return tablets, expected

    def _anchored_in_each_slot(self, strings: Ints, signs: Ints) -> list[_Anchored]:
        if self.is_both_ways:
            first = self._anchored(strings.ravel(), 0, signs)
            return [first, first._replace(strata=first.strata[::-1])]
        return [self._anchored(wanted, slot, signs) for slot, wanted in enumerate(strings)]

    def _anchored(self, wanted: Ints, slot: int, signs: Ints) -> _Anchored:
        in_slot = signs[self.tokens[slot]]
        is_wanted = np.bincount(wanted, minlength=len(self.places.names))
        windows = np.flatnonzero(is_wanted[in_slot])
        sign, order = sorted_with_order(in_slot[windows])
        tokens = self.tokens.take(windows[order], axis=1)
        is_first = opens_a_run(sign) | opens_a_run(self.places.tablet[tokens[0]])
        return _Anchored(sign, self.places.strata[tokens], is_first)

    def _chances_on_tablets(self, strings: Ints, anchor: int, windows: _Anchored) -> Floats:
        """For each string, and each tablet of its sign in the slot `anchor`, that it is there."""
        shares = self.places.shares
        windows_of_string, index = matches(strings[anchor], windows.sign)
        chance_in_window = np.ones(len(index))
        for slot, wanted in enumerate(strings):
            if slot != anchor:
                strata = windows.strata[slot][index]
                # This is `shares[wanted, strata]`, which NumPy looks up more slowly.
                cells = np.repeat(wanted * shares.shape[1], windows_of_string) + strata
                chance_in_window *= shares.take(cells)
        tablet_starts = np.flatnonzero(windows.is_first[index])
        in_no_window: Floats = np.multiply.reduceat(1 - chance_in_window, tablet_starts)
        return 1 - in_no_window


def _in_batches(strings: Ints, tablets: Ints) -> list[Ints]:
    """Arrays that fit the processor's cache are far quicker to work on than one long one."""
    batch = tablets[strings].cumsum() // _TABLETS_IN_A_BATCH
    return np.split(strings, np.flatnonzero(np.diff(batch)) + 1)
