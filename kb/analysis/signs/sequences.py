"""Sequences: the strings of signs that recur, set against what their signs' places would give."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from kb.analysis.accounts.account import is_sure
from kb.analysis.chance.correction import corrected
from kb.analysis.chance.exchange import Floats, deals
from kb.analysis.chance.tails import LEAST_TABLETS, Tested
from kb.analysis.signs.places import Places
from kb.analysis.signs.rooms import Rooms
from kb.analysis.signs.strings import LONGEST, String, strings_in
from loaders.records import Tablet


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
    tested: Tested  # of the tablets on which it is surely read
    part_of: String | None = None  # the longer sequence that it is a fragment of

    @property
    def id(self) -> str:
        return " ".join(self.signs)

    @property
    def q(self) -> float:
        return self.tested.q or 1.0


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
    rooms = {length: Rooms.for_strings(places, length) for length in range(2, LONGEST + 1)}
    recurring = (s for s, found in written.items() if len(tablets_of(found)) >= LEAST_TABLETS)
    strings = sorted(recurring, key=lambda each: (len(each), each))
    tested = [each for n, own in groupby(strings, len) for each in rooms[n].test(list(own))]

    def shuffled() -> Iterator[Floats]:
        for order in deals(places.piles):
            for each in rooms.values():
                yield (found := each.search(places.signs[order]))
                if not len(found):
                    break  # and then no longer string recurs

    found = _folded(
        [
            SignSequence(string, written[string], len(tablets_of(written[string])), figures)
            for string, figures in zip(strings, tested, strict=True)
        ]
    )
    possible = [float(len(places.names)) ** len(each) for each in strings]
    tested = corrected(tested, possible, shuffled(), [not each.part_of for each in found])
    return sorted((a._replace(tested=b) for a, b in zip(found, tested, strict=True)), key=_rank)


def _rank(sequence: SignSequence) -> tuple[bool, float, String]:
    """By q alone, rare signs on two or three sister tablets would come before a common name."""
    tested = sequence.tested
    return not tested.is_found, tested.expected - tested.seen, sequence.signs


def _folded(found: list[SignSequence]) -> list[SignSequence]:
    """A fragment does not recur outside a longer sequence that is at least as sure."""
    by_signs = {each.signs: each for each in found}
    wholes: dict[String, String] = {}
    for whole in sorted(found, key=lambda each: (-len(each.signs), each.tested.p, each.signs)):
        if whole.signs in wholes:
            continue
        for offset, signs in _parts(whole.signs):
            part = by_signs[signs]
            inside = {(each.entry, each.position + offset) for each in whole.occurrences}
            outside = [e for e in part.occurrences if (e.entry, e.position) not in inside]
            if whole.tested.p <= part.tested.p and len(tablets_of(outside)) < LEAST_TABLETS:
                wholes.setdefault(signs, whole.signs)
    return [each._replace(part_of=wholes.get(each.signs)) for each in found]


def _parts(string: String) -> Iterator[tuple[int, String]]:
    for length in range(2, len(string)):
        for offset in range(len(string) - length + 1):
            yield offset, string[offset : offset + length]
