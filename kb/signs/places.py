"""Where signs usually stand: the dull structure that a statistic of signs must allow for."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from loaders.records import Entry, SignUse, Tablet

Place = Literal["header", "alone", "first", "inside", "last"]

_LONGEST = 6  # tablets of 32 lines or more are of one length


class Stratum(NamedTuple):
    """Tablets of one site and of about one length."""

    site: str
    length: int  # the number of binary digits in its number of lines, or of signs


def stratum_of(tablet: Tablet) -> Stratum:
    site = tablet.text.catalogue.get("provenience", "")
    return Stratum(site, min(len(tablet.entries).bit_length(), _LONGEST))


def place_of(sign: SignUse, entry: Entry) -> Place:
    if entry.role == "header":
        return "header"
    if len(entry.tokens) == 1:
        return "alone"
    if sign.position == 0:
        return "first"
    return "last" if sign.position == len(entry.tokens) - 1 else "inside"


def is_sure(sign: SignUse) -> bool:
    """A sign that an editor restored or queried may have been read from the very pattern tested."""
    return not (sign.restored or sign.uncertain)


class Placed(NamedTuple):
    name: str
    position: int
    slot: int  # one number for each place in each stratum


class Line(NamedTuple):
    tablet: str
    entry: str
    signs: tuple[Placed, ...]


class Places:
    """The surely read signs of a corpus, and how much of each slot they fill."""

    def __init__(self, tablets: Iterable[Tablet]) -> None:
        slots: dict[tuple[Stratum, Place], int] = {}
        self.slots_on: dict[str, list[int]] = defaultdict(list)  # by tablet
        self.lines: list[Line] = []
        self._lines: dict[str, list[Line]] = defaultdict(list)  # by sign
        self._slots: dict[str, list[int]] = defaultdict(list)
        for tablet in tablets:
            stratum = stratum_of(tablet)
            for entry in tablet.entries:
                signs = []
                for sign in filter(is_sure, entry.signs):
                    slot = slots.setdefault((stratum, place_of(sign, entry)), len(slots))
                    signs.append(Placed(sign.name, sign.position, slot))
                    self._slots[sign.name].append(slot)
                    self.slots_on[tablet.id].append(slot)
                self.lines.append(Line(tablet.id, entry.id, tuple(signs)))
                for name in dict.fromkeys(each.name for each in signs):
                    self._lines[name].append(self.lines[-1])
        self.slot_count = len(slots)
        self._sizes = self._uses(self.names)

    @property
    def names(self) -> Collection[str]:
        return self._lines.keys()

    def lines_with(self, names: Iterable[str]) -> Sequence[Line]:
        return list(dict.fromkeys(line for name in names for line in self._lines.get(name, ())))

    def shares(self, names: Iterable[str]) -> NDArray[np.float64]:
        """By slot, the chance that a sign dealt to it is one of these."""
        return self._uses(names) / self._sizes

    def _uses(self, names: Iterable[str]) -> NDArray[np.float64]:
        slots = np.array([slot for name in names for slot in self._slots.get(name, ())], np.intp)
        return np.bincount(slots, minlength=self.slot_count).astype(float)
