"""Both searches for signs that keep company."""

from collections.abc import Sequence
from typing import NamedTuple

from kb.analysis.signs.cooccurrence import CoOccurrence, co_occurrences
from kb.analysis.signs.places import Places
from kb.analysis.signs.sequences import SignSequence, Written, sequences, written_strings
from loaders.records import Tablet


class SignSearch(NamedTuple):
    pairs: list[CoOccurrence]
    sequences: list[SignSequence]


def search_signs(tablets: Sequence[Tablet], written: Written | None = None) -> SignSearch:
    places = Places(tablets)
    recurring = sequences(written or written_strings(places.tablets), places)
    return SignSearch(co_occurrences(places, recurring), recurring)
