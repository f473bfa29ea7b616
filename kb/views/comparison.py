"""Two tablets with their lines aligned."""

from collections import Counter

from kb import citing, ids
from kb.dossiers.alignment import align
from kb.errors import KbError
from kb.queries.reader import Reader
from kb.views.numeral import View
from kb.views.tablet import tablet_view
from loaders.atf.tablet import correct, parse_tablet
from loaders.records import Entry, TabletText

SIDES = ("left", "right")


def comparison_view(reader: Reader, left: str, right: str) -> View:
    """The lines as the graph has them, so with their corrections and the signs as written."""
    tablets = [tablet_view(reader, _tablet_id(reader, each)) for each in (left, right)]
    shown = {entry["id"]: entry for tablet in tablets for entry in tablet["entries"]}
    rows = [
        {"difference": each.difference}
        | {side: _line(entry, shown) for side, entry in zip(SIDES, each, strict=True)}
        for each in align(*(_entries(each) for each in tablets))
    ]
    names = [
        {"id": t["id"], "name": citing.short_name(t["id"], t.get("designation"))} for t in tablets
    ]
    return {
        **dict(zip(SIDES, names, strict=True)),
        "lines": rows,
        "differences": dict(Counter(row["difference"] for row in rows)),
    }


def _tablet_id(reader: Reader, typed: str) -> str:
    found = ids.tablet_of(reader.identify(typed))
    if ids.label_of(found) != "Tablet":
        raise KbError(f"{typed[:40]} is not a tablet. Name two, such as P008294 and P008389.")
    return found


def _entries(tablet: View) -> list[Entry]:
    corrections = {e["id"]: e["correction"] for e in tablet["entries"] if "correction" in e}
    entries = parse_tablet(TabletText(tablet["id"], tablet["atf"], "", 0)).entries
    return [correct(e, corrections[e.id]) if e.id in corrections else e for e in entries]


def _line(entry: Entry | None, shown: dict[str, View]) -> View | None:
    if entry is None:
        return None
    own = shown.get(entry.id, {})
    return {
        "id": entry.id,
        "citation": own.get("citation"),
        "body": entry.body,
        "break_before": entry.break_before,
        "numerals": own.get("numerals", []),
    }


def as_rows(comparison: View) -> list[View]:
    """For a file or a terminal."""
    return [
        {
            "left_entry": row["left"] and row["left"]["id"],
            "left": row["left"] and row["left"]["body"],
            "difference": row["difference"],
            "right": row["right"] and row["right"]["body"],
            "right_entry": row["right"] and row["right"]["id"],
        }
        for row in comparison["lines"]
    ]
