"""Which strings of signs recur more often than their signs' places would give, as names do?

A string on two tablets or more is a *sequence*. One that never recurs outside a longer one is only
a fragment of that:

>>> from kb.analysis.examples import tablets
>>> others = [[f"M{810 + n} M{830 + n} M{850 + n} , 1(N01)"] for n in range(12)]
>>> corpus = tablets([["M801 M802 M803 , 1(N01)"]] * 4 + [["M801 M809 M803 , 1(N01)"]] + others)
>>> written = written_strings(corpus)
>>> recurring = sequences(written, Places(corpus))
>>> for sequence in recurring:
...     print(sequence.id, sequence.tested.is_found, sequence.part_of)
M801 M802 M803 True None
M801 M802 True ('M801', 'M802', 'M803')
M802 M803 True ('M801', 'M802', 'M803')

A string that differs from a sequence by one sign may be another spelling of it:

>>> [substitution.spelling for substitution in substitutions(recurring, written)]
['M801 M809 M803']
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from kb.analysis.accounts.account import is_sure
from kb.analysis.chance.arrays import Floats
from kb.analysis.chance.correction import corrected
from kb.analysis.chance.permutations import permutations
from kb.analysis.chance.tails import LEAST_TABLETS, Tested
from kb.analysis.signs.patterns import LONGEST, String, strings_in
from kb.analysis.signs.places import Places
from kb.analysis.signs.windows import Windows
from loaders.atf.names import base
from loaders.records import Tablet

_Frame = tuple[String, String]  # what stands before the sign that differs, and after it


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


class Substitution(NamedTuple):
    sequence: str
    position: int
    sign: str  # the one that stands there instead
    spelling: str
    tablets: int
    example: str  # an entry


def written_strings(tablets: Sequence[Tablet]) -> Written:
    written = defaultdict(list)
    for tablet in tablets:
        for entry in tablet.entries:
            for string, signs in strings_in(entry.signs):
                are_sure = all(map(is_sure, signs))
                written[string].append(Occurrence(tablet.id, entry.id, signs[0].position, are_sure))
    return written


def tablets_of(occurrences: Sequence[Occurrence]) -> set[str]:
    return {occurrence.tablet for occurrence in occurrences}


def sequences(written: Written, places: Places) -> list[SignSequence]:
    windows = {length: Windows.for_strings(places, length) for length in range(2, LONGEST + 1)}
    tablets = {string: len(tablets_of(occurrences)) for string, occurrences in written.items()}
    strings = [string for string in written if tablets[string] >= LEAST_TABLETS]
    strings.sort(key=lambda string: (len(string), string))

    uncorrected = []
    for length, of_one_length in groupby(strings, len):
        uncorrected += windows[length].test(list(of_one_length))
    recurring = [
        SignSequence(string, written[string], tablets[string], figures)
        for string, figures in zip(strings, uncorrected, strict=True)
    ]
    whole_of = _wholes_of_fragments(recurring)

    tests = [float(len(places.names)) ** len(string) for string in strings]
    are_news = [string not in whole_of for string in strings]
    tested = corrected(uncorrected, tests, _p_in_shuffles(places, windows), are_news)
    finished = (
        sequence._replace(tested=figures, part_of=whole_of.get(sequence.signs))
        for sequence, figures in zip(recurring, tested, strict=True)
    )
    return sorted(finished, key=_rank)


def _p_in_shuffles(places: Places, windows: Mapping[int, Windows]) -> Iterator[Floats]:
    for order in permutations(places.strata):
        for of_one_length in windows.values():
            p = of_one_length.search(places.signs[order])
            if not len(p):
                break  # and then no longer string recurs
            yield p


def _rank(sequence: SignSequence) -> tuple[bool, float, String]:
    """By q alone, rare signs on two or three sister tablets would come before a common name."""
    tested = sequence.tested
    return not tested.is_found, tested.expected - tested.seen, sequence.signs


def _wholes_of_fragments(recurring: list[SignSequence]) -> dict[String, String]:
    """A fragment does not recur outside a longer sequence that is at least as sure."""

    def longest_and_surest(sequence: SignSequence) -> tuple[int, float, String]:
        return -len(sequence.signs), sequence.tested.p, sequence.signs

    by_signs = {sequence.signs: sequence for sequence in recurring}
    whole_of: dict[String, String] = {}
    for whole in sorted(recurring, key=longest_and_surest):
        if whole.signs in whole_of:
            continue
        for offset, signs in _parts(whole.signs):
            part = by_signs[signs]
            inside = {(place.entry, place.position + offset) for place in whole.occurrences}
            outside = [
                place for place in part.occurrences if (place.entry, place.position) not in inside
            ]
            if whole.tested.p <= part.tested.p and len(tablets_of(outside)) < LEAST_TABLETS:
                whole_of.setdefault(signs, whole.signs)
    return whole_of


def _parts(string: String) -> Iterator[tuple[int, String]]:
    for length in range(2, len(string)):
        for offset in range(len(string) - length + 1):
            yield offset, string[offset : offset + length]


def substitutions(recurring: Sequence[SignSequence], written: Written) -> Iterator[Substitution]:
    """One sign is no frame, so in a sequence of two only a variant may take a sign's place."""
    fillers: dict[_Frame, list[str]] = defaultdict(list)
    for string in written:
        for position, sign in enumerate(string):
            fillers[_frame(string, position)].append(sign)
    for sequence in recurring:
        for position, usual in enumerate(sequence.signs):
            before, after = frame = _frame(sequence.signs, position)
            for sign in sorted(fillers[frame]):
                if sign == usual or (len(sequence.signs) == 2 and base(sign) != base(usual)):
                    continue
                spelling = (*before, sign, *after)
                tablets, example = len(tablets_of(written[spelling])), written[spelling][0].entry
                yield Substitution(
                    sequence.id, position, sign, " ".join(spelling), tablets, example
                )


def _frame(string: String, position: int) -> _Frame:
    return string[:position], string[position + 1 :]
