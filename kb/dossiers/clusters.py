"""Dossiers proposed from the tablets' contents. Seals play no part, and so can check them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kb.dossiers.contrast import Contrast
from kb.dossiers.parallels import Parallel

_SEEDS = 8
_LEAST_TABLETS = 5
_NAMED_BY = 3


class Cluster(NamedTuple):
    tablets: list[str]
    name: str


def stable_groups(parallels: Sequence[Parallel], seed: int) -> list[list[str]]:
    """The tablets that Louvain's method puts together with every seed, the largest group first."""
    import networkx as nx  # slow to import, and only a whole build needs it

    tablets = sorted({each for parallel in parallels for each in parallel[:2]})
    # Numbered nodes: the order of a set of strings, and so the result, varies between runs.
    number = {tablet: index for index, tablet in enumerate(tablets)}
    network: nx.Graph[int] = nx.Graph()
    network.add_weighted_edges_from((number[a], number[b], score) for a, b, score, _ in parallels)
    memberships: list[list[int]] = [[] for _ in tablets]
    for run in range(_SEEDS if tablets else 0):
        groups = nx.community.louvain_communities(network, seed=seed * _SEEDS + run)
        for index, group in enumerate(groups):
            for node in group:
                memberships[node].append(index)
    together = defaultdict(list)
    for tablet, membership in zip(tablets, memberships, strict=True):
        together[tuple(membership)].append(tablet)
    large = (each for each in together.values() if len(each) >= _LEAST_TABLETS)
    return sorted(large, key=lambda each: (-len(each), each))


def clusters(parallels: Sequence[Parallel], contrast: Contrast, seed: int) -> list[Cluster]:
    return [Cluster(each, _name(each, contrast)) for each in stable_groups(parallels, seed)]


def _name(tablets: Iterable[str], contrast: Contrast) -> str:
    """Its clearest marks, each with a sign that the ones before it lack."""
    named: list[str] = []
    said: set[str] = set()
    for mark in contrast.marks(set(tablets)):
        words = set(mark.item.replace(":", " ").split())
        if mark.kind != "seal" and said.isdisjoint(words) and len(named) < _NAMED_BY:
            is_plain = mark.kind in ("sign", "sequence", "amount")
            named.append(mark.item if is_plain else f"{mark.kind} {mark.item}")
            said |= words
    return ", ".join(named) or "no clear mark"
