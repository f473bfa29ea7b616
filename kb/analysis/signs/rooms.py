"""Whether signs meet on more tablets than their usual places would give.

A room is some cards of one entry that a pair or a string of signs could fill. The rarest of those
signs stays where it is, and the others are drawn from the piles of the cards around it.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kb.analysis.chance.exchange import Floats, Ints, all_equal, opens_a_run
from kb.analysis.chance.tails import LEAST_TABLETS, Tested, by_mean_chance, each_tested
from kb.analysis.signs.places import Places
from kb.analysis.signs.strings import String


class Rooms(NamedTuple):
    """Strings are arrays of the signs' numbers here, with a column for each string."""

    places: Places
    cards: Ints  # a column for each room, in the order of the tablets
    is_both_ways: bool = False  # as for pairs, whose signs are then given in order of name

    @classmethod
    def for_pairs(cls, places: Places, within: int | None = None) -> "Rooms":
        """Any two cards of an entry, at most `within` signs apart."""
        sizes, second = all_equal(places.line, places.line)
        first = np.repeat(np.arange(len(sizes)), sizes)
        apart = np.abs(places.position[first] - places.position[second])
        every = cls(places, np.array([first, second]), is_both_ways=True)
        return every.where((apart > 0) & (apart <= (within or math.inf)))

    @classmethod
    def for_strings(cls, places: Places, length: int) -> "Rooms":
        """Cards that follow each other, with nothing lost or doubtful between them."""
        cards = np.arange(len(places.signs) - length + 1) + np.arange(length)[:, None]
        lines, positions = places.line[cards], places.position[cards]
        is_whole = (lines[0] == lines[-1]) & (positions[-1] - positions[0] == length - 1)
        return cls(places, cards).where(is_whole)

    @property
    def tablet(self) -> Ints:
        return np.asarray(self.places.tablet[self.cards[0]])

    def where(self, is_kept: NDArray[np.bool_]) -> "Rooms":
        return self._replace(cards=self.cards[:, is_kept])

    def test(self, strings: Sequence[String]) -> list[Tested]:
        """A string with a sign that is nowhere surely read is nowhere seen or expected."""
        number, signs = self.places.numbers, self.places.signs
        known = [each for each in strings if all(name in number for name in each)]
        wanted = [tuple(number[name] for name in each) for each in known]
        filling, times = self._filled(signs)
        counts = dict(zip(zip(*filling.tolist(), strict=True), times.tolist(), strict=True))
        seen = np.array([counts.get(each, 0) for each in wanted], np.intp)
        numbers = np.array(wanted, np.intp).reshape(-1, len(self.cards)).T
        tablets, expected = self._expected(numbers, signs)
        found = dict(zip(known, each_tested(tablets, seen, expected), strict=True))
        return [found.get(each, Tested(0, 0, 0.0, 1.0)) for each in strings]

    def search(self, signs: Ints) -> Floats:
        """The p of every string that would recur, if the cards were these signs."""
        strings, seen = self._filled(signs)
        if not (recurs := seen >= LEAST_TABLETS).any():
            return np.empty(0)
        tablets, expected = self._expected(strings[:, recurs], signs)
        return by_mean_chance(tablets, seen[recurs], expected)

    def around_the_rarest(self, string: String) -> tuple[str, Iterator[tuple[str, bool]]]:
        """That sign, and for each of its rooms the entry and whether the string fills it."""
        numbers = np.array([self.places.numbers[name] for name in string])
        matches = self.places.signs[self.cards] == numbers[:, None]
        rarest = int(np.argmin([len(np.unique(self.tablet[each])) for each in matches]))
        lines = self.places.line[self.cards[0, matches[rarest]]]
        are_filled = matches.all(axis=0)[matches[rarest]].tolist()
        return string[rarest], zip((self.places.entries[n] for n in lines), are_filled, strict=True)

    def _filled(self, signs: Ints) -> tuple[Ints, Ints]:
        """The strings in the rooms, and on how many tablets each is."""
        cards = self.cards
        if self.is_both_ways:
            cards = cards.compress(signs[cards[0]] < signs[cards[1]], axis=1)
        codes, *rest = written = signs[cards]
        for at, more in enumerate(rest):
            ranks = np.unique(codes, return_inverse=True)[1] if at else codes  # lest they overflow
            codes = ranks * len(self.places.names) + more
        codes, rooms = _sorted(codes)
        is_new, tablets = opens_a_run(codes), self.places.tablet[cards[0][rooms]]
        seen = np.bincount(is_new.cumsum()[is_new | opens_a_run(tablets)] - 1)
        return written.take(rooms[is_new], axis=1), seen

    def _expected(self, strings: Ints, signs: Ints) -> tuple[Ints, Floats]:
        """On how many tablets the rarest sign of each has room, and on how many it would be."""
        shares, count = self.places.shares, strings.shape[1]
        by_sign = [self._with(wanted, at, signs) for at, wanted in enumerate(strings)]
        spreads = [
            np.bincount(own[is_first], minlength=len(shares))[wanted]
            for (own, _, is_first), wanted in zip(by_sign, strings, strict=True)
        ]
        rarest, expected = np.argmin(spreads, axis=0), np.zeros(count)
        for at, (own, cards, is_first) in enumerate(by_sign):
            chosen = strings[:, rarest == at]
            sizes, found = all_equal(chosen[at], own)
            chances, *more = (
                shares.take(np.repeat(wanted * shares.shape[1], sizes) + piles[found])
                for wanted, piles in zip(
                    np.delete(chosen, at, 0),
                    self.places.piles[np.delete(cards, at, 0)],
                    strict=True,
                )
            )
            for each in more:
                chances *= each
            firsts = np.flatnonzero(is_first[found])
            by_tablet = 1 - np.multiply.reduceat(np.subtract(1, chances, out=chances), firsts)
            owners = np.repeat(np.arange(len(sizes)), spreads[at][rarest == at])
            expected[rarest == at] = np.bincount(owners, by_tablet, len(sizes))
        return np.min(spreads, axis=0), expected

    def _with(self, wanted: Ints, at: int, signs: Ints) -> tuple[Ints, Ints, NDArray[np.bool_]]:
        """The rooms with a wanted sign at that card, by sign: it, them, and each tablet's first."""
        own = signs[self.cards[at]]
        rooms = np.flatnonzero(np.bincount(wanted, minlength=len(self.places.names))[own])
        own, order = _sorted(own[rooms])
        cards = self.cards.take(rooms[order], axis=1)
        return own, cards, opens_a_run(own) | opens_a_run(self.places.tablet[cards[0]])


def _sorted(keys: Ints) -> tuple[Ints, Ints]:
    """The keys in order, and where each was. One plain sort is far quicker than a stable one."""
    bits = len(keys).bit_length()
    both = np.sort(keys << bits | np.arange(len(keys)))
    return both >> bits, both & (2**bits - 1)
