"""What sets some tablets apart from others of their site and length."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import bdtrc

from kb.dossiers.traits import Traits
from kb.significance import false_discovery_rates
from kb.signs.places import Stratum, stratum_of
from loaders.records import Tablet

_LEAST_TABLETS = 2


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
    q: float


class Contrast:
    """Some tablets, to set any part of them against the rest."""

    def __init__(self, tablets: Mapping[str, Described]) -> None:
        self._tablets = tablets
        self._holders: dict[str, list[str]] = defaultdict(list)
        for key, tablet in tablets.items():
            for trait in tablet.traits:
                self._holders[trait].append(key)
        self._tests = sum(len(each) >= _LEAST_TABLETS for each in self._holders.values())

    def marks(self, chosen: Collection[str]) -> list[Mark]:
        """The surest first. A restored or queried trait is listed, and is no evidence."""
        shares = self._shares(chosen)
        counts = Counter(
            t for key in chosen for t, sure in self._tablets[key].traits.items() if sure
        )
        traits = sorted(trait for trait, count in counts.items() if count >= _LEAST_TABLETS)
        if not traits:
            return []
        holders = [[k for k in self._holders[t] if self._tablets[k].traits[t]] for t in traits]
        expected = np.array([sum(map(shares.__getitem__, each)) for each in holders])
        found = np.array([counts[each] for each in traits])
        # Drawn without replacement, the tail is at most that of a binomial with the same mean.
        trials = np.minimum(list(map(len, holders)), len(chosen))
        tails = bdtrc(found - 1, trials, np.minimum(expected / trials, 1))
        p_values = np.where(found >= expected + 1, tails, 1.0)
        rates = false_discovery_rates(p_values, self._tests)
        marks = []
        for trait, mean, p, q in zip(traits, expected.tolist(), p_values, rates, strict=True):
            kind, _, item = trait.partition(" ")
            places = [key for key in self._holders[trait] if key in chosen]
            elsewhere = len(self._holders[trait]) - len(places)
            marks.append(Mark(kind, item, places, counts[trait], elsewhere, mean, float(p), q))
        return sorted((m for m in marks if m.p < 1), key=lambda m: (m.p, m.kind, m.item))

    def sites_taken(self, chosen: Collection[str]) -> list[str]:
        """Those of which most is chosen, so that too little is left to compare it with."""
        sizes = Counter(each.stratum.site for each in self._tablets.values())
        taken = Counter(self._tablets[key].stratum.site for key in chosen)
        return sorted(site for site, n in taken.items() if n * 2 > sizes[site] and len(sizes) > 1)

    def _shares(self, chosen: Collection[str]) -> dict[str, float]:
        """Each tablet's chance of being chosen, if as many were drawn from its stratum."""
        strata = {key: each.stratum for key, each in self._tablets.items()}
        if self.sites_taken(chosen):
            strata = {key: each._replace(site="") for key, each in strata.items()}
        sizes, taken = Counter(strata.values()), Counter(strata[key] for key in chosen)
        return {key: taken[each] / sizes[each] for key, each in strata.items()}
