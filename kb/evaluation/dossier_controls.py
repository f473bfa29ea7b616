"""What marks tablets that were drawn at random, and whether clusters keep a seal's together."""

from collections.abc import Collection, Sequence
from itertools import combinations, product
from typing import Any

import numpy as np

from kb.analysis.dossiers.contrast import Contrast, Described
from kb.analysis.dossiers.seals import seals_of
from kb.analysis.results import DossierResults
from kb.evaluation.claim_controls import Control
from loaders.records import Tablet

_SIZES = (9, 27, 200)
_PLANTED_IN, _PLANTED_ELSEWHERE = 12, 40  # tablets
_PLANTED_ON = (6, 4)  # of the dossier's


def mark_control(tablets: Sequence[Tablet], dossiers: DossierResults, draws: int = 100) -> Control:
    """A random selection passes if it has any mark. Some favour long tablets, as a sign would."""
    contrast, keys = Contrast(dossiers.described), [tablet.id for tablet in tablets]
    signs = np.array([1 + sum(len(entry.signs) for entry in tablet.entries) for tablet in tablets])
    random = np.random.default_rng(0)

    def marks(among: Contrast, chosen: Collection[str]) -> list[str]:
        return [mark.item for mark in among.of(chosen).search() if mark.tested.is_found]

    def planted(inside: int) -> str:
        drawn = random.permutation(keys).tolist()
        having = {*drawn[:inside], *drawn[_PLANTED_IN:][:_PLANTED_ELSEWHERE]}
        described = {
            key: Described(stratum, traits | ({"sign planted": True} if key in having else {}))
            for key, (stratum, traits) in dossiers.described.items()
        }
        return _verdict("planted" in marks(Contrast(described), drawn[:_PLANTED_IN]))

    sizes = [size for size in _SIZES if size < len(keys)]
    at_random = []
    for weights, size, _ in product((None, signs / signs.sum()), sizes, range(draws)):
        chosen = set(random.choice(keys, size, replace=False, p=weights))
        at_random.append(_verdict(bool(marks(contrast, chosen))))
    plantings = ([planted(inside) for _ in range(draws // 5)] for inside in _PLANTED_ON)
    return Control.of("A marks a dossier", at_random, *plantings)


def _verdict(is_found: bool) -> str:
    return "supported" if is_found else "undecided"


def clusters_by_seal(tablets: Sequence[Tablet], dossiers: DossierResults) -> list[dict[str, Any]]:
    seals = seals_of(tablets).on_tablet
    cluster_of = {
        key: number for number, cluster in enumerate(dossiers.clusters) for key in cluster.tablets
    }
    together: dict[bool, list[bool]] = {True: [], False: []}
    for one, other in combinations(seals, 2):
        shares_a_seal = not seals[one].keys().isdisjoint(seals[other])
        together[shares_a_seal].append(
            one in cluster_of and cluster_of[one] == cluster_of.get(other)
        )
    return [
        {"sealed_pairs": name, "pairs": len(together[key]), "in_one_cluster": sum(together[key])}
        for name, key in (("that share a seal", True), ("that do not", False))
    ]
