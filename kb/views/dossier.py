"""A selection of tablets with what sets it apart."""

from collections.abc import Collection
from typing import TYPE_CHECKING

from msgspec.structs import replace

from kb.analysis.names import citing
from kb.common.thresholds import SIGNIFICANT
from kb.graph.tables import Row
from kb.jobs.rows.rounding import brief
from kb.queries.reader import Reader
from kb.queries.record import Record
from kb.workbench.claims.language import MarkClaim
from loaders.wording import some

if TYPE_CHECKING:
    from kb.analysis.dossiers.contrast import Mark
    from kb.queries.marks import Side


class MarkView(Record, frozen=True):
    kind: str
    item: str
    tablets: int
    elsewhere: int
    q: float | None  # absent where it cannot be tested
    sure_tablets: int
    expected: float
    places: list[str]
    p: float | None
    claim: str | None


COLUMNS = ("dossier", *MarkView.__struct_fields__)


class SideView(Record, frozen=True):
    selection: str
    size: int
    others: int
    can_be_shuffled: bool
    marks: list[MarkView]
    remarks: list[str]


class DossierView(SideView, frozen=True):
    tablets: list[str]
    against: SideView | None = None

    @property
    def sides(self) -> list[SideView]:
        return [self, self.against] if self.against else [self]

    def as_rows(self) -> list[Row]:
        """The marks of both sides."""
        return [
            {"dossier": side.selection} | mark.as_row()
            for side in self.sides
            for mark in side.marks
        ]


class Member(Record, frozen=True):
    id: str
    name: str
    site: str | None
    header: str | None
    sealed: bool | None
    cluster: int | None
    seals: list[str]


def dossier_view(
    reader: Reader, selection: str, against: str | None = None, max_q: float = SIGNIFICANT
) -> DossierView:
    """Against all other tablets or, both ways, against another selection."""
    # NumPy is slow to import, and most pages do without it.
    from kb.queries.marks import sides_of

    ours, *other = sides_of(reader, selection, against)
    side = _side(ours, max_q)
    if shared := len(ours.selected.tablets - ours.chosen.tablets):
        said = f"The {some(shared, 'tablet')} in both {'is' if shared == 1 else 'are'} left out."
        side = replace(side, remarks=[*side.remarks, said])
    return DossierView.from_row(
        side.as_row(),
        tablets=sorted(ours.selected.tablets),
        against=_side(other[0], max_q) if other else None,
    )


def tablets_of(reader: Reader, tablet_ids: Collection[str]) -> list[Member]:
    rows = reader.rows(
        "UNWIND $ids AS id MATCH (t:Tablet {id: id}) RETURN id, t.designation AS name, "
        "t.provenience AS site, t.header AS header, t.sealed AS sealed, t.cluster AS cluster, "
        "[(t)-[r:SEALED_WITH]->(s) | s.id + CASE WHEN r.uncertain THEN '?' ELSE '' END] AS seals "
        "ORDER BY id",
        ids=sorted(tablet_ids),
    )
    return [
        Member.from_row(
            row, name=citing.short_name(row["id"], row["name"]), seals=sorted(row["seals"])
        )
        for row in rows
    ]


def _side(side: "Side", max_q: float) -> SideView:
    chosen, remarks = side.chosen, []
    others = len(chosen.contrast.tablets) - len(chosen.tablets)
    if not others:
        remarks.append("It has every tablet, so there are no others to set it against.")
    elif not chosen.can_be_shuffled:
        remarks.append("No other tablet is of their site and length, so they cannot be shuffled.")
    elif sites := [site for site in chosen.contrast.sites_taken(chosen.tablets) if site]:
        remarks.append(
            f"It has nearly all the tablets from {' and '.join(sites)}. So it is set against "
            "tablets of like length from any site, and what marks it may be a habit of its site."
        )
    if side.is_a_cluster:
        remarks.append(
            "A cluster is made from the tablets' contents, so these describe it and have no q. "
            "Only its seals are independent of that."
        )
    if any(term.kind == "query" for term in side.terms):
        remarks.append("A query selected them, so a mark may only repeat what it asked for.")
    if signs := side.selecting_signs:
        remarks.append(
            f"Whatever has {' or '.join(map(str, signs))} is not listed: it is how "
            "the tablets were selected."
        )
    marks = [_mark(mark, side) for mark in side.marks() if (mark.tested.q or 1) <= max_q]
    size = len(chosen.tablets)
    return SideView(side.selected.text, size, others, chosen.can_be_shuffled, marks, remarks)


def _mark(mark: "Mark", side: "Side") -> MarkView:
    kind, item, places, elsewhere, (_, seen, expected, p, q) = mark
    claim = MarkClaim(kind, item, side.selected.text, side.against.text if side.against else None)
    figures = brief(q or 1), seen, brief(expected), places, brief(p), str(claim)
    view = MarkView(kind, item, len(places), elsewhere, *figures)
    return view if side.can_test(kind) else replace(view, p=None, q=None, claim=None)
