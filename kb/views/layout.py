"""A tablet from top to bottom: its faces, lines, losses and remarks, and the ties beside them."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from kb import citing, ids
from kb.views.numeral import View
from loaders.atf.tablet import parse_tablet
from loaders.records import Tablet, TabletText


def layout(tablet: View, ties: Sequence[View]) -> list[View]:
    """Rows of the kinds face, line, loss and remark. `lanes` says which ties pass each."""
    parsed = parse_tablet(TabletText(tablet["id"], tablet["atf"], "", 0))
    rows = list(_rows(parsed, {entry["id"]: entry for entry in tablet["entries"]}))
    _draw(ties, rows)
    return rows


def _rows(parsed: Tablet, entries: dict[str, View]) -> Iterator[View]:
    by_number: dict[int, View] = {each.number: each._asdict() for each in parsed.asides}
    for each, place in zip(parsed.entries, citing.places(parsed), strict=True):
        if entry := entries.get(each.id):
            line = {"kind": "line", "place": place, "body": entry.get("correction", each.body)}
            by_number[int(each.id.partition(":")[2])] = entry | line | {"ties": []}
    rows = [by_number[number] for number in sorted(by_number)]
    in_columns = {row["surface"] for row in rows if row["column"] > 1}
    has_begun = False
    for (surface, column), group in groupby(rows, lambda row: (row["surface"], row["column"])):
        on_face = list(group)
        content = [row for row in on_face if row["kind"] != "place"]
        # Remarks above the first face are about the whole tablet.
        while not has_begun and on_face and on_face[0]["kind"] == "remark":
            yield content.pop(0)
            del on_face[0]
        if on_face:
            has_begun = True
            name = surface.capitalize()
            if surface in in_columns:
                name += f", column {column}"
            yield {"kind": "face", "text": name}
            yield from content or [{"kind": "remark", "text": "nothing is transliterated here"}]


def _draw(ties: Sequence[View], rows: list[View]) -> None:
    """Give each tie a lane that is free from its first line to its last; short ones go inside."""
    row_of = {row["id"]: index for index, row in enumerate(rows) if row["kind"] == "line"}
    members = ([row_of[ids.entry_of(each)] for each in tie["numerals"]] for tie in ties)
    lanes: list[dict[int, View]] = []
    for tie, own in sorted(zip(ties, members, strict=True), key=lambda t: t[1][-1] - t[1][0]):
        span = range(own[0], own[-1] + 1)
        lane = next((each for each in lanes if each.keys().isdisjoint(span)), None)
        if lane is None:
            lanes.append(lane := {})
        for index in span:
            marks = {"member": index in own, "first": index == own[0], "last": index == own[-1]}
            lane[index] = {"kind": tie["kind"], "holds": tie["holds"], **marks}
        rows[own[-1]]["ties"].append(tie)
    for index, row in enumerate(rows):
        row["lanes"] = [lane.get(index) for lane in reversed(lanes)]
