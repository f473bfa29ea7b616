"""Which signs are used alike, by the contexts that they stand in."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from kb.analysis.accounts.account import is_sure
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
        return {each for each in self.contexts if each.startswith(("after ", "before "))}


class Likeness(NamedTuple):
    sign: str
    other: str
    score: float
    contexts: int  # how many they share
    shared: list[str]  # those of them that say most


class Contexts:
    """A row for each use, and a column for each context that it may stand in."""

    def __init__(self, tablets: Sequence[Tablet]) -> None:
        columns: dict[str, int] = {}
        self.uses: list[Use] = []
        self.rows_of: dict[str, list[int]] = defaultdict(list)  # by sign
        rows: list[int] = []
        filled: list[int] = []
        for tablet in tablets:
            for use in _uses_on(tablet):
                rows += [len(self.uses)] * len(use.contexts)
                filled += (columns.setdefault(each, len(columns)) for each in use.contexts)
                self.rows_of[use.sign].append(len(self.uses))
                self.uses.append(use)
        shape = (len(self.uses), len(columns))
        self._table = csr_array((np.ones(len(rows)), (rows, filled)), shape)
        self.signs = sorted(s for s, own in self.rows_of.items() if len(own) >= LEAST_TABLETS)

    def profiles(self, groups: Sequence[Sequence[int]]) -> "csr_array[np.float64]":
        """For each group of rows, a vector of length 1. The product of two is their likeness.

        The logarithm keeps a sign's commonest context from drowning the others.
        """
        sizes = list(map(len, groups))
        members = np.repeat(np.arange(len(groups)), sizes), np.concatenate(groups).astype(np.intp)
        chosen = csr_array((np.ones(sum(sizes)), members), (len(groups), len(self.uses)))
        found = chosen @ self._table
        found.data = np.log1p(found.data)
        lengths = np.sqrt((found * found).sum(axis=1))
        found.data /= np.repeat(lengths, np.diff(found.indptr))
        return found

    def scores(self) -> NDArray[np.float64]:
        """Between all `signs`, with 0 for a sign and itself."""
        if not self.signs:
            return np.zeros((0, 0))
        profiles = self.profiles([self.rows_of[each] for each in self.signs])
        found = (profiles @ profiles.T).toarray().round(3)
        np.fill_diagonal(found, 0)
        return found

    def tablets_by_context(self, rows: Sequence[int]) -> Counter[str]:
        return Counter(context for row in rows for context in self.uses[row].contexts)


def likenesses(contexts: Contexts) -> Iterator[Likeness]:
    """For each sign, those most like it."""
    counts = {sign: contexts.tablets_by_context(contexts.rows_of[sign]) for sign in contexts.signs}
    having = Counter(context for each in counts.values() for context in each)
    # What many signs have says little of two, so the rarer contexts are named first.
    weights = {
        sign: {c: math.log1p(n) * math.log(len(counts) / having[c]) for c, n in own.items()}
        for sign, own in counts.items()
    }
    for sign, scores in zip(contexts.signs, contexts.scores(), strict=True):
        own = weights[sign]
        for index in np.argsort(-scores, kind="stable")[:_MOST_ALIKE]:
            theirs = weights[other := contexts.signs[index]]
            shared = sorted((-min(own[c], theirs[c]), c) for c in own.keys() & theirs.keys())
            if scores[index]:
                named = [context for _, context in shared[:_MOST_NAMED]]
                yield Likeness(sign, other, float(scores[index]), len(shared), named)


def _uses_on(tablet: Tablet) -> Iterator[Use]:
    written = defaultdict(list)
    for entry in tablet.entries:
        for sign in filter(is_sure, entry.signs):
            written[sign.name].append((sign, entry))
    for name, found in written.items():
        places = frozenset(place_of(*each) for each in found)
        entries = list(dict.fromkeys(entry.id for _, entry in found))
        contexts = {context for each in found for context in _contexts(*each)}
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
        for digit in (digit for numeral in entry.numerals for digit in numeral.digits):
            modifier = f"@{digit.modifier}" if digit.modifier else ""
            yield f"with the digit {digit.name}{modifier}"
