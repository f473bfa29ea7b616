"""Dossiers proposed from the tablets' contents. Seals play no part, and so can check them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from kb.analysis.dossiers.contrast import Contrast
from kb.analysis.dossiers.parallels import Parallel
from kb.common import louvain

_SEEDS = 8
_LEAST_TABLETS = 5
_NAMED_BY = 3


class Cluster(NamedTuple):
    tablets: list[str]
    name: str


def stable_groups(parallels: Sequence[Parallel], seed: int) -> list[list[str]]:
    """The tablets that Louvain's method puts together with every seed, the largest group first."""
    links = [(a, b, score) for a, b, score, _ in parallels]
    memberships = defaultdict(list)
    for groups in louvain.partitions(links, range(seed * _SEEDS, (seed + 1) * _SEEDS)):
        for index, group in enumerate(groups):
            for tablet in group:
                memberships[tablet].append(index)
    together = defaultdict(list)
    for tablet, membership in memberships.items():
        together[tuple(membership)].append(tablet)
    return louvain.by_size(each for each in together.values() if len(each) >= _LEAST_TABLETS)


def clusters(parallels: Sequence[Parallel], contrast: Contrast, seed: int) -> list[Cluster]:
    return [Cluster(each, _name(each, contrast)) for each in stable_groups(parallels, seed)]


def _name(tablets: Collection[str], contrast: Contrast) -> str:
    """Its clearest marks, each with a sign that the ones before it lack."""
    named: list[str] = []
    said: set[str] = set()
    for mark in contrast.of(tablets).marks():
        words = set(mark.item.replace(":", " ").split())
        if mark.kind != "seal" and said.isdisjoint(words) and len(named) < _NAMED_BY:
            is_plain = mark.kind in ("sign", "sequence", "amount")
            named.append(mark.item if is_plain else f"{mark.kind} {mark.item}")
            said |= words
    return ", ".join(named) or "no clear mark"
