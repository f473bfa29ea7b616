"""What marks tablets that were drawn at random, and whether clusters keep a seal's together."""

from collections.abc import Sequence
from itertools import combinations
from statistics import mean
from typing import Any

import numpy as np

from kb.dossiers.contrast import Contrast
from kb.dossiers.seals import seals_of
from kb.jobs.results import DossierResults
from kb.thresholds import SIGNIFICANT
from loaders.records import Tablet

_SIZES = (9, 27, 200)


def random_selections(
    tablets: Sequence[Tablet], found: DossierResults, draws: int = 100
) -> list[dict[str, Any]]:
    """Selecting by a sign favours long tablets, so some draws do that too."""
    contrast, keys = Contrast(found.described), [each.id for each in tablets]
    signs = np.array([1 + sum(len(entry.signs) for entry in each.entries) for each in tablets])
    random, rows = np.random.default_rng(0), []
    for way, weights in (("evenly", None), ("by their number of signs", signs / signs.sum())):
        for size in (each for each in _SIZES if each < len(keys)):
            chosen = (set(random.choice(keys, size, False, weights)) for _ in range(draws))
            counts = [sum(m.q <= SIGNIFICANT for m in contrast.marks(each)) for each in chosen]
            rows.append(
                {"random_selections": f"{size} tablets, drawn {way}", "made": draws}
                | {"with_a_mark": sum(map(bool, counts)), "marks_mean": round(mean(counts), 2)}
            )
    return rows


def clusters_by_seal(tablets: Sequence[Tablet], found: DossierResults) -> list[dict[str, Any]]:
    seals = seals_of(tablets).on_tablet
    cluster_of = {key: n for n, cluster in enumerate(found.clusters) for key in cluster.tablets}
    together: dict[bool, list[bool]] = {True: [], False: []}
    for a, b in combinations(seals, 2):
        shares_a_seal = not seals[a].keys().isdisjoint(seals[b])
        together[shares_a_seal].append(a in cluster_of and cluster_of[a] == cluster_of.get(b))
    return [
        {"sealed_pairs": name, "pairs": len(together[key]), "in_one_cluster": sum(together[key])}
        for name, key in (("that share a seal", True), ("that do not", False))
    ]
