"""The dossiers that a store offers, and a seal."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from kb.analysis.dossiers.selections import Term
from kb.common.errors import NotFoundError
from kb.queries.asking import answer
from kb.queries.parameters import EVERY_ROW
from kb.queries.reader import Reader
from kb.queries.record import Record
from kb.queries.selecting import saved_dossiers
from kb.views.remarks import NoteView, notes_on


class Saved(Record, frozen=True):
    selection: str
    means: str


class FindSite(Record, frozen=True):
    selection: str
    site: str
    tablets: int


class SealView(Record, frozen=True):
    seal: str
    tablets: int
    aliases: list[str]
    bearing: list[str]
    uncertain: list[str]
    notes: Sequence[NoteView] = ()


class Cluster(Record, frozen=True):
    cluster: int
    name: str
    tablets: int
    sealed: int
    example: str


class Offered(NamedTuple):
    saved: list[Saved]
    sites: list[FindSite]
    seals: list[SealView]
    clusters: list[Cluster]


def offered(reader: Reader) -> Offered:
    rows = reader.rows("MATCH (t:Tablet) WHERE t.provenience IS NOT NULL RETURN t.provenience AS s")
    sites = Counter(sorted(row["s"].strip(" ?") for row in rows)).most_common()
    return Offered(
        [Saved(*item) for item in sorted(saved_dossiers(reader.corpus.notes).items())],
        [FindSite(str(Term("site", name)), name, count) for name, count in sites],
        SealView.from_rows(answer(reader, "seals", limit=EVERY_ROW)),
        Cluster.from_rows(answer(reader, "clusters", limit=EVERY_ROW)),
    )


def seal_view(reader: Reader, number: str) -> SealView:
    """By any of its numbers."""
    for row in answer(reader, "seals", limit=EVERY_ROW):
        if number in (numbers := (row["seal"], *row["aliases"])):
            return SealView.from_row(row, notes=notes_on(reader, numbers))
    raise NotFoundError(f"No tablet bears the seal {number[:20]}. `kb ask seals` lists them.")
