"""A tablet as the table that its scribe had in mind: groups as rows, and objects as columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, groupby

from msgspec.structs import replace

from kb.analysis.accounts.account import has_amount, has_name, object_of
from kb.analysis.accounts.groups import Grouping, grouping_of
from kb.analysis.accounts.total_lines import UNCHECKED, closing, total_lines
from kb.analysis.names import citing
from kb.common.errors import NotFoundError
from kb.corpus.corpus import Corpus
from kb.graph.tables import Row
from kb.queries.record import Record
from kb.views.lines import has_marks
from kb.views.numeral import NumeralView
from kb.views.row_sums import RowSum, sums_of
from kb.views.tablet import TabletView
from loaders.records import Aside, Entry, Tablet

# The columns that are not of one object. Their cells give each line's signs.
FIRST, OTHER = "first", "other"
SUM = "sum"
HOW_TO_READ = (
    "A percentage is the probability of an inferred label, and \u2265 marks an amount that has "
    "lost digits. A row's sum adds its decided amounts, with \u2265 if it may have had more."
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
    marked: str | None  # what its cell would not show, as written, if the editor has marked that
    is_name_only: bool = False  # its amount is in another column


class GroupRow(Record, frozen=True):
    kind: str  # group, outside or totals
    group: int | None
    entry: str
    place: str
    cells: dict[str, list[LineInCell]]
    sums: list[RowSum]  # one for each unit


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
        return {
            column: {FIRST: first, OTHER: "other lines"}.get(column, column)
            for column in self.columns
        }

    @property
    def groups(self) -> int:
        return len({row.group for row in self.rows if isinstance(row, GroupRow)} - {None})

    def in_words(self) -> list[Row]:
        """For a terminal."""
        return [self._start(row) | self._words(row) for row in self.rows]

    def as_rows(self) -> list[Row]:
        """For a spreadsheet: numbers that can be added, and then all the doubt in words."""
        numbers = [self._numbers(row) for row in self.rows]
        used = dict.fromkeys(key for of_row in numbers for key in of_row)
        units_of = Counter(title for title, _ in used)
        order = [*self.titles.values(), SUM]
        columns = {
            (title, unit): title if units_of[title] == 1 else f"{title} {unit}"
            for title, unit in sorted(used, key=lambda key: (order.index(key[0]), key[1]))
        }
        return [
            self._start(row)
            | {name: of_row.get(key) for key, name in columns.items()}
            | {f"{title} in words": words for title, words in self._words(row).items()}
            for row, of_row in zip(self.rows, numbers, strict=True)
        ]

    def _start(self, row: GroupRow | LossRow) -> Row:
        if isinstance(row, LossRow):
            return {"group": "lost", "from": row.text}
        group = row.group or ("none" if row.kind == "outside" else "totals")
        return {"group": group, "from": row.place}

    def _words(self, row: GroupRow | LossRow) -> dict[str, str]:
        cells, sums = (row.cells, row.sums) if isinstance(row, GroupRow) else ({}, [])
        words = {
            title: "; ".join(_line_in_words(line, column) for line in cells.get(column, ()))
            for column, title in self.titles.items()
        }
        return words | {SUM: "; ".join(closed.in_words for closed in sums)}

    def _numbers(self, row: GroupRow | LossRow) -> dict[tuple[str, str], float]:
        """By title and unit, since a column must not mix counts and volumes."""
        if isinstance(row, LossRow):
            return {}
        numbers = {(SUM, closed.unit): closed.amount for closed in row.sums}
        for column, lines in row.cells.items():
            for row_sum in sums_of(_numerals_in(lines)):
                numbers[self.titles[column], row_sum.unit] = row_sum.amount
        return numbers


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
    columns = [column for column in (FIRST, *objects, OTHER) if column in used]
    return TableView(parsed.id, grouping.by, explanation, columns, rows)


def _columns(grouping: Grouping, totals: Sequence[Entry]) -> list[str]:
    """The objects that recur, each after those that it mostly follows."""
    lines = [group[-1:] if grouping.by == "closing line" else group for group in grouping.groups]
    rows = [list(dict.fromkeys(filter(None, map(object_of, line)))) for line in lines]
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
    return sorted(
        objects,
        key=lambda sign: sum(orders[other, sign] > orders[sign, other] for other in objects),
    )


class _Rows:
    def __init__(
        self, tablet: TabletView, parsed: Tablet, grouping: Grouping, objects: list[str]
    ) -> None:
        self._parsed, self._objects = parsed, objects
        self._is_of_runs = grouping.by == "closing line"
        self._group = {
            entry.id: number for number, group in enumerate(grouping.groups, 1) for entry in group
        }
        self._places = dict(
            zip((entry.id for entry in parsed.entries), citing.places(parsed), strict=True)
        )
        self._numerals = {entry.id: entry.numerals for entry in tablet.entries}
        self._sums = {total: closed for closed in tablet.sums for total in closed.totals}

    def of(self, totals: Sequence[Entry]) -> Iterator[GroupRow | LossRow]:
        """In the tablet's order: groups, the lines between them, losses and totals."""
        lines = (
            entry for entry in self._parsed.entries if has_amount(entry) and entry.role != "edge"
        )
        losses = (aside for aside in self._parsed.asides if aside.kind == "loss")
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

        rows = [(*key, list(together)) for key, together in groupby(items, row_of)]
        for place, (kind, number, members) in enumerate(rows):
            if entries := [member for member in members if isinstance(member, Entry)]:
                beside = rows[max(0, place - 1) : place + 2]
                is_cut = any(other_kind == "loss" for other_kind, _, _ in beside)
                yield self._row(kind, number if kind == "group" else None, entries, is_cut)
            else:
                yield LossRow(kind, members[0].text)

    def _row(self, kind: str, group: int | None, entries: list[Entry], is_cut: bool) -> GroupRow:
        """`is_cut` is whether lines are lost just above or below it."""
        cells: dict[str, list[LineInCell]] = {}
        for entry in entries:
            sign = object_of(entry)
            line = self._line(entry, kind == "totals", shows_signs=sign not in self._objects)
            opens = kind != "totals" and entry is entries[0]
            if sign and sign in self._objects:
                cells.setdefault(sign, []).append(line)
                if opens and has_name(entry) and not self._is_of_runs:
                    cells[FIRST] = [replace(line, is_name_only=True)]
            else:
                cells.setdefault(FIRST if opens or self._is_of_runs else OTHER, []).append(line)
        # One total may take in another, so totals are not added.
        lines = [] if kind == "totals" else [line for in_cell in cells.values() for line in in_cell]
        sums = sums_of(_numerals_in(lines), is_cut or any(entry.amount_lost for entry in entries))
        return GroupRow(kind, group, entries[0].id, self._places[entries[0].id], cells, sums)

    def _line(self, entry: Entry, is_total: bool, shows_signs: bool) -> LineInCell:
        numerals = [
            replace(numeral, closing=self._closing(numeral)) if is_total else numeral
            for numeral in self._numerals.get(entry.id, ())
        ]
        unseen = entry.amount if shows_signs else entry.body
        return LineInCell(entry.id, entry.text, numerals, unseen if has_marks(unseen) else None)

    def _closing(self, total: NumeralView) -> str:
        closed = self._sums.get(total.id)
        if closed and closed.kind != "subset" and not closed.skips:
            return _AS_CORRECTED.get(closed.as_corrected) or closing(closed.accepted)
        return total.outcome if total.misses else UNCHECKED


def _numerals_in(lines: Sequence[LineInCell]) -> list[NumeralView]:
    return [numeral for line in lines if not line.is_name_only for numeral in line.numerals]


def _number(item: Entry | Aside) -> int:
    return item.number if isinstance(item, Aside) else int(item.id.partition(":")[2])


def _line_in_words(line: LineInCell, column: str) -> str:
    if line.is_name_only:
        return line.text
    amounts = " and ".join(map(_amount_in_words, line.numerals)) or "lost"
    if column in (FIRST, OTHER) and line.text:
        amounts = f"{line.text}: {amounts}"
    return f"{amounts}, written {line.marked}" if line.marked else amounts


def _amount_in_words(numeral: NumeralView) -> str:
    has_reading = numeral.exact or numeral.alternatives
    words = numeral.printed.in_words if has_reading else f"{numeral.notation} (no value)"
    return f"{words}, {numeral.closing}" if numeral.closing else words
