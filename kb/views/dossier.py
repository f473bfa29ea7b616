"""A selection of tablets with what sets it apart, and the dossiers that a store offers."""

from collections import Counter
from collections.abc import Collection
from typing import TYPE_CHECKING

from kb import citing
from kb.dossiers.selections import Term
from kb.errors import NotFoundError
from kb.jobs.rows.rounding import brief
from kb.queries.parameters import EVERY_ROW
from kb.queries.reader import Reader
from kb.queries.rendering import some
from kb.queries.selecting import saved_dossiers
from kb.thresholds import SIGNIFICANT
from kb.views.numeral import View
from kb.views.sign import answer
from kb.workbench.claims.language import MarkClaim

if TYPE_CHECKING:
    from kb.dossiers.contrast import Mark
    from kb.queries.marks import Side

COLUMNS = (
    *("kind", "item", "tablets", "elsewhere", "q", "sure_tablets", "expected", "places"),
    *("p", "claim"),
)


def dossier_view(
    reader: Reader, selection: str, against: str | None = None, max_q: float = SIGNIFICANT
) -> View:
    """Against all other tablets or, both ways, against another selection."""
    # NumPy is slow to import, and most pages do without it.
    from kb.queries.marks import sides_of

    own, *other = sides_of(reader, selection, against)
    view = {"tablets": sorted(own.selected.tablets)} | _side(own, max_q)
    if shared := len(own.selected.tablets - own.chosen.tablets):
        view["remarks"].append(f"The {some(shared, 'tablet')} in both are left out.")
    return view | ({"against": _side(other[0], max_q)} if other else {})


def rows_of(view: View) -> list[View]:
    """The marks of both sides, for a file or a program."""
    sides = (view, view["against"]) if "against" in view else (view,)
    return [{"dossier": side["selection"], **row} for side in sides for row in side["marks"]]


def tablets_of(reader: Reader, tablet_ids: Collection[str]) -> list[View]:
    rows = reader.rows(
        "UNWIND $ids AS id MATCH (t:Tablet {id: id}) RETURN id, t.designation AS name, "
        "t.provenience AS site, t.header AS header, t.sealed AS sealed, t.cluster AS cluster, "
        "[(t)-[r:SEALED_WITH]->(s) | s.id + CASE WHEN r.uncertain THEN '?' ELSE '' END] AS seals "
        "ORDER BY id",
        ids=sorted(tablet_ids),
    )
    return [
        row | {"name": citing.short_name(row["id"], row["name"]), "seals": sorted(row["seals"])}
        for row in rows
    ]


def _side(side: "Side", max_q: float) -> View:
    chosen, remarks = side.chosen, []
    others = len(chosen.contrast.tablets) - len(chosen.tablets)
    if not others:
        remarks.append("It has every tablet, so there are no others to set it against.")
    elif not chosen.can_be_shuffled:
        remarks.append("No other tablet is of their site and length, so they cannot be shuffled.")
    elif sites := [each for each in chosen.contrast.sites_taken(chosen.tablets) if each]:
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
    return {
        "selection": side.selected.text,
        "size": len(chosen.tablets),
        "others": others,
        "can_be_shuffled": chosen.can_be_shuffled,
        "marks": [_row(each, side) for each in side.marks() if (each.tested.q or 1) <= max_q],
        "remarks": remarks,
    }


def _row(mark: "Mark", side: "Side") -> View:
    kind, item, places, elsewhere, (_, seen, expected, p, q) = mark
    claim = MarkClaim(kind, item, side.selected.text, side.against.text if side.against else None)
    values = kind, item, len(places), elsewhere, brief(q or 1), seen, brief(expected), places
    row = dict(zip(COLUMNS, (*values, brief(p), str(claim)), strict=True))
    return row if side.can_test(kind) else row | dict.fromkeys(("p", "q", "claim"))


def offered(reader: Reader) -> dict[str, list[View]]:
    """The ready dossiers of each kind, each with its selection."""
    rows = reader.rows("MATCH (t:Tablet) WHERE t.provenience IS NOT NULL RETURN t.provenience AS s")
    sites = Counter(row["s"].strip(" ?") for row in rows)
    return {
        "saved": [
            {"selection": name, "means": text}
            for name, text in sorted(saved_dossiers(reader.store.notes()).items())
        ],
        "sites": [
            {"selection": str(Term("site", name)), "site": name, "tablets": count}
            for name, count in sorted(sites.items(), key=lambda each: (-each[1], each[0]))
        ],
        "seals": answer(reader, "seals", limit=EVERY_ROW),
        "clusters": answer(reader, "clusters", limit=EVERY_ROW),
    }


def seal_view(reader: Reader, number: str) -> View:
    """By any of its numbers."""
    for row in answer(reader, "seals", limit=EVERY_ROW):
        if number in (numbers := (row["seal"], *row["aliases"])):
            notes = [each._asdict() for each in reader.store.notes() if each.target in numbers]
            return row | {"notes": notes}
    raise NotFoundError(f"No tablet bears the seal {number[:20]}. `kb ask seals` lists them.")
