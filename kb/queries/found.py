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
from kb.jobs.rows.patterns import likeness_row, pair_row, sequence_row
from kb.queries.reader import Reader

# For each that is set against chance, whether that is by shuffling signs.
_IS_OF_SIGNS = {"pairs": True, "sequences": True, "ratios": False, "rates": False}


def found_among(reader: Reader, what: str, tablets: Container[str]) -> list[Row]:
    corpus = reader.corpus
    # How often a sign is written follows the corrections, as on its node. No search does.
    text = corpus.annotated.tablets if what == "signs" else corpus.annotated.evidence
    searches = Searches([account_of(tablet) for key, tablet in text.items() if key in tablets])
    if what in _IS_OF_SIGNS and (cause := searches.why_no_shuffle(_IS_OF_SIGNS[what])):
        raise KbError(f"{cause} Select more tablets.")
    if what == "communities":
        return list(_communities(searches, corpus.settings.seed))
    return list(_FINDERS[what](searches))


def _pairs(searches: Searches) -> Iterator[Row]:
    return (pair_row(pair) | {"a": pair.first, "b": pair.second} for pair in searches.signs.pairs)


def _sequences(searches: Searches) -> Iterator[Row]:
    return (
        sequence_row(rank, sequence) | {"id": sequence.id}
        for rank, sequence in enumerate(searches.signs.sequences, 1)
    )


def _ratios(searches: Searches) -> Iterator[Row]:
    return (ratio_row(ratio) | {"id": ratio.id} for ratio in searches.ratios)


def _rates(searches: Searches) -> Iterator[Row]:
    for rate in searches.rates:
        over_runs = sorted({place.tablet for place in rate.places if place.counts[1:]})
        yield rate_row(rate) | {"id": rate.id, "on": sorted(rate.tablets), "over_runs": over_runs}


def _substitutions(searches: Searches) -> Iterator[Row]:
    sequences = {row["id"]: row for row in _sequences(searches)}
    for substitution in substitutions(searches.signs.sequences, written_strings(searches.tablets)):
        yield substitution._asdict() | {"sequence": sequences[substitution.sequence]}


def _likenesses(searches: Searches) -> Iterator[Row]:
    alike = likenesses(Contexts(searches.tablets))
    return (
        likeness_row(likeness) | {"sign": likeness.sign, "other": likeness.other}
        for likeness in alike
    )


def _signs(searches: Searches) -> Iterator[Row]:
    roles = tablets_by_role(searches.tablets)
    for sign, tablets in signs_of(searches.tablets).items():
        places = {f"as_{role}": roles[sign, role] for role in get_args(SignRole)}
        yield {"id": sign, "tablets": tablets, **places}


def _communities(searches: Searches, seed: int) -> Iterator[Row]:
    numbers = communities(searches.signs.pairs, seed)
    return (row | {"community": numbers.get(row["id"])} for row in _signs(searches))


_FINDERS: dict[str, Callable[[Searches], Iterator[Row]]] = {
    "pairs": _pairs,
    "sequences": _sequences,
    "ratios": _ratios,
    "rates": _rates,
    "substitutions": _substitutions,
    "likenesses": _likenesses,
    "signs": _signs,
}
