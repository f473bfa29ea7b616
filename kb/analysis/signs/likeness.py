"""Which signs are used alike, as two variants of one sign would be?

A sign's *contexts* are its places, its neighbours, and the digits of the amounts after it. Its
profile counts the tablets on which it has each context, and the likeness of two signs is the cosine
of their profiles. Here M700 and M701 both end a line after M801:

>>> from kb.analysis.examples import tablets
>>> lines = ["M801 M700 , 1(N01)", "M801 M701 , 2(N01)", "M802 M702 , 1(N39B)"]
>>> for likeness in likenesses(Contexts(tablets([lines] * 5))):
...     if likeness.sign == "M700":
...         print(likeness.other, likeness.score, likeness.shared)
M701 1.0 ['after M801', 'with the digit N01', 'last in its entry']
M702 0.333 ['last in its entry']
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from kb.analysis.accounts.account import is_sure
from kb.analysis.chance.arrays import Floats
from kb.analysis.signs.places import Place, place_of
from loaders.records import Entry, SignUse, Tablet

LEAST_TABLETS = 5  # on fewer, a sign's contexts are mostly accident
_MOST_ALIKE = 25
_MOST_NAMED = 5
_PLACES: Mapping[Place, str] = {
    "header": "in a header",
    "alone": "alone in its entry",
    "first": "first in its entry",
    "inside": "inside its entry",
    "last": "last in its entry",
}


class Use(NamedTuple):
    """One sign on one tablet, however often it is written there."""

    sign: str
    tablet: str
    places: frozenset[Place]
    entries: list[str]
    contexts: list[str]

    @property
    def neighbours(self) -> set[str]:
        return {context for context in self.contexts if context.startswith(("after ", "before "))}


class Likeness(NamedTuple):
    sign: str
    other: str
    score: float
    contexts: int  # how many they share
    shared: list[str]  # those of them that say most


class Contexts:
    """A row for each use, and a column for each context that it may stand in."""

    def __init__(self, tablets: Sequence[Tablet]) -> None:
        self.uses = [use for tablet in tablets for use in _uses_on(tablet)]
        self.rows_of: dict[str, list[int]] = defaultdict(list)  # by sign
        column_of: dict[str, int] = {}
        rows: list[int] = []
        columns: list[int] = []
        for row, use in enumerate(self.uses):
            self.rows_of[use.sign].append(row)
            rows += [row] * len(use.contexts)
            columns += (column_of.setdefault(context, len(column_of)) for context in use.contexts)
        shape = (len(self.uses), len(column_of))
        self._table = csr_array((np.ones(len(rows)), (rows, columns)), shape)
        self.signs = sorted(
            sign for sign, uses in self.rows_of.items() if len(uses) >= LEAST_TABLETS
        )

    def profiles(self, groups: Sequence[Sequence[int]]) -> "csr_array[np.float64]":
        """For each group of rows, a vector of length 1. The product of two is their likeness.

        The logarithm keeps a sign's commonest context from drowning the others.
        """
        sizes = list(map(len, groups))
        members = np.repeat(np.arange(len(groups)), sizes), np.concatenate(groups).astype(np.intp)
        rows_of_group = csr_array((np.ones(sum(sizes)), members), (len(groups), len(self.uses)))
        profiles = rows_of_group @ self._table
        profiles.data = np.log1p(profiles.data)
        lengths = np.sqrt((profiles * profiles).sum(axis=1))
        profiles.data /= np.repeat(lengths, np.diff(profiles.indptr))
        return profiles

    def scores(self) -> Floats:
        """Between all `signs`, with 0 for a sign and itself."""
        if not self.signs:
            return np.zeros((0, 0))
        profiles = self.profiles([self.rows_of[sign] for sign in self.signs])
        scores = (profiles @ profiles.T).toarray().round(3)
        np.fill_diagonal(scores, 0)
        return scores

    def tablets_by_context(self, rows: Sequence[int]) -> Counter[str]:
        return Counter(context for row in rows for context in self.uses[row].contexts)


def likenesses(contexts: Contexts) -> Iterator[Likeness]:
    """For each sign, those most like it."""
    weights = _weights_of_contexts(contexts)
    for sign, scores in zip(contexts.signs, contexts.scores(), strict=True):
        for index in np.argsort(-scores, kind="stable")[:_MOST_ALIKE]:
            if scores[index]:
                other = contexts.signs[index]
                shared = _shared_contexts(weights[sign], weights[other])
                yield Likeness(sign, other, float(scores[index]), len(shared), shared[:_MOST_NAMED])


def _weights_of_contexts(contexts: Contexts) -> dict[str, dict[str, float]]:
    """By sign and context, its tf-idf: what many signs have says little of two."""
    counts = {sign: contexts.tablets_by_context(contexts.rows_of[sign]) for sign in contexts.signs}
    signs_with = Counter(context for of_sign in counts.values() for context in of_sign)
    rarity = {context: math.log(len(counts) / signs) for context, signs in signs_with.items()}
    return {
        sign: {context: math.log1p(times) * rarity[context] for context, times in of_sign.items()}
        for sign, of_sign in counts.items()
    }


def _shared_contexts(ours: Mapping[str, float], theirs: Mapping[str, float]) -> list[str]:
    """Those that say most come first."""
    shared = ours.keys() & theirs.keys()
    return sorted(shared, key=lambda context: (-min(ours[context], theirs[context]), context))


def _uses_on(tablet: Tablet) -> Iterator[Use]:
    by_name = defaultdict(list)
    for entry in tablet.entries:
        for sign in filter(is_sure, entry.signs):
            by_name[sign.name].append((sign, entry))
    for name, written in by_name.items():
        places = frozenset(place_of(sign, entry) for sign, entry in written)
        entries = list(dict.fromkeys(entry.id for _, entry in written))
        contexts = {context for sign, entry in written for context in _contexts(sign, entry)}
        yield Use(name, tablet.id, places, entries, sorted(contexts))


def _contexts(sign: SignUse, entry: Entry) -> Iterator[str]:
    yield _PLACES[place_of(sign, entry)]
    for other in filter(is_sure, entry.signs):
        # Two signs that are each written double are alike in that, and not apart.
        name = "itself" if other.name == sign.name else other.name
        if other.position == sign.position - 1:
            yield f"after {name}"
        elif other.position == sign.position + 1:
            yield f"before {name}"
    if sign.position == len(entry.tokens) - 1:
        for numeral in entry.numerals:
            for digit in numeral.digits:
                modifier = f"@{digit.modifier}" if digit.modifier else ""
                yield f"with the digit {digit.name}{modifier}"
