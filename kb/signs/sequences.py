"""Sequences: the strings of signs that recur, set against what their signs' places would give."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.special import bdtrc

from kb.significance import false_discovery_rates
from kb.signs.places import Places, is_sure
from kb.signs.strings import String, strings_in
from kb.thresholds import SIGNIFICANT
from loaders.records import Tablet

_LEAST_TABLETS = 2


class Occurrence(NamedTuple):
    tablet: str
    entry: str
    position: int  # of its first sign
    is_sure: bool  # whether none of its signs is restored or queried


Written = Mapping[String, list[Occurrence]]


class SignSequence(NamedTuple):
    signs: String
    occurrences: list[Occurrence]
    tablets: int
    sure_tablets: int
    expected: float  # the number of tablets that would have it by chance
    q: float
    part_of: String | None = None  # the longer sequence that it is a fragment of

    @property
    def id(self) -> str:
        return " ".join(self.signs)


def written_strings(tablets: Sequence[Tablet]) -> Written:
    written = defaultdict(list)
    for tablet in tablets:
        for entry in tablet.entries:
            for string, signs in strings_in(entry.signs):
                place = (tablet.id, entry.id, signs[0].position)
                written[string].append(Occurrence(*place, all(map(is_sure, signs))))
    return written


def tablets_of(occurrences: Sequence[Occurrence]) -> set[str]:
    return {each.tablet for each in occurrences}


def sequences(written: Written, places: Places) -> list[SignSequence]:
    """A string is tested only because it is written, so its first tablet is no evidence, and
    every written string counts as a test."""
    strings = sorted(s for s, found in written.items() if len(tablets_of(found)) >= _LEAST_TABLETS)
    sure = [len({each.tablet for each in written[s] if each.is_sure}) for s in strings]
    chances = _Chances(places)
    expected = list(map(chances.tablets_expected, strings))
    p_values = [
        float(bdtrc(found - 2, chances.size, mean / chances.size)) if found > 1 else 1.0
        for found, mean in zip(sure, expected, strict=True)
    ]
    rates = false_discovery_rates(p_values, len(written))
    found = [
        SignSequence(string, written[string], len(tablets_of(written[string])), count, mean, q)
        for string, count, mean, q in zip(strings, sure, expected, rates, strict=True)
    ]
    return _folded(sorted(found, key=_rank))


def _rank(sequence: SignSequence) -> tuple[bool, float, String]:
    """By q alone, rare signs on two or three sister tablets would come before a common name."""
    return sequence.q > SIGNIFICANT, sequence.expected - sequence.sure_tablets, sequence.signs


class _Chances:
    """Of a string on each tablet, if every sign were dealt again from those of its slot."""

    def __init__(self, places: Places) -> None:
        self.size = len(places.slots_on)
        self._shares = cache(lambda name: places.shares([name]))
        rooms: dict[int, Counter[tuple[str, tuple[int, ...]]]] = defaultdict(Counter)
        for tablet, _, signs in places.lines:
            for string, placed in strings_in(signs):
                rooms[len(string)][tablet, tuple(each.slot for each in placed)] += 1
        self._rooms = {length: _by_tablet(counts) for length, counts in rooms.items()}

    def tablets_expected(self, string: String) -> float:
        if len(string) not in self._rooms:
            return 0.0
        slots, counts = self._rooms[len(string)]
        filled = np.prod([self._shares(name)[slots[:, at]] for at, name in enumerate(string)], 0)
        return float(-np.expm1(-(counts @ filled)).sum())


def _by_tablet(
    counts: Counter[tuple[str, tuple[int, ...]]],
) -> tuple[NDArray[np.intp], "csr_array[np.float64]"]:
    """The distinct rows of slots, and how often each tablet has each."""
    _, tablets = np.unique([tablet for tablet, _ in counts], return_inverse=True)
    slots, rows = np.unique([slots for _, slots in counts], axis=0, return_inverse=True)
    return slots, csr_array((np.array(list(counts.values()), float), (tablets, rows.ravel())))


def _folded(found: list[SignSequence]) -> list[SignSequence]:
    """A fragment does not recur outside a longer sequence that is at least as sure."""
    by_signs = {each.signs: each for each in found}
    wholes: dict[String, String] = {}
    for whole in sorted(found, key=lambda each: -len(each.signs)):
        if whole.signs in wholes:
            continue
        for offset, signs in _parts(whole.signs):
            part = by_signs[signs]
            inside = {(each.entry, each.position + offset) for each in whole.occurrences}
            outside = [e for e in part.occurrences if (e.entry, e.position) not in inside]
            if whole.q <= part.q and len(tablets_of(outside)) < _LEAST_TABLETS:
                wholes.setdefault(signs, whole.signs)
    return [each._replace(part_of=wholes.get(each.signs)) for each in found]


def _parts(string: String) -> Iterator[tuple[int, String]]:
    for length in range(2, len(string)):
        for offset in range(len(string) - length + 1):
            yield offset, string[offset : offset + length]
