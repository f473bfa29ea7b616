"""Which tablets are most like this one, in their signs, their order and their arithmetic?

A tablet is a vector of its traits, each weighed by its rarity. Two are as alike as their cosine:

>>> from kb.analysis.examples import accounts
>>> twin = ["M801 M700 , 1(N01)", "M802 M701 , 2(N01)"]
>>> corpus = accounts([twin, twin, *([f"M{710 + n} , 1(N01)"] for n in range(20))])
>>> [parallel] = parallels(corpus, Arithmetic(), of={"X000001"})
>>> parallel.other, parallel.score, parallel.shared[:2]
('X000002', 0.686, ['M700 then M701', 'amounts of M700'])
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from kb.analysis.accounts.account import Account, header_of, remembered
from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.chance.arrays import Floats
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
    """The closest to each tablet, or to each `of` these."""
    of_arithmetic = _arithmetic_traits(arithmetic)
    traits = [{*_traits(account), *of_arithmetic[account.id]} for account in accounts]
    names, vectors = _vectors(traits)
    rank = {name: index for index, name in enumerate(names)}
    rows = [row for row, account in enumerate(accounts) if of is None or account.id in of]
    for row, scores in _cosines(vectors, rows):
        scores[row] = 0
        near = np.flatnonzero(scores >= _LEAST_SCORE)
        for other in near[np.argsort(-scores[near], kind="stable")[:MOST_PARALLELS]].tolist():
            shared = sorted(traits[row] & traits[other], key=rank.__getitem__)[:_MOST_SHARED]
            yield Parallel(accounts[row].id, accounts[other].id, float(scores[other]), shared)


def _cosines(vectors: sparse.csr_array, rows: list[int]) -> Iterator[tuple[int, Floats]]:
    """Of each of these rows with all. They come in batches, which bounds the memory."""
    by_trait = sparse.csr_array(vectors.T)
    batch_size = max(1, _CELLS_AT_ONCE // vectors.shape[0])
    for start in range(0, len(rows), batch_size):
        batch = rows[start : start + batch_size]
        yield from zip(batch, (vectors[batch] @ by_trait).toarray().round(3), strict=True)


@remembered
def _traits(account: Account) -> Iterator[str]:
    if header := header_of(account.tablet):
        yield f"header {header}"
    for entry in account.tablet.entries:
        yield from (f"sign {sign.name}" for sign in entry.signs)
        for first, second in pairwise(entry.signs):
            if second.position == first.position + 1:
                yield f"signs {first.name} {second.name}"
    for stretch in account.stretches():
        objects = [amount.numeral.counts for amount in stretch]
        yield from (f"amounts of {sign}" for sign in objects if sign)
        yield from (
            f"{above} then {below}" for above, below in pairwise(objects) if above and below
        )
    for amount in account.amounts:
        if amount.numeral.counts and amount.is_exact:
            yield f"line {amount.numeral.counts} {amount.numeral.notation}"


def _arithmetic_traits(arithmetic: Arithmetic) -> dict[str, set[str]]:
    traits = rules_by_tablet(arithmetic)
    for closed in arithmetic.accepted_sums():
        traits[closed.total.tablet].add("a total that closes")
    return traits


def _vectors(traits: list[set[str]]) -> tuple[list[str], sparse.csr_array]:
    """The traits, rarest first, and a row for each tablet."""
    rows_with: dict[str, list[int]] = defaultdict(list)
    for row, of_tablet in enumerate(traits):
        for name in of_tablet:
            rows_with[name].append(row)
    # What one tablet alone has could only make it unlike all the others.
    names = [name for name in rows_with if len(rows_with[name]) > 1]
    names.sort(key=lambda name: (len(rows_with[name]), name))
    sizes = np.array([len(rows_with[name]) for name in names], int)
    rows = np.array([row for name in names for row in rows_with[name]], int)
    weights = np.repeat(np.log((len(traits) + 1) / sizes), sizes)
    lengths = np.sqrt(np.bincount(rows, weights**2, len(traits)) + _UNKNOWN_REST)
    cells = (weights / lengths[rows], (rows, np.repeat(np.arange(len(names)), sizes)))
    return names, sparse.csr_array(cells, shape=(len(traits), len(names)))
