"""Which dossiers do the tablets' contents suggest? Seals play no part, and so can check them.

Parallels make a network of tablets. A cluster is a community in it that does not depend on the
random seed. Here two sets of five tablets are alike among themselves, and one weak link joins them:

>>> from itertools import combinations
>>> pairs = [*combinations("ABCDE", 2), *combinations("VWXYZ", 2)]
>>> network = [Parallel(*pair, 0.9, []) for pair in pairs] + [Parallel("A", "Z", 0.2, [])]
>>> ["".join(group) for group in stable_groups(network, seed=0)]
['ABCDE', 'VWXYZ']
"""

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
    links = [(tablet, other, score) for tablet, other, score, _ in parallels]
    memberships = defaultdict(list)
    for groups in louvain.partitions(links, range(seed * _SEEDS, (seed + 1) * _SEEDS)):
        for index, group in enumerate(groups):
            for tablet in group:
                memberships[tablet].append(index)
    together = defaultdict(list)
    for tablet, membership in memberships.items():
        together[tuple(membership)].append(tablet)
    return louvain.by_size(
        tablets for tablets in together.values() if len(tablets) >= _LEAST_TABLETS
    )


def clusters(parallels: Sequence[Parallel], contrast: Contrast, seed: int) -> list[Cluster]:
    return [Cluster(group, _name(group, contrast)) for group in stable_groups(parallels, seed)]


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
