"""Which seals does a corpus have? An editor may equate several numbers, and we use the lowest.

>>> from kb.analysis.examples import tablets
>>> seals = seals_of(tablets([["# seal 1 = PES0902 = PES0901"], ["# seal 1 = PES0902"]]))
>>> seals.aliases, seals.on_tablet["X000002"]
({'PES0901': ['PES0902']}, {'PES0901': False})
"""

from collections.abc import Iterable
from typing import NamedTuple

from loaders.atf.seals import sealings_of
from loaders.records import Tablet


class Seals(NamedTuple):
    sealed: set[str]  # tablets, whether or not their seals are identified
    aliases: dict[str, list[str]]  # by seal, its other numbers
    on_tablet: dict[str, dict[str, bool]]  # by tablet and seal, whether the editor is in doubt


def seals_of(tablets: Iterable[Tablet]) -> Seals:
    sealings = {tablet.id: sealings_of(tablet) for tablet in tablets}
    all_numbers_of: dict[str, frozenset[str]] = {}
    for of_tablet in sealings.values():
        for numbers, _ in of_tablet.identified:
            joined = frozenset(numbers).union(*(all_numbers_of.get(one, ()) for one in numbers))
            all_numbers_of |= dict.fromkeys(joined, joined)

    on_tablet: dict[str, dict[str, bool]] = {}
    for tablet, of_tablet in sealings.items():
        for numbers, is_uncertain in of_tablet.identified:
            doubts, seal = on_tablet.setdefault(tablet, {}), min(all_numbers_of[numbers[0]])
            doubts[seal] = doubts.get(seal, True) and is_uncertain

    sealed = {tablet for tablet, of_tablet in sealings.items() if of_tablet.is_sealed}
    aliases = {min(numbers): sorted(numbers)[1:] for _, numbers in sorted(all_numbers_of.items())}
    return Seals(sealed, aliases, on_tablet)
