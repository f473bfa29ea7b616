"""What sets some tablets apart from others of their site and length?

We count the chosen tablets that have each trait, and ask how often as many tablets, drawn at random
from the same strata, would have it. A trait that stands out is a *mark*. Here five tablets of
twenty are chosen, and they alone have M700:

>>> with_m700 = Described(Stratum("Susa", 3), {"sign M700": True, "sign M801": True})
>>> without = Described(Stratum("Susa", 3), {"sign M801": True})
>>> contrast = Contrast({f"X{n}": with_m700 if n < 5 else without for n in range(20)})
>>> [mark] = contrast.of(["X0", "X1", "X2", "X3", "X4"]).search()
>>> mark.item, mark.tested.seen, mark.tested.expected, mark.tested.is_found
('M700', 5, 1.25, True)
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from kb.analysis.chance.arrays import Floats, Ints, numbered
from kb.analysis.chance.correction import corrected
from kb.analysis.chance.permutations import all_permutations
from kb.analysis.chance.tails import LEAST_TABLETS, Draw, Tested, by_drawing, tails_of_drawing
from kb.analysis.dossiers.traits import Traits
from kb.analysis.signs.places import Stratum, stratum_of
from loaders.records import Tablet

_NEARLY_ALL = 0.8

# Only a tablet that has such a line could have such a trait.
LINES = ("header", "subscript")
_ANY_LINE = ""


class Described(NamedTuple):
    stratum: Stratum
    traits: Traits

    @classmethod
    def of(cls, tablet: Tablet, traits: Traits) -> "Described":
        """Its length goes by its signs, since those are what give it room for traits."""
        signs = sum(len(entry.signs) for entry in tablet.entries)
        half_doublings = (signs**2).bit_length()
        return cls(stratum_of(tablet)._replace(length=half_doublings), traits)

    @property
    def sure(self) -> Iterator[str]:
        return filter(self.traits.get, self.traits)


class Mark(NamedTuple):
    """A trait, as the chosen tablets have it. A restored or queried one is no evidence."""

    kind: str
    item: str
    places: list[str]  # the chosen tablets that have it
    elsewhere: int
    tested: Tested  # of those on which it is surely read


class Contrast:
    """Some tablets, to set any part of them against the rest."""

    def __init__(self, tablets: Mapping[str, Described]) -> None:
        self.tablets = dict(sorted(tablets.items()))
        self.tablets_with: dict[str, list[str]] = defaultdict(list)  # by trait
        for tablet_id, tablet in self.tablets.items():
            for trait in tablet.traits:
                self.tablets_with[trait].append(tablet_id)
        self._site_sizes = Counter(tablet.stratum.site for tablet in tablets.values())
        self.population = cache(partial(_Population, self.tablets))

    def of(self, chosen: Collection[str]) -> "Chosen":
        return Chosen(self, frozenset(chosen), across_sites=bool(self.sites_taken(chosen)))

    def sites_taken(self, chosen: Collection[str]) -> list[str]:
        """The sites that the chosen tablets mostly come from, if the others mostly do not."""
        sizes = self._site_sizes
        taken = Counter(self.tablets[tablet_id].stratum.site for tablet_id in chosen)
        sites = sorted(site for site in taken if taken[site] > _NEARLY_ALL * sizes[site])
        chosen_there = sum(taken[site] for site in sites)
        others_there = sum(sizes[site] for site in sites) - chosen_there
        others = sizes.total() - len(chosen)
        return sites if chosen_there * 2 > len(chosen) and others_there * 2 < others else []


class Chosen:
    """Some tablets, against as many that are drawn at random from the same strata."""

    def __init__(self, contrast: Contrast, tablets: frozenset[str], across_sites: bool) -> None:
        self.contrast, self.tablets = contrast, tablets
        lines = (_ANY_LINE, *LINES)
        self._populations = {line: contrast.population(across_sites, line) for line in lines}
        self._drawn = {line: self._populations[line].by_stratum(tablets) for line in lines}
        self._seen = Counter(
            trait for tablet_id in tablets for trait in contrast.tablets[tablet_id].sure
        )

    @property
    def can_be_shuffled(self) -> bool:
        sizes = self._populations[_ANY_LINE].sizes
        return any(drawn < sizes[stratum] for stratum, drawn in self._drawn[_ANY_LINE].items())

    def witnesses(self, trait: str) -> dict[str, bool]:
        """For each that could have it, whether it surely does."""
        could = sorted(self.tablets.intersection(self._populations[_line_of(trait)].strata))
        described = self.contrast.tablets
        return {tablet_id: described[tablet_id].traits.get(trait, False) for tablet_id in could}

    def mark(self, trait: str) -> Mark:
        having = self.contrast.tablets_with.get(trait, [])
        places = [tablet_id for tablet_id in having if tablet_id in self.tablets]
        could = self._drawn[_line_of(trait)].total()
        tested = by_drawing(self._seen[trait], self._draws(trait))._replace(tablets=could)
        kind, _, item = trait.partition(" ")
        return Mark(kind, item, places, len(having) - len(places), tested)

    def p_of_so_few(self, trait: str) -> float:
        lacking = tuple(
            draw._replace(having=draw.size - draw.having) for draw in self._draws(trait)
        )
        return by_drawing(sum(draw.drawn for draw in lacking) - self._seen[trait], lacking).p

    def marks(self) -> list[Mark]:
        """The traits that they have on a tablet more than expected, the surest first."""
        recurring = (trait for trait, seen in self._seen.items() if seen >= LEAST_TABLETS)
        marks = map(self.mark, recurring)
        above_chance = (mark for mark in marks if mark.tested.seen >= mark.tested.expected + 1)
        return sorted(above_chance, key=lambda mark: (mark.tested.p, mark.kind, mark.item))

    def search(self, is_given: Callable[[str], bool] = lambda item: False) -> list[Mark]:
        """The marks with their q. What `is_given` by the very choice of tablets is no finding."""
        marks = [mark for mark in self.marks() if not is_given(mark.item)]
        # One name shows as its signs and its sequences, all on the same tablets.
        surest = {tuple(mark.places): mark for mark in reversed(marks)}
        are_news = [surest[tuple(mark.places)] is mark for mark in marks]
        populations = self._populations.values()
        tests = sum(len(population.traits) for population in populations)
        shuffled = (p for population in populations for p in self._p_in_shuffles(population))
        with_q = corrected([mark.tested for mark in marks], tests, shuffled, are_news)
        return [mark._replace(tested=tested) for mark, tested in zip(marks, with_q, strict=True)]

    def _draws(self, trait: str) -> tuple[Draw, ...]:
        population, drawn = self._populations[_line_of(trait)], self._drawn[_line_of(trait)]
        return tuple(
            Draw(population.sizes[stratum], having, drawn[stratum])
            for stratum, having in sorted(population.having.get(trait, {}).items())
            if stratum in drawn
        )

    def _p_in_shuffles(self, population: "_Population") -> Iterator[Floats]:
        is_chosen = np.array([tablet_id in self.tablets for tablet_id in population.strata], bool)
        if not is_chosen.any():
            return
        shuffles = population.shuffles[:, is_chosen]
        seen = np.array([population.count_traits(drawn) for drawn in shuffles.tolist()])
        for column in np.flatnonzero(seen.max(axis=0) >= LEAST_TABLETS).tolist():
            of_trait = seen[:, column]
            p_by_number_seen = tails_of_drawing(self._draws(population.traits[column]))
            yield p_by_number_seen[of_trait[of_trait >= LEAST_TABLETS]]


class _Population:
    """The tablets that have some kind of line, by stratum, with the traits of that line."""

    def __init__(self, tablets: Mapping[str, Described], across_sites: bool, line: str) -> None:
        self.strata: dict[str, Stratum] = {}  # by tablet
        self.having: dict[str, Counter[Stratum]] = defaultdict(Counter)  # by trait
        self._traits_of_tablets: list[list[str]] = []
        for tablet_id, tablet in tablets.items():
            traits = [trait for trait in tablet.sure if _line_of(trait) == line]
            if line != _ANY_LINE and not traits:
                continue
            stratum = tablet.stratum._replace(site="") if across_sites else tablet.stratum
            self.strata[tablet_id] = stratum
            self._traits_of_tablets.append(traits)
            for trait in traits:
                self.having[trait][stratum] += 1
        self.sizes = Counter(self.strata.values())
        self.traits = [
            trait for trait in self.having if self.having[trait].total() >= LEAST_TABLETS
        ]

    def by_stratum(self, tablets: Collection[str]) -> Counter[Stratum]:
        return Counter(self.strata[tablet_id] for tablet_id in tablets if tablet_id in self.strata)

    def count_traits(self, tablets: list[int]) -> Ints:
        """For each of `traits`, how many of the tablets with these indices have it."""
        columns = np.concatenate([self._columns[tablet] for tablet in tablets])
        return np.bincount(columns, minlength=len(self.traits))

    @cached_property
    def shuffles(self) -> Ints:
        return all_permutations(numbered(self.strata.values()))

    @cached_property
    def _columns(self) -> list[Ints]:
        column_of = {trait: column for column, trait in enumerate(self.traits)}
        return [
            np.array([column_of[trait] for trait in traits if trait in column_of], np.intp)
            for traits in self._traits_of_tablets
        ]


def _line_of(trait: str) -> str:
    return trait.partition(" ")[0] if trait.startswith(LINES) else _ANY_LINE
