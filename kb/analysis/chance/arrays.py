"""Counting and matching in arrays of whole numbers, which stand for signs, tablets or strata.

>>> signs = numbered(["M702", "M700", "M702"])
>>> signs.tolist()
[1, 0, 1]
>>> [array.tolist() for array in tallied(signs)]
[[0, 1], [1, 2]]
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.intp]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def numbered(keys: Iterable[Any]) -> Ints:
    """Each key's rank among the distinct ones, so that their order changes no number."""
    listed = list(keys)
    ranks = {key: rank for rank, key in enumerate(sorted(set(listed)))}
    return np.array([ranks[key] for key in listed], np.intp)


def tallied(keys: Ints) -> tuple[Ints, Ints]:
    """The distinct keys in order, and how often each comes. `np.unique` is slower at this."""
    ordered = np.sort(keys, axis=None)
    firsts = np.flatnonzero(opens_a_run(ordered))
    return ordered[firsts], np.diff(firsts, append=len(ordered))


def opens_a_run(keys: Ints) -> Flags:
    """For each key, whether it differs from the one before it."""
    differs = np.ones(len(keys), bool)
    np.not_equal(keys[1:], keys[:-1], out=differs[1:])
    return differs


def matches(wanted: Ints, ordered: Ints) -> tuple[Ints, Ints]:
    """How often each wanted key is among the ordered ones, and all those indices in one array.

    >>> times, indices = matches(np.array([7, 5]), np.array([5, 5, 6, 7]))
    >>> times.tolist(), indices.tolist()
    ([1, 2], [3, 0, 1])
    """
    starts = ordered.searchsorted(wanted, "left")
    ends = ordered.searchsorted(wanted, "right")
    times = ends - starts
    indices = np.repeat(ends - times.cumsum(), times)
    indices += np.arange(len(indices))
    return times, indices


def distinct(*columns: Ints) -> tuple[Ints, Ints]:
    """The distinct rows of some columns, again as columns, and each row's index among them."""
    shape = [int(column.max()) + 1 for column in columns]
    codes, index = np.unique(np.ravel_multi_index(columns, shape), return_inverse=True)
    return np.array(np.unravel_index(codes, shape)), index


def sorted_with_order(keys: Ints) -> tuple[Ints, Ints]:
    """The keys in order, and where each was. One plain sort is far quicker than a stable one."""
    bits = len(keys).bit_length()
    with_index = np.sort(keys << bits | np.arange(len(keys)))
    return with_index >> bits, with_index & (2**bits - 1)
