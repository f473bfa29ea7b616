"""Whether two signs meet in entries on more tablets than their usual places would give."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import bdtrc

from kb.signs.places import Places

_SURELY = 1 - 1e-12  # keeps the logarithm finite where one sign fills a slot


class Neighbours:
    """What stands in the entries of some signs, at most `within` signs from them."""

    def __init__(self, places: Places, names: Sequence[str], within: int | None = None) -> None:
        self.names = names
        self.by_tablet: dict[str, dict[str, set[str]]] = defaultdict(dict)  # and then by entry
        self._places = places
        self._slots: dict[str, list[int]] = defaultdict(list)
        for tablet, entry, signs in places.lines_with(names):
            own = [each.position for each in signs if each.name in names]
            near = [
                each
                for each in signs
                if each.name not in names
                and min(abs(each.position - at) for at in own) <= (within or math.inf)
            ]
            if near:
                self.by_tablet[tablet][entry] = {each.name for each in near}
                self._slots[tablet] += (each.slot for each in near)

    def chance_of_meeting(self, other: "Neighbours") -> float:
        """On one of its tablets, if each neighbour were dealt again from those of its slot."""
        if not self.by_tablet:
            return 0.0
        return float(-np.expm1(self._slots_by_tablet @ other._log_of_missing).mean())

    @cached_property
    def _slots_by_tablet(self) -> NDArray[np.float64]:
        size = self._places.slot_count
        cells = [row * size + slot for row, own in enumerate(self._slots.values()) for slot in own]
        return np.bincount(cells, minlength=len(self._slots) * size).reshape(-1, size).astype(float)

    @cached_property
    def _log_of_missing(self) -> NDArray[np.float64]:
        return np.log1p(-np.minimum(self._places.shares(self.names), _SURELY))


class Meetings(NamedTuple):
    """Seen from the rarer of the two, so that the order in which they are named does not matter."""

    rarer: Neighbours
    other: Neighbours

    @classmethod
    def of(cls, *both: Neighbours) -> "Meetings":
        return cls(*sorted(both, key=lambda each: (len(each.by_tablet), each.names)))

    @property
    def chance(self) -> float:
        return self.rarer.chance_of_meeting(self.other)

    @property
    def p(self) -> float:
        """Of meeting on as many tablets or more."""
        met = sum(bool(self.entries_on(tablet)) for tablet in self.rarer.by_tablet)
        return float(bdtrc(met - 1, len(self.rarer.by_tablet), self.chance)) if met else 1.0

    def entries_on(self, tablet: str) -> list[str]:
        entries = self.rarer.by_tablet[tablet].items()
        return [entry for entry, near in entries if not near.isdisjoint(self.other.names)]
