"""What the jobs would find if the store held only some of its tablets, as rows for a question."""

from collections.abc import Callable, Container, Iterator
from typing import get_args

from kb.analysis.accounts.account import account_of
from kb.analysis.searches import Searches
from kb.analysis.signs.cooccurrence import communities
from kb.analysis.signs.likeness import Contexts, likenesses
from kb.analysis.signs.merging import signs_of
from kb.analysis.signs.places import SignRole, tablets_by_role
from kb.analysis.signs.sequences import substitutions, written_strings
from kb.common.errors import KbError
from kb.graph.tables import Row
from kb.jobs.rows.arithmetic import rate_row, ratio_row
from kb.jobs.rows.signs import likeness_row, pair_row, sequence_row
from kb.queries.reader import Reader

# For each that is set against chance, whether that is by shuffling signs.
_IS_OF_SIGNS = {"pairs": True, "sequences": True, "ratios": False, "rates": False}


def found_among(reader: Reader, what: str, tablets: Container[str]) -> list[Row]:
    corpus = reader.corpus
    # How often a sign is written follows the corrections, as on its node. No search does.
    text = corpus.annotated.tablets if what == "signs" else corpus.annotated.evidence
    own = Searches([account_of(each) for key, each in text.items() if key in tablets])
    if what in _IS_OF_SIGNS and (cause := own.why_no_shuffle(_IS_OF_SIGNS[what])):
        raise KbError(f"{cause} Select more tablets.")
    if what == "communities":
        return list(_communities(own, corpus.settings.seed))
    return list(_FINDERS[what](own))


def _pairs(own: Searches) -> Iterator[Row]:
    return (pair_row(each) | {"a": each.first, "b": each.second} for each in own.signs.pairs)


def _sequences(own: Searches) -> Iterator[Row]:
    return (sequence_row(n, e) | {"id": e.id} for n, e in enumerate(own.signs.sequences, 1))


def _ratios(own: Searches) -> Iterator[Row]:
    return (ratio_row(each) | {"id": each.id} for each in own.ratios)


def _rates(own: Searches) -> Iterator[Row]:
    for rate in own.rates:
        over_runs = sorted({each.tablet for each in rate.places if each.counts[1:]})
        yield rate_row(rate) | {"id": rate.id, "on": sorted(rate.tablets), "over_runs": over_runs}


def _substitutions(own: Searches) -> Iterator[Row]:
    sequences = {row["id"]: row for row in _sequences(own)}
    for each in substitutions(own.signs.sequences, written_strings(own.tablets)):
        yield each._asdict() | {"sequence": sequences[each.sequence]}


def _likenesses(own: Searches) -> Iterator[Row]:
    found = likenesses(Contexts(own.tablets))
    return (likeness_row(each) | {"sign": each.sign, "other": each.other} for each in found)


def _signs(own: Searches) -> Iterator[Row]:
    roles = tablets_by_role(own.tablets)
    for sign, tablets in signs_of(own.tablets).items():
        places = {f"as_{role}": roles[sign, role] for role in get_args(SignRole)}
        yield {"id": sign, "tablets": tablets, **places}


def _communities(own: Searches, seed: int) -> Iterator[Row]:
    numbers = communities(own.signs.pairs, seed)
    return (row | {"community": numbers.get(row["id"])} for row in _signs(own))


_FINDERS: dict[str, Callable[[Searches], Iterator[Row]]] = {
    "pairs": _pairs,
    "sequences": _sequences,
    "ratios": _ratios,
    "rates": _rates,
    "substitutions": _substitutions,
    "likenesses": _likenesses,
    "signs": _signs,
}
