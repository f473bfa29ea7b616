"""What sets some tablets apart from others of their site and length."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from kb.analysis.chance.correction import corrected
from kb.analysis.chance.exchange import Floats, Ints, all_deals, numbered
from kb.analysis.chance.tails import LEAST_TABLETS, Draw, Tested, by_drawing, tails_of_drawing
from kb.analysis.dossiers.traits import Traits
from kb.analysis.signs.places import Stratum, stratum_of
from loaders.records import Tablet

_NEARLY_ALL = 0.8

# Only a tablet that has such a line could have such a trait.
LINES = ("header", "subscript")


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
        self.holders: dict[str, list[str]] = defaultdict(list)
        for key, tablet in self.tablets.items():
            for trait in tablet.traits:
                self.holders[trait].append(key)
        self._sites = Counter(each.stratum.site for each in tablets.values())
        self.piles = cache(partial(_Piles, self.tablets))

    def of(self, chosen: Collection[str]) -> "Chosen":
        return Chosen(self, frozenset(chosen), across_sites=bool(self.sites_taken(chosen)))

    def sites_taken(self, chosen: Collection[str]) -> list[str]:
        """The sites that the chosen tablets mostly come from, if the others mostly do not."""
        sizes = self._sites
        taken = Counter(self.tablets[key].stratum.site for key in chosen)
        sites = sorted(site for site in taken if taken[site] > _NEARLY_ALL * sizes[site])
        own, left = (sum(each[site] for site in sites) for each in (taken, sizes - taken))
        return sites if own * 2 > len(chosen) and left * 2 < sizes.total() - len(chosen) else []


class Chosen:
    """Some tablets, against as many that are drawn at random from the same strata."""

    def __init__(self, contrast: Contrast, tablets: frozenset[str], across_sites: bool) -> None:
        self.contrast, self.tablets = contrast, tablets
        self._piles = {line: contrast.piles(across_sites, line) for line in ("", *LINES)}
        self._taken = {
            line: Counter(piles.strata[key] for key in tablets if key in piles.strata)
            for line, piles in self._piles.items()
        }
        self._seen = Counter(trait for key in tablets for trait in contrast.tablets[key].sure)

    @property
    def can_be_shuffled(self) -> bool:
        return any(count < self._piles[""].sizes[each] for each, count in self._taken[""].items())

    def witnesses(self, trait: str) -> dict[str, bool]:
        """For each that could have it, whether it surely does."""
        could = sorted(self.tablets.intersection(self._piles[_line_of(trait)].strata))
        return {key: self.contrast.tablets[key].traits.get(trait, False) for key in could}

    def mark(self, trait: str) -> Mark:
        holders, could = self.contrast.holders.get(trait, []), self._taken[_line_of(trait)].total()
        places = [key for key in holders if key in self.tablets]
        tested = by_drawing(self._seen[trait], self._draws(trait))._replace(tablets=could)
        kind, _, item = trait.partition(" ")
        return Mark(kind, item, places, len(holders) - len(places), tested)

    def p_of_so_few(self, trait: str) -> float:
        lacking = tuple(e._replace(having=e.size - e.having) for e in self._draws(trait))
        return by_drawing(sum(each.drawn for each in lacking) - self._seen[trait], lacking).p

    def marks(self) -> list[Mark]:
        """The traits that they have on a tablet more than expected, the surest first."""
        found = (self.mark(trait) for trait, seen in self._seen.items() if seen >= LEAST_TABLETS)
        marks = (each for each in found if each.tested.seen >= each.tested.expected + 1)
        return sorted(marks, key=lambda each: (each.tested.p, each.kind, each.item))

    def search(self, is_given: Callable[[str], bool] = lambda item: False) -> list[Mark]:
        """The marks with their q. What `is_given` by the very choice of tablets is no finding."""
        marks = [each for each in self.marks() if not is_given(each.item)]
        # One name shows as its signs and its sequences, all on the same tablets.
        surest = {tuple(each.places): each for each in reversed(marks)}
        are_news = [surest[tuple(each.places)] is each for each in marks]
        tests = sum(len(each.traits) for each in self._piles.values())
        shuffled = (p for piles in self._piles.values() for p in self._shuffled(piles))
        tested = corrected([each.tested for each in marks], tests, shuffled, are_news)
        return [a._replace(tested=b) for a, b in zip(marks, tested, strict=True)]

    def _draws(self, trait: str) -> tuple[Draw, ...]:
        piles, taken = self._piles[_line_of(trait)], self._taken[_line_of(trait)]
        having = sorted(piles.having.get(trait, {}).items())
        return tuple(Draw(piles.sizes[s], count, taken[s]) for s, count in having if s in taken)

    def _shuffled(self, piles: "_Piles") -> Iterator[Floats]:
        is_chosen = np.array([key in self.tablets for key in piles.strata], bool)
        if not is_chosen.any():
            return
        deals = all_deals(numbered(piles.strata.values()))[:, is_chosen].tolist()
        drawn = (np.concatenate([piles.numbers[each] for each in deal]) for deal in deals)
        counts = np.array([np.bincount(each, minlength=len(piles.traits)) for each in drawn])
        for at in np.flatnonzero(counts.max(axis=0) >= LEAST_TABLETS).tolist():
            seen = counts[:, at]
            yield tails_of_drawing(self._draws(piles.traits[at]))[seen[seen >= LEAST_TABLETS]]


class _Piles:
    """The tablets that have some kind of line, by stratum, with the traits of that line."""

    def __init__(self, tablets: Mapping[str, Described], across_sites: bool, line: str) -> None:
        self.strata: dict[str, Stratum] = {}
        self.having: dict[str, Counter[Stratum]] = defaultdict(Counter)
        self._own: list[list[str]] = []
        for key, tablet in tablets.items():
            if (own := [each for each in tablet.sure if _line_of(each) == line]) or not line:
                self.strata[key] = (
                    tablet.stratum._replace(site="") if across_sites else tablet.stratum
                )
                self._own.append(own)
                for trait in own:
                    self.having[trait][self.strata[key]] += 1
        self.sizes = Counter(self.strata.values())
        self.traits = [trait for trait, own in self.having.items() if own.total() >= LEAST_TABLETS]

    @cached_property
    def numbers(self) -> list[Ints]:
        """For each tablet, the index of each of its `traits`."""
        number = {trait: index for index, trait in enumerate(self.traits)}
        return [np.array([number[t] for t in own if t in number], np.intp) for own in self._own]


def _line_of(trait: str) -> str:
    return trait.partition(" ")[0] if trait.startswith(LINES) else ""
