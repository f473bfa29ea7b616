"""Where does each sign usually stand? That is the dull structure that a statistic must allow for.

Two signs may often meet only because one likes to open a line, and the other to end it. So a
shuffle moves a token only within its stratum: to the same place, on a tablet of the same site and
of about the same length.

>>> from kb.analysis.examples import tablet
>>> invented = tablet("M750", "M801 M802 M700 , 1(N01)", "M700 , 2(N01)")
>>> [(sign.name, place_of(sign, entry)) for entry in invented.entries for sign in entry.signs]
[('M750', 'alone'), ('M801', 'first'), ('M802', 'inside'), ('M700', 'last'), ('M700', 'alone')]
>>> Places([invented]).strata.tolist()
[1, 2, 3, 4, 1]
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from copy import copy
from functools import cached_property
from typing import Literal, NamedTuple, get_args

import numpy as np

from kb.analysis.accounts.account import header_of, is_sure
from kb.analysis.chance.arrays import Floats, Ints, numbered
from kb.analysis.signs.patterns import Signs, name_among
from loaders.records import Entry, SignUse, Tablet

Place = Literal["header", "alone", "first", "inside", "last"]
SignRole = Literal["header", "first", "inside", "object"]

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
    """The surely read signs of a corpus as tokens. Each array has an item for each token."""

    def __init__(self, tablets: Iterable[Tablet]) -> None:
        self.tablets = sorted(tablets, key=lambda tablet: tablet.id)
        self.entries: list[str] = []
        self._doubtful: list[Entry] = []
        names, numbers = [], []
        for tablet_number, tablet in enumerate(self.tablets):
            for entry in tablet.entries:
                for sign in filter(is_sure, entry.signs):
                    place = _PLACES[place_of(sign, entry)]
                    names.append(sign.name)
                    numbers.append((place, tablet_number, len(self.entries), sign.position))
                self.entries.append(entry.id)
                if not all(map(is_sure, entry.signs)):
                    self._doubtful.append(entry)

        places, of_tablet, of_line, positions = np.array(numbers, np.intp).reshape(-1, 4).T.copy()
        self.tablet: Ints = of_tablet  # an index of `tablets`
        self.line: Ints = of_line  # an index of `entries`
        self.position: Ints = positions
        stratum_of_tablet = numbered(map(stratum_of, self.tablets))
        self.strata: Ints = stratum_of_tablet[self.tablet] * len(_PLACES) + places
        self.strata_in_tablets: Ints = self.tablet * len(_PLACES) + places
        self._set_signs(names, np.arange(len(names)))

    def tablets_with(self, signs: Signs) -> list[Tablet]:
        """Those on which it is surely read."""
        wanted = [number for name, number in self.numbers.items() if signs.include(name)]
        having = np.unique(self.tablet[np.isin(self.signs, wanted)])
        return [self.tablets[index] for index in having]

    def doubtful_with(self, *wanted: Signs) -> list[Entry]:
        """The lines that have them all, and in which some sign is restored or queried."""
        having_all = set.intersection(*map(self._doubtful_lines_with, wanted))
        return [self._doubtful[index] for index in sorted(having_all)]

    def joined(self, *groups: Signs) -> "Places":
        """The same tokens, where all the signs of a group are one that has the group's name."""
        if all(str(group) in self.numbers for group in groups):
            return self
        renamed = [name_among(groups, name) for name in self.names]
        other = copy(self)
        other._set_signs(renamed, self.signs, unwritten=map(str, groups))
        return other

    def _doubtful_lines_with(self, signs: Signs) -> set[int]:
        by_name = self._doubtful_lines
        return {line for name in filter(signs.include, by_name) for line in by_name[name]}

    @cached_property
    def _doubtful_lines(self) -> dict[str, list[int]]:
        lines = defaultdict(list)
        for index, entry in enumerate(self._doubtful):
            for sign in entry.signs:
                lines[sign.name].append(index)
        return lines

    def _set_signs(
        self, names: list[str], name_of_token: Ints, unwritten: Iterable[str] = ()
    ) -> None:
        self.names = sorted({*names, *unwritten})
        self.numbers = {name: number for number, name in enumerate(self.names)}
        self.signs: Ints = np.array([self.numbers[name] for name in names], np.intp)[name_of_token]
        tokens = np.zeros((len(self.names), self.strata.max(initial=0) + 1))
        np.add.at(tokens, (self.signs, self.strata), 1)
        # By sign and stratum, the chance that a token of that stratum is that sign.
        self.shares: Floats = tokens / np.maximum(1, tokens.sum(axis=0))


def tablets_by_role(tablets: Iterable[Tablet]) -> Counter[tuple[str, SignRole]]:
    """On how many a sign heads the tablet, opens an entry, is inside one, or is counted."""
    return Counter(role for tablet in tablets for role in set(_roles_on(tablet)))


def _roles_on(tablet: Tablet) -> Iterator[tuple[str, SignRole]]:
    """A sign whose role a break hides has none."""
    header = header_of(tablet)
    if header:
        yield header, "header"
    for entry in tablet.entries:
        if entry.role == "edge":
            continue
        counted = {numeral.counts for numeral in entry.numerals}
        last = len(entry.tokens) - 1
        yield from ((name, "object") for name in counted if name)
        for sign in entry.signs:
            if entry.role == "header" and sign == entry.signs[0] and sign.name == header:
                continue
            if sign.position == last and (entry.amount_lost or sign.name in counted):
                continue
            if sign.position == 0:
                yield sign.name, "first"
            elif "..." not in entry.tokens[sign.position - 1 : sign.position + 2]:
                yield sign.name, "inside"
