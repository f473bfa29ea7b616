"""A selection of tablets with what sets it apart, and the dossiers that a store offers."""

import json
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from kb import citing
from kb.dossiers.selections import Term
from kb.errors import KbError, NotFoundError
from kb.jobs.rows.rounding import brief
from kb.queries.parameters import EVERY_ROW
from kb.queries.reader import Reader
from kb.queries.rendering import some
from kb.queries.selecting import Selected, saved_dossiers, select
from kb.signs.patterns import parse_pattern
from kb.thresholds import SIGNIFICANT
from kb.views.numeral import View
from kb.views.sign import answer

if TYPE_CHECKING:
    from kb.dossiers.contrast import Contrast, Described, Mark

COLUMNS = ("kind", "item", "tablets", "elsewhere", "q", "sure_tablets", "expected", "places")

_OF_SIGNS = ("header", "sign", "sequence")


def dossier_view(
    reader: Reader, selection: str, against: str | None = None, max_q: float = SIGNIFICANT
) -> View:
    """Against all other tablets or, both ways, against another selection."""
    from kb.dossiers.contrast import Contrast

    own = select(reader, selection)
    described, contrast = _described(reader)
    view: View = {"selection": own.text, "tablets": sorted(own.tablets)}
    if against is None:
        return view | _side(contrast, own.tablets, len(described), own.terms, max_q)
    other = select(reader, against)
    shared, terms = own.tablets & other.tablets, own.terms + other.terms
    _require_two_sides(own, other)
    compared = {key: described[key] for key in sorted(own.tablets ^ other.tablets)}
    contrast = Contrast(compared)
    first, second = (
        _side(contrast, each.tablets - shared, len(compared), terms, max_q) for each in (own, other)
    )
    if shared:
        first["remarks"].append(f"The {some(len(shared), 'tablet')} in both are left out.")
    return view | first | {"against": second | {"selection": other.text}}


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


def _require_two_sides(own: Selected, other: Selected) -> None:
    for part, whole in ((own, other), (other, own)):
        if part.tablets <= whole.tablets:
            raise KbError(
                f"All of '{part.text}' is in '{whole.text}', so one side would be empty. "
                f"Compare it with '({whole.text}) and not ({part.text})'."
            )


def _side(
    contrast: "Contrast", tablets: Collection[str], size: int, terms: Sequence[Term], max_q: float
) -> View:
    is_a_cluster = any(term.kind == "cluster" for term in terms)
    is_selector = _Selectors(terms)
    marks = [m for m in contrast.marks(tablets) if m.q <= max_q and not is_selector(m)]
    remarks = []
    if len(tablets) == size:
        remarks.append("It has every tablet, so there are no others to set it against.")
    elif sites := [each for each in contrast.sites_taken(tablets) if each]:
        remarks.append(
            f"It has nearly all the tablets from {' and '.join(sites)}. So it is set against "
            "tablets of like length from any site, and what marks it may be a habit of its site."
        )
    if is_a_cluster:
        remarks.append(
            "A cluster is made from the tablets' contents, so these describe it and have no q. "
            "Only its seals are independent of that."
        )
    if is_selector.names:
        remarks.append(
            f"Whatever has {' or '.join(is_selector.names)} is not listed: it is how "
            "the tablets were selected."
        )
    return {
        "size": len(tablets),
        "others": size - len(tablets),
        "marks": [_row(each, has_q=each.kind == "seal" or not is_a_cluster) for each in marks],
        "remarks": remarks,
    }


class _Selectors:
    """Tells the marks that follow from the selection itself."""

    def __init__(self, terms: Sequence[Term]) -> None:
        patterns = (parse_pattern(term.value) for term in terms if term.kind in _OF_SIGNS)
        self._signs = list(dict.fromkeys(signs for each in patterns for signs in each.named))
        self._seals = {term.value for term in terms if term.kind == "seal"}
        self.names = list(map(str, self._signs))

    def __call__(self, mark: "Mark") -> bool:
        words = mark.item.replace(":", " ").split()
        return mark.item in self._seals or any(s.include(w) for s in self._signs for w in words)


def _row(mark: "Mark", has_q: bool) -> View:
    figures = len(mark.places), mark.elsewhere, brief(mark.q) if has_q else None
    values = mark.kind, mark.item, *figures, mark.sure_tablets, brief(mark.expected), mark.places
    return dict(zip(COLUMNS, values, strict=True))


def _described(reader: Reader) -> tuple[dict[str, "Described"], "Contrast"]:
    cypher = "MATCH (t:Tablet) RETURN t.id AS id, t.provenience AS site, t._traits AS traits"
    rows = reader.rows(cypher)
    if any(row["traits"] is None for row in rows):
        raise KbError("A dossier needs the labels of every tablet to be current. Run `kb label`.")
    return _contrast_of(
        tuple(sorted((row["id"], row["site"] or "", row["traits"]) for row in rows))
    )


@lru_cache(maxsize=1)
def _contrast_of(
    rows: tuple[tuple[str, str, str], ...],
) -> tuple[dict[str, "Described"], "Contrast"]:
    # NumPy is slow to import, and most pages do without it.
    from kb.dossiers.contrast import Contrast, Described
    from kb.signs.places import Stratum

    described = {}
    for key, site, text in rows:
        length, traits = json.loads(text)
        described[key] = Described(Stratum(site, length), traits)
    return described, Contrast(described)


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
