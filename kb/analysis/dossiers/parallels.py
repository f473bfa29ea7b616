"""Tablets that are alike in their signs, their order and their arithmetic."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kb.analysis.accounts.account import Account, header_of, remembered
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.dossiers.traits import rules_by_tablet

MOST_PARALLELS = 8
_LEAST_SCORE = 0.2
_MOST_SHARED = 5
# Added to each tablet's squared length, so that two scraps with one common sign are not twins.
_UNKNOWN_REST = 30.0
_CELLS_AT_ONCE = 2**20


class Parallel(NamedTuple):
    tablet: str
    other: str
    score: float
    shared: list[str]  # the rarest first


def parallels(
    accounts: Sequence[Account], arithmetic: Arithmetic, of: Collection[str] | None = None
) -> Iterator[Parallel]:
    """The closest to each tablet, or to each `of` these: the cosine of traits weighed by rarity."""
    of_arithmetic = _arithmetic_traits(arithmetic)
    traits = [{*_traits(each), *of_arithmetic[each.id]} for each in accounts]
    names, vectors = _vectors(traits)
    by_trait, rank = sparse.csr_array(vectors.T), {name: at for at, name in enumerate(names)}
    rows = [row for row, each in enumerate(accounts) if of is None or each.id in of]
    step = max(1, _CELLS_AT_ONCE // len(accounts))
    for chunk in (rows[start : start + step] for start in range(0, len(rows), step)):
        for row, scores in zip(chunk, (vectors[chunk] @ by_trait).toarray().round(3), strict=True):
            scores[row] = 0
            near = np.flatnonzero(scores >= _LEAST_SCORE)
            for other in near[np.argsort(-scores[near], kind="stable")[:MOST_PARALLELS]].tolist():
                shared = sorted(traits[row] & traits[other], key=rank.__getitem__)[:_MOST_SHARED]
                yield Parallel(accounts[row].id, accounts[other].id, float(scores[other]), shared)


@remembered
def _traits(account: Account) -> Iterator[str]:
    if header := header_of(account.tablet):
        yield f"header {header}"
    for entry in account.tablet.entries:
        yield from (f"sign {each.name}" for each in entry.signs)
        for a, b in pairwise(entry.signs):
            if b.position == a.position + 1:
                yield f"signs {a.name} {b.name}"
    for stretch in account.stretches():
        objects = [each.numeral.counts for each in stretch]
        yield from (f"amounts of {each}" for each in objects if each)
        yield from (f"{a} then {b}" for a, b in pairwise(objects) if a and b)
    for amount in account.amounts:
        if amount.numeral.counts and amount.is_exact:
            yield f"line {amount.numeral.counts} {amount.numeral.notation}"


def _arithmetic_traits(arithmetic: Arithmetic) -> dict[str, set[str]]:
    found = rules_by_tablet(arithmetic)
    for each in arithmetic.accepted_sums():
        found[each.total.tablet].add("a total that closes")
    return found


def _vectors(traits: list[set[str]]) -> tuple[list[str], sparse.csr_array]:
    """The traits, rarest first, and a row for each tablet."""
    holders: dict[str, list[int]] = defaultdict(list)
    for row, own in enumerate(traits):
        for name in own:
            holders[name].append(row)
    # What one tablet alone has could only make it unlike all the others.
    names = [name for size, name in sorted((len(v), k) for k, v in holders.items()) if size > 1]
    sizes = np.array([len(holders[name]) for name in names], int)
    rows = np.array([row for name in names for row in holders[name]], int)
    weights = np.repeat(np.log((len(traits) + 1) / sizes), sizes)
    lengths = np.sqrt(np.bincount(rows, weights**2, len(traits)) + _UNKNOWN_REST)
    cells = (weights / lengths[rows], (rows, np.repeat(np.arange(len(names)), sizes)))
    return names, sparse.csr_array(cells, shape=(len(traits), len(names)))
