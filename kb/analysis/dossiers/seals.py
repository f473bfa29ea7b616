"""The seals of a corpus, each under the lowest of its numbers."""

from collections.abc import Iterable
from typing import NamedTuple

from loaders.atf.seals import sealings_of
from loaders.records import Tablet


class Seals(NamedTuple):
    sealed: set[str]  # tablets, whether or not their seals are identified
    aliases: dict[str, list[str]]  # by seal, its other numbers
    on_tablet: dict[str, dict[str, bool]]  # by tablet and seal, whether the editor is in doubt


def seals_of(tablets: Iterable[Tablet]) -> Seals:
    found = {tablet.id: sealings_of(tablet) for tablet in tablets}
    numbers_of: dict[str, frozenset[str]] = {}
    for sealing in (each for own in found.values() for each in own.identified):
        joined = frozenset(n for own in sealing.numbers for n in numbers_of.get(own, [own]))
        numbers_of |= dict.fromkeys(joined, joined)
    on_tablet: dict[str, dict[str, bool]] = {}
    for tablet, own in found.items():
        for numbers, uncertain in own.identified:
            doubts, seal = on_tablet.setdefault(tablet, {}), min(numbers_of[numbers[0]])
            doubts[seal] = doubts.get(seal, True) and uncertain
    return Seals(
        {tablet for tablet, own in found.items() if own.is_sealed},
        {min(each): sorted(each)[1:] for _, each in sorted(numbers_of.items())},
        on_tablet,
    )
