"""What sets some tablets apart from others of their site and length."""

import math
import sys
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from functools import cache, lru_cache, partial, reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kb.dossiers.traits import Traits
from kb.significance import false_discovery_rates
from kb.signs.places import Stratum, stratum_of
from loaders.records import Tablet

_LEAST_TABLETS = 2
_NEARLY_ALL = 0.8

_ByTrait = dict[str, Counter[Stratum]]


class Described(NamedTuple):
    stratum: Stratum
    traits: Traits

    @classmethod
    def of(cls, tablet: Tablet, traits: Traits) -> "Described":
        """Its length goes by its signs, since those are what give it room for traits."""
        signs = sum(len(entry.signs) for entry in tablet.entries)
        return cls(stratum_of(tablet)._replace(length=signs.bit_length()), traits)


class Mark(NamedTuple):
    """A trait that the chosen tablets have more often than the others."""

    kind: str
    item: str
    places: list[str]  # the chosen tablets that have it
    sure_tablets: int  # of those
    elsewhere: int
    expected: float
    p: float
    q: float = 1.0


class Contrast:
    """Some tablets, to set any part of them against the rest."""

    def __init__(self, tablets: Mapping[str, Described]) -> None:
        self._tablets = tablets
        self._holders: dict[str, list[str]] = defaultdict(list)
        for key, tablet in tablets.items():
            for trait in tablet.traits:
                self._holders[trait].append(key)
        self._tests = sum(len(each) >= _LEAST_TABLETS for each in self._holders.values())
        self._stratified = cache(partial(_stratified, tablets))

    def marks(self, chosen: Collection[str]) -> list[Mark]:
        """The surest first. A restored or queried trait is listed, and is no evidence."""
        across_sites = bool(self.sites_taken(chosen))
        strata, sure_in = self._stratified(across_sites)
        sizes, taken = Counter(strata.values()), Counter(strata[key] for key in chosen)
        counts = Counter(
            t for key in chosen for t, sure in self._tablets[key].traits.items() if sure
        )
        marks = []
        for trait in sorted(each for each in counts if counts[each] >= _LEAST_TABLETS):
            holders, sure = self._holders[trait], sure_in[trait]
            draws = [(sizes[each], count, taken[each]) for each, count in sure.items()]
            expected = sum(count * drawn / size for size, count, drawn in draws)
            if counts[trait] >= expected + 1:
                kind, _, item = trait.partition(" ")
                places = [key for key in holders if key in chosen]
                figures = counts[trait], len(holders) - len(places), expected
                marks.append(Mark(kind, item, places, *figures, _at_least(counts[trait], draws)))
        marks.sort(key=lambda each: each.p)
        rates = false_discovery_rates([each.p for each in marks], self._tests)
        return [each._replace(q=q) for each, q in zip(marks, rates, strict=True)]

    def sites_taken(self, chosen: Collection[str]) -> list[str]:
        """The sites that the chosen tablets mostly come from, if the others mostly do not."""
        sizes = Counter(each.stratum.site for each in self._tablets.values())
        taken = Counter(self._tablets[key].stratum.site for key in chosen)
        sites = sorted(site for site in taken if taken[site] > _NEARLY_ALL * sizes[site])
        own, left = (sum(each[site] for site in sites) for each in (taken, sizes - taken))
        return sites if own * 2 > len(chosen) and left * 2 < sizes.total() - len(chosen) else []


def _stratified(
    tablets: Mapping[str, Described], across_sites: bool
) -> tuple[dict[str, Stratum], _ByTrait]:
    """Each tablet's stratum, and how many tablets of each surely have each trait."""
    strata: dict[str, Stratum] = {}
    sure_in: _ByTrait = defaultdict(Counter)
    for key, (stratum, traits) in tablets.items():
        strata[key] = stratum._replace(site="") if across_sites else stratum
        for trait in filter(traits.get, traits):
            sure_in[trait][strata[key]] += 1
    return strata, sure_in


def _at_least(found: int, draws: list[tuple[int, int, int]]) -> float:
    """The chance of so many holders or more, with so many tablets drawn from each stratum."""
    chances = reduce(np.convolve, (_holders_drawn(*each) for each in draws))
    return max(float(chances[found:].sum()), sys.float_info.min)


@lru_cache(maxsize=2**14)
def _holders_drawn(size: int, holders: int, drawn: int) -> NDArray[np.float64]:
    """The hypergeometric distribution, without the second that SciPy's takes to import."""
    chances = np.zeros(min(holders, drawn) + 1)
    for count in range(max(0, drawn + holders - size), len(chances)):
        ways = _log_choose(holders, count) + _log_choose(size - holders, drawn - count)
        chances[count] = math.exp(ways - _log_choose(size, drawn))
    return chances


def _log_choose(whole: int, part: int) -> float:
    return math.lgamma(whole + 1) - math.lgamma(part + 1) - math.lgamma(whole - part + 1)
