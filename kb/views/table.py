"""A tablet as the table that its scribe had in mind: groups as rows, and objects as columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby

from msgspec.structs import replace

from kb.analysis.accounts.account import has_amount, has_name, object_of
from kb.analysis.accounts.groups import Grouping, grouping_of
from kb.analysis.accounts.total_lines import UNCHECKED, closing, total_lines
from kb.analysis.names import citing
from kb.analysis.numerals.wording import percent
from kb.common.errors import NotFoundError
from kb.corpus.corpus import Corpus
from kb.graph.tables import Row
from kb.queries.record import Record
from kb.views.numeral import NumeralView
from kb.views.tablet import TabletView
from loaders.records import Aside, Entry, Tablet

# The columns that are not of one object. Their cells give each line's signs.
FIRST, OTHER = "first", "other"
HOW_TO_READ = (
    "An amount is a count unless it is called a volume. A percentage is the probability of an "
    "inferred value, and \u2265 marks one that has lost digits."
)
_AS_CORRECTED: dict[str | None, str] = {
    "fits": "adds up as corrected",
    "breaks": "closes only as transliterated",
}
_SHOWN_BY = {
    "labels": "The groups are those of the editor's labels.",
    "order": "The groups are inferred: their objects repeat in order.",
    "closing line": "The groups are inferred: a line of {objects} closes each.",
}


class LineInCell(Record, frozen=True):
    entry: str
    text: str
    numerals: list[NumeralView]
    doubt: str | None  # the editor's, of its object
    is_name_only: bool = False  # its amount is in another column


class GroupRow(Record, frozen=True):
    kind: str  # group, outside or totals
    group: int | None
    entry: str
    place: str
    cells: dict[str, list[LineInCell]]


class LossRow(Record, frozen=True):
    kind: str
    text: str


class TableView(Record, frozen=True):
    id: str
    grouped_by: str
    explanation: str
    columns: list[str]
    rows: list[GroupRow | LossRow]

    @property
    def titles(self) -> dict[str, str]:
        first = "lines" if self.grouped_by == "closing line" else "first line"
        return {each: {FIRST: first, OTHER: "other lines"}.get(each, each) for each in self.columns}

    @property
    def groups(self) -> int:
        return len({row.group for row in self.rows if isinstance(row, GroupRow)} - {None})

    def as_rows(self) -> list[Row]:
        """For a terminal or a spreadsheet, with all the doubt in words."""
        rows: list[Row] = []
        for row in self.rows:
            if isinstance(row, LossRow):
                rows.append({"group": "lost", "from": row.text} | self._cells({}))
            else:
                group = row.group or ("none" if row.kind == "outside" else "totals")
                rows.append({"group": group, "from": row.place} | self._cells(row.cells))
        return rows

    def _cells(self, cells: dict[str, list[LineInCell]]) -> dict[str, str]:
        return {
            title: "; ".join(_line_in_words(each, column) for each in cells.get(column, ()))
            for column, title in self.titles.items()
        }


def table_view(corpus: Corpus, tablet: TabletView) -> TableView:
    parsed = corpus.as_noted(tablet.id)
    if not (grouping := grouping_of(parsed)):
        raise NotFoundError(
            f"{parsed.id} has no table, since neither its labels nor the order of its lines show "
            "groups. Read it line by line."
        )
    totals = total_lines(parsed)
    objects = _columns(grouping, totals)
    rows = list(_Rows(tablet, parsed, grouping, objects).of(totals))
    used = {column for row in rows if isinstance(row, GroupRow) for column in row.cells}
    explanation = _SHOWN_BY[grouping.by].format(objects=" or ".join(objects))
    columns = [each for each in (FIRST, *objects, OTHER) if each in used]
    return TableView(parsed.id, grouping.by, explanation, columns, rows)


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
        self, tablet: TabletView, parsed: Tablet, grouping: Grouping, objects: list[str]
    ) -> None:
        self._parsed, self._objects = parsed, objects
        self._is_of_runs = grouping.by == "closing line"
        self._group = {e.id: n for n, group in enumerate(grouping.groups, 1) for e in group}
        self._places = dict(zip((e.id for e in parsed.entries), citing.places(parsed), strict=True))
        self._numerals = {each.id: each.numerals for each in tablet.entries}
        self._sums = {total: each for each in tablet.sums for total in each.totals}

    def of(self, totals: Sequence[Entry]) -> Iterator[GroupRow | LossRow]:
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
                yield LossRow(kind, found[0].text)

    def _row(self, kind: str, group: int | None, entries: list[Entry]) -> GroupRow:
        cells: dict[str, list[LineInCell]] = {}
        for entry in entries:
            sign, line = object_of(entry), self._line(entry, kind == "totals")
            opens = kind != "totals" and entry is entries[0]
            if sign and sign in self._objects:
                cells.setdefault(sign, []).append(line)
                if opens and has_name(entry) and not self._is_of_runs:
                    cells[FIRST] = [replace(line, is_name_only=True)]
            else:
                cells.setdefault(FIRST if opens or self._is_of_runs else OTHER, []).append(line)
        return GroupRow(kind, group, entries[0].id, self._places[entries[0].id], cells)

    def _line(self, entry: Entry, is_total: bool) -> LineInCell:
        numerals = [
            replace(each, closing=self._closing(each)) if is_total else each
            for each in self._numerals.get(entry.id, ())
        ]
        return LineInCell(entry.id, entry.text, numerals, _doubt_of_object(entry))

    def _closing(self, total: NumeralView) -> str:
        found = self._sums.get(total.id)
        if found and found.kind != "subset" and not found.skips:
            return _AS_CORRECTED.get(found.as_corrected) or closing(found.accepted)
        return total.outcome if total.misses else UNCHECKED


def _doubt_of_object(entry: Entry) -> str | None:
    if not object_of(entry):
        return None
    sign = entry.signs[-1]
    return "sign uncertain" if sign.uncertain else "sign restored" if sign.restored else None


def _number(item: Entry | Aside) -> int:
    return item.number if isinstance(item, Aside) else int(item.id.partition(":")[2])


def _line_in_words(line: LineInCell, column: str) -> str:
    if line.is_name_only:
        return line.text
    amounts = " and ".join(map(_amount_in_words, line.numerals)) or "lost"
    if column in (FIRST, OTHER):
        return f"{line.text}: {amounts}" if line.text else amounts
    return f"{amounts} [{line.doubt}]" if line.doubt else amounts


def _amount_in_words(numeral: NumeralView) -> str:
    sureness = None
    if numeral.decided:
        text = numeral.shown + (" volume" if numeral.measure == "volume" else "")
        if numeral.is_noted:
            sureness = "noted"
        elif (confidence := numeral.value_confidence or 0) < 1:
            sureness = percent(confidence)
    elif numeral.alternatives:
        text = f"undecided: {numeral.alternatives}"
    else:
        text, sureness = numeral.notation, "no value"
    modifier = numeral.modifier and f"@{numeral.modifier}"
    remarks = [*filter(None, (sureness, modifier, numeral.printed.editors_doubt, numeral.closing))]
    return f"{text} ({', '.join(remarks)})" if remarks else text
