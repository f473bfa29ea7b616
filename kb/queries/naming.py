"""Finding a tablet or a line by the names that scholars use."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from kb.analysis.names import citing, ids
from kb.analysis.names.citing import spelling
from kb.common.errors import NotFoundError
from loaders.wording import first_of

_PLACE = re.compile(r"\b(?:obv|rev|top|bottom|left|right|edge)|:\d", re.I)
_MOST_LISTED = 5

Row = dict[str, Any]
Ask = Callable[..., list[Row]]  # Cypher and its parameters, to rows


class Matches(NamedTuple):
    tablets: list[Row]  # those with that very name first
    named: str | None  # the one tablet or line that has it, if there is one
    lines: list[str] | None = None  # if the text cites a line, those that are cited so


def identify(ask: Ask, typed: str) -> str:
    """The one tablet or line that is called so."""
    tablets, named, lines = search(ask, typed)
    is_a_site = any(spelling(tablet["provenience"] or "") == spelling(typed) for tablet in tablets)
    if named and not is_a_site and (lines is None or len(lines) == 1):
        return named
    if lines is not None:
        fault = f"could be {' or '.join(lines)}" if lines else "is no line of its tablet"
        raise NotFoundError(f"'{typed[:60]}' {fault}. `kb show {named}` lists the ids.")
    if not tablets:
        raise NotFoundError(
            f"'{typed[:60]}' is not an id, nor the name of a tablet in this store. Try P008805, "
            "'MDP 26, 117', M056~f or P008014:6:num. Museum numbers need a catalogue."
        )
    listed = first_of(
        [f"{tablet['id']} ({tablet['designation']})" for tablet in tablets], _MOST_LISTED
    )
    raise NotFoundError(f"'{typed[:60]}' is not the name of one tablet. It matches {listed}.")


def tablets_with_names(ask: Ask) -> list[tuple[Row, list[str]]]:
    rows = ask(
        "MATCH (t:Tablet) RETURN t.id AS id, t.designation AS designation, "
        "t.provenience AS provenience, t.museum_no AS museum_no ORDER BY id"
    )
    names = list(map(_names, rows))
    taken = {spelling(name) for of_tablet in names for name in of_tablet}
    for of_tablet in names:
        shorter = list(map(citing.without_its_part, of_tablet))
        of_tablet += (name for name in shorter if spelling(name) not in taken)
    return list(zip(rows, names, strict=True))


def _names(tablet: Row) -> list[str]:
    joins = (tablet[key] or "" for key in ("id", "designation", "museum_no", "provenience"))
    return [name for join in joins if join for name in (join, *citing.pieces(join))]


def search(ask: Ask, text: str) -> Matches:
    place = _PLACE.search(text)
    wanted = spelling(text)
    tablets = [(row, set(map(spelling, set(names)))) for row, names in tablets_with_names(ask)]

    def called(name: str) -> list[Row]:
        return [row for row, names in tablets if name in names]

    exact = called(wanted)
    if place and not exact and len(owners := called(spelling(text[: place.start()]))) == 1:
        lines = _lines(ask, owners[0]["id"], text[place.start() :])
        return Matches(owners, lines[0] if len(lines) == 1 else owners[0]["id"], lines)
    # A number after a name is whole: 43 is not the start of 430.
    part = f" {wanted} " if " " in text.strip() and wanted[-1:].isdigit() else wanted
    others = [
        row
        for row, names in tablets
        if wanted and wanted not in names
        if any(part in f" {name} " for name in names) or text.upper() in row["id"]
    ]
    return Matches([*exact, *others], exact[0]["id"] if len(exact) == 1 else None)


def _lines(ask: Ask, tablet_id: str, place: str) -> list[str]:
    """`obv. 2`, or the end of an id. A prime is only needed to tell 2' from 2."""
    if place.startswith(":"):
        node_id = ids.canonical(tablet_id + place)
        return [node_id] if ids.label_of(node_id) else []
    ending = " " + spelling(re.sub("(?i)erse", "", place))
    lines = ask(
        "MATCH (:Tablet {id: $id})-[:HAS_ENTRY]->(e:Entry) "
        "RETURN e.id AS id, coalesce(e.citation, '') AS cited, e.label AS label "
        "ORDER BY e.position",
        id=tablet_id,
    )
    cited = [row for row in lines if spelling(row["cited"]).endswith(ending)]
    primed = [row for row in cited if row["label"].count("'") == place.count("'")]
    return [row["id"] for row in primed or cited]
