"""Finding a tablet or a line by the names that scholars use."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from kb import citing, ids
from kb.queries.reader import Reader
from kb.views.numeral import View

_WORD = re.compile(r"[^\W\d_]+|\d+")
_PLACE = re.compile(r"\b(?:obv|rev|top|bottom|left|right|edge)", re.I)


class Matches(NamedTuple):
    tablets: list[View]  # those with that very name first
    named: str | None  # the one tablet or line that has it, if there is one


def spelling(name: str) -> str:
    """`mdp 6 201`, whatever its case, punctuation and leading zeros. search.js does the same."""
    return " ".join(word.lstrip("0") or "0" for word in _WORD.findall(name.lower()))


def tablets_with_names(reader: Reader) -> list[tuple[View, list[str]]]:
    rows = reader.rows(
        "MATCH (t:Tablet) RETURN t.id AS id, t.designation AS designation, "
        "t.provenience AS provenience, t.museum_no AS museum_no ORDER BY id"
    )
    return [(row, _names(row)) for row in rows]


def _names(tablet: View) -> list[str]:
    joins = (tablet[key] or "" for key in ("id", "designation", "museum_no", "provenience"))
    return [name for join in joins if join for name in (join, *citing.pieces(join))]


def search(reader: Reader, text: str) -> Matches:
    place = _PLACE.search(text)
    wanted = spelling(text)
    tablets = [(row, set(map(spelling, set(names)))) for row, names in tablets_with_names(reader)]

    def called(name: str) -> list[View]:
        return [row for row, names in tablets if name in names]

    exact = called(wanted)
    if place and not exact and len(owners := called(spelling(text[: place.start()]))) == 1:
        return Matches(owners, _line(reader, owners[0]["id"], text[place.start() :]))
    # A number after a name is whole: 43 is not the start of 430.
    part = f" {wanted} " if " " in text.strip() and wanted[-1:].isdigit() else wanted
    others = [
        row
        for row, names in tablets
        if wanted and wanted not in names
        if any(part in f" {name} " for name in names) or text.upper() in row["id"]
    ]
    return Matches([*exact, *others], exact[0]["id"] if len(exact) == 1 else None)


def _line(reader: Reader, tablet_id: str, place: str) -> str:
    """The tablet itself, unless just one of its lines is cited so."""
    ending = " " + spelling(re.sub("(?i)erse", "", place))
    lines = reader.rows(
        "MATCH (:Tablet {id: $id})-[:HAS_ENTRY]->(e:Entry) RETURN e.id AS id, e.citation AS cited",
        id=tablet_id,
    )
    found: list[str] = [row["id"] for row in lines if spelling(row["cited"] or "").endswith(ending)]
    return found[0] if len(found) == 1 else tablet_id


def citations(reader: Reader, values: Iterable[Any]) -> dict[str, str]:
    """For each value that is the id of a tablet, line or numeral, how it is cited."""
    labels = {each: ids.label_of(each) for each in values if isinstance(each, str)}
    tablets = [key for key, label in labels.items() if label == "Tablet"]
    lines = {key: ids.entry_of(key) for key in labels if labels[key] in ("Entry", "Numeral", "Sum")}

    def looked_up(label: str, name: str, wanted: Iterable[str]) -> dict[str, str]:
        cypher = f"UNWIND $ids AS id MATCH (n:{label} {{id: id}}) RETURN id, n.{name} AS name"
        rows = reader.rows(cypher, ids=keys) if (keys := sorted(set(wanted))) else []
        return {row["id"]: row["name"] for row in rows if row["name"]}

    cited = looked_up("Entry", "citation", lines.values())
    return {key: cited[line] for key, line in lines.items() if line in cited} | {
        key: citing.short_name(key, name)
        for key, name in looked_up("Tablet", "designation", tablets).items()
    }
