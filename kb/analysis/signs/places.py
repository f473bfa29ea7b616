"""Where signs usually stand: the dull structure that a statistic of signs must allow for."""

from collections import defaultdict
from collections.abc import Iterable
from copy import copy
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np

from kb.analysis.accounts.account import is_sure
from kb.analysis.chance.exchange import Floats, Ints, numbered
from kb.analysis.signs.patterns import Signs, name_among
from loaders.records import Entry, SignUse, Tablet

Place = Literal["header", "alone", "first", "inside", "last"]

_PLACES = {place: number for number, place in enumerate(get_args(Place))}
_LONGEST = 6  # tablets of 32 lines or more are of one length


class Stratum(NamedTuple):
    """Tablets of one site and of about one length."""

    site: str
    length: int  # the number of binary digits in its number of lines, or of signs

    @classmethod
    def of(cls, site: str, lines: int) -> "Stratum":
        return cls(site, min(lines.bit_length(), _LONGEST))


def stratum_of(tablet: Tablet) -> Stratum:
    return Stratum.of(tablet.text.catalogue.get("provenience", ""), len(tablet.entries))


def place_of(sign: SignUse, entry: Entry) -> Place:
    if entry.role == "header":
        return "header"
    if len(entry.tokens) == 1:
        return "alone"
    if sign.position == 0:
        return "first"
    return "last" if sign.position == len(entry.tokens) - 1 else "inside"


class Places:
    """The surely read signs of a corpus as cards, with an item for each in every array."""

    def __init__(self, tablets: Iterable[Tablet]) -> None:
        self.tablets = sorted(tablets, key=lambda each: each.id)
        strata = numbered(map(stratum_of, self.tablets))
        lines = [(n, entry) for n, tablet in enumerate(self.tablets) for entry in tablet.entries]
        self.entries = [entry.id for _, entry in lines]
        self._doubtful = [entry for _, entry in lines if not all(map(is_sure, entry.signs))]
        cards = [
            (sign.name, _PLACES[place_of(sign, entry)], tablet, line, sign.position)
            for line, (tablet, entry) in enumerate(lines)
            for sign in filter(is_sure, entry.signs)
        ]
        columns = np.array([each[1:] for each in cards], np.intp).reshape(-1, 4).T.copy()
        self.tablet: Ints = columns[1]
        self.line: Ints = columns[2]
        self.position: Ints = columns[3]
        self.piles: Ints = strata[self.tablet] * len(_PLACES) + columns[0]
        self.piles_in_tablets: Ints = self.tablet * len(_PLACES) + columns[0]
        self._name([each[0] for each in cards], np.arange(len(cards)))

    def tablets_with(self, signs: Signs) -> list[Tablet]:
        """Those on which it is surely read."""
        wanted = [number for name, number in self.numbers.items() if signs.include(name)]
        return [self.tablets[at] for at in np.unique(self.tablet[np.isin(self.signs, wanted)])]

    def doubtful_with(self, *wanted: Signs) -> list[Entry]:
        """The lines that have them all, and in which some sign is restored or queried."""
        having = (
            {at for name, own in self._in_doubt.items() if signs.include(name) for at in own}
            for signs in wanted
        )
        return [self._doubtful[at] for at in sorted(set.intersection(*having))]

    @cached_property
    def _in_doubt(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for at, entry in enumerate(self._doubtful):
            for sign in entry.signs:
                found[sign.name].append(at)
        return found

    def joined(self, *groups: Signs) -> "Places":
        """The same cards, where all the signs of a group are one that has the group's name."""
        if all(str(each) in self.numbers for each in groups):
            return self
        renamed = [name_among(groups, name) for name in self.names]
        other = copy(self)
        other._name(renamed, self.signs, map(str, groups))
        return other

    def _name(self, names: list[str], name_of: Ints, unwritten: Iterable[str] = ()) -> None:
        self.names = sorted({*names, *unwritten})
        self.numbers = {name: number for number, name in enumerate(self.names)}
        self.signs: Ints = np.array([self.numbers[each] for each in names], np.intp)[name_of]
        uses = np.zeros((len(self.names), self.piles.max(initial=0) + 1))
        np.add.at(uses, (self.signs, self.piles), 1)
        # By sign and pile, the chance that a card from that pile is that sign.
        self.shares: Floats = uses / np.maximum(1, uses.sum(axis=0))
