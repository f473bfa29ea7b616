"""A tablet as the table that its scribe had in mind: groups as rows, and objects as columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, groupby

from kb import citing
from kb.accounts.account import has_amount, has_name, object_of
from kb.accounts.groups import Grouping, grouping_of
from kb.accounts.total_lines import UNCHECKED, closing, outcome_of_misses, total_lines
from kb.errors import NotFoundError
from kb.numerals.wording import percent
from kb.views.numeral import View
from loaders.atf.tablet import correct, parse_tablet
from loaders.records import Aside, Entry, Tablet, TabletText

# The columns that are not of one object. Their cells give each line's signs.
FIRST, OTHER = "first", "other"
HOW_TO_READ = (
    "An amount is a count unless it is called a volume. A percentage is the probability of an "
    "inferred value, and \u2265 marks one that has lost digits."
)
_SHOWN_BY = {
    "labels": "The groups are those of the editor's labels.",
    "order": "The groups are inferred: their objects repeat in order.",
    "closing line": "The groups are inferred: a line of {objects} closes each.",
}


def table_view(tablet: View) -> View:
    """`tablet` is a `tablet_view`."""
    parsed = _as_corrected(tablet)
    if not (grouping := grouping_of(parsed)):
        raise NotFoundError(
            f"{parsed.id} has no table, since neither its labels nor the order of its lines show "
            "groups. Read it line by line."
        )
    totals = total_lines(parsed)
    objects = _columns(grouping, totals)
    rows = list(_Rows(tablet, parsed, grouping, objects).of(totals))
    used = {column for row in rows for column in row.get("cells", ())}
    return {
        "id": parsed.id,
        "grouped_by": grouping.by,
        "explanation": _SHOWN_BY[grouping.by].format(objects=" or ".join(objects)),
        "columns": [each for each in (FIRST, *objects, OTHER) if each in used],
        "rows": rows,
    }


def _as_corrected(tablet: View) -> Tablet:
    parsed = parse_tablet(TabletText(tablet["id"], tablet["atf"], "", 0))
    bodies = {each["id"]: each["correction"] for each in tablet["entries"] if "correction" in each}
    entries = (correct(e, bodies[e.id]) if e.id in bodies else e for e in parsed.entries)
    return replace(parsed, entries=tuple(entries))


def _columns(grouping: Grouping, totals: Sequence[Entry]) -> list[str]:
    """The objects that recur, each after those that it mostly follows."""
    lines = [each[-1:] if grouping.by == "closing line" else each for each in grouping.groups]
    rows = [list(dict.fromkeys(filter(None, map(object_of, each)))) for each in lines]
    uses = Counter(sign for row in rows for sign in row)
    totalled = set(map(object_of, totals))
    # What only ever opens a few groups is more likely an owner than a kind of thing.
    inside = {object_of(line) for group in grouping.groups for line in group[1:]}
    objects = [
        sign
        for sign, times in uses.items()
        if sign in totalled or (times > 1 and (sign in inside or 2 * times >= len(rows)))
    ]
    orders = Counter(pair for row in rows for pair in combinations(row, 2))
    return sorted(objects, key=lambda b: sum(orders[a, b] > orders[b, a] for a in objects))


class _Rows:
    def __init__(
        self, tablet: View, parsed: Tablet, grouping: Grouping, objects: list[str]
    ) -> None:
        self._parsed, self._objects = parsed, objects
        self._is_of_runs = grouping.by == "closing line"
        self._group = {e.id: n for n, group in enumerate(grouping.groups, 1) for e in group}
        self._places = dict(zip((e.id for e in parsed.entries), citing.places(parsed), strict=True))
        self._numerals = {each["id"]: each["numerals"] for each in tablet["entries"]}
        self._sums = {total: each for each in tablet["sums"] for total in each["totals"]}

    def of(self, totals: Sequence[Entry]) -> Iterator[View]:
        """In the tablet's order: groups, the lines between them, losses and totals."""
        lines = (each for each in self._parsed.entries if has_amount(each) and each.role != "edge")
        losses = (each for each in self._parsed.asides if each.kind == "loss")
        items: list[Entry | Aside] = [*lines, *losses]
        items.sort(key=_number)

        named: list[Entry] = []

        def row_of(item: Entry | Aside) -> tuple[str, int | None]:
            if isinstance(item, Aside):
                return "loss", item.number
            if item in totals:
                return "totals", None
            if item.id in self._group:
                return "group", self._group[item.id]
            if has_name(item) and not self._is_of_runs:
                named.append(item)  # a new owner has a new row, even outside a group
            return "outside", len(named)

        for (kind, number), together in groupby(items, row_of):
            found = list(together)
            if entries := [each for each in found if isinstance(each, Entry)]:
                yield self._row(kind, number if kind == "group" else None, entries)
            else:
                yield {"kind": kind, "text": found[0].text}

    def _row(self, kind: str, group: int | None, entries: list[Entry]) -> View:
        cells: dict[str, list[View]] = {}
        for entry in entries:
            sign, line = object_of(entry), self._line(entry, kind == "totals")
            opens = kind != "totals" and entry is entries[0]
            if sign and sign in self._objects:
                cells.setdefault(sign, []).append(line)
                if opens and has_name(entry) and not self._is_of_runs:
                    cells[FIRST] = [line | {"is_name_only": True}]
            else:
                cells.setdefault(FIRST if opens or self._is_of_runs else OTHER, []).append(line)
        start = {"entry": entries[0].id, "place": self._places[entries[0].id]}
        return {"kind": kind, "group": group, **start, "cells": cells}

    def _line(self, entry: Entry, is_total: bool) -> View:
        numerals = [
            each | {"closing": self._closing(each)} if is_total else each
            for each in self._numerals.get(entry.id, ())
        ]
        return {
            "entry": entry.id,
            "text": entry.text,
            "numerals": numerals,
            "doubt": _doubt_of_object(entry),
        }

    def _closing(self, total: View) -> str:
        found = self._sums.get(total["id"])
        if found and found["kind"] != "subset" and not found.get("skips"):
            return closing(found["accepted"])
        return outcome_of_misses(total["misses"]) if "misses" in total else UNCHECKED


def _doubt_of_object(entry: Entry) -> str | None:
    if not object_of(entry):
        return None
    sign = entry.signs[-1]
    return "sign uncertain" if sign.uncertain else "sign restored" if sign.restored else None


def _number(item: Entry | Aside) -> int:
    return item.number if isinstance(item, Aside) else int(item.id.partition(":")[2])


def as_text(table: View) -> list[dict[str, str | int | None]]:
    """For a terminal or a spreadsheet, with all the doubt in words."""
    rows: list[dict[str, str | int | None]] = []
    for row in table["rows"]:
        cells = {
            title_of(table, column): "; ".join(
                _line_in_words(each, column) for each in row.get("cells", {}).get(column, ())
            )
            for column in table["columns"]
        }
        group = row.get("group") or {"outside": "none", "loss": "lost"}.get(row["kind"], "totals")
        rows.append({"group": group, "from": row.get("place") or row["text"], **cells})
    return rows


def title_of(table: View, column: str) -> str:
    if column == FIRST:
        return "lines" if table["grouped_by"] == "closing line" else "first line"
    return "other lines" if column == OTHER else column


def _line_in_words(line: View, column: str) -> str:
    if line.get("is_name_only"):
        return str(line["text"])
    amounts = " and ".join(map(_amount_in_words, line["numerals"])) or "lost"
    if column in (FIRST, OTHER):
        return f"{line['text']}: {amounts}" if line["text"] else amounts
    return f"{amounts} [{line['doubt']}]" if line["doubt"] else amounts


def _amount_in_words(numeral: View) -> str:
    remarks = []
    if numeral["decided"]:
        text = numeral["shown"] + (" volume" if numeral["measure"] == "volume" else "")
        if numeral["is_noted"]:
            remarks.append("noted")
        elif numeral["value_confidence"] < 1:
            remarks.append(percent(numeral["value_confidence"]))
    elif "alternatives" in numeral:
        text = f"undecided: {numeral['alternatives']}"
    else:
        text, remarks = numeral["notation"], ["no value"]
    if modifier := numeral.get("modifier"):
        remarks.append(f"@{modifier}")
    remarks += (flag for flag in ("restored", "uncertain") if numeral[flag])
    if closing := numeral.get("closing"):
        remarks.append(closing)
    return f"{text} ({', '.join(remarks)})" if remarks else text
