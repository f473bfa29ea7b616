"""In which groups did the scribe write a tablet's lines, such as an owner and his animals?

The editor's labels may show them. Or else the same objects follow each other again and again:

>>> from kb.analysis.examples import tablet
>>> herd = ["M801 M720 , 2(N01)", "M721 , 1(N01)", "M722 , 3(N01)"]
>>> grouping = grouping_of(tablet(*herd * 4))
>>> grouping.by, [len(group) for group in grouping.groups]
('order', [3, 3, 3, 3])

No digit is looked at, so a group cannot have been cut to fit the arithmetic that is done in it.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from kb.analysis.accounts.account import has_amount, has_name, object_of
from kb.analysis.accounts.patterns import MOSTLY, Cut, Line, closing_objects, cut_by_order
from kb.analysis.accounts.total_lines import total_lines
from loaders.atf.names import base
from loaders.records import Entry, Tablet

GroupedBy = Literal["labels", "order", "closing line"]

_LEAST_LINES = 4  # two groups of two
_NUMBER = re.compile(r"\d*")
_SUB_LABEL = re.compile(r"\d+'*\.?[a-z]", re.I)  # `2a`, `2.A'` or `7.a1`


class Grouping(NamedTuple):
    by: GroupedBy
    groups: list[list[Entry]]  # each has two lines or more


def grouping_of(tablet: Tablet) -> Grouping | None:
    """None unless the editor marks groups, or the lines follow a pattern that beats chance."""
    totals = total_lines(tablet)
    stretches = list(_stretches(tablet, {entry.id for entry in totals}))
    labelled = list(_by_labels([entry for stretch in stretches for entry in stretch]))
    is_long = sum(map(len, stretches)) >= _LEAST_LINES
    if len(labelled) < 2 and is_long and (by_pattern := _by_pattern(stretches, totals)):
        return by_pattern
    return Grouping("labels", labelled) if labelled else None


def _stretches(tablet: Tablet, totals: set[str]) -> Iterator[list[Entry]]:
    """The entries that have amounts and are no totals, cut wherever lines are lost."""
    stretch: list[Entry] = []
    for entry in tablet.entries:
        if entry.break_before:
            yield stretch
            stretch = []
        if entry.role == "entry" and has_amount(entry) and entry.id not in totals:
            stretch.append(entry)
    yield stretch


def _by_labels(entries: Sequence[Entry]) -> Iterator[list[Entry]]:
    def numbered(entry: Entry) -> tuple[str, int, str]:
        return entry.surface, entry.column, _NUMBER.findall(entry.label)[0]

    for _, same_number in groupby(entries, numbered):
        lines = list(same_number)
        if len(lines) > 1 and all(_SUB_LABEL.match(line.label) for line in lines[1:]):
            yield lines


def _by_pattern(stretches: list[list[Entry]], totals: list[Entry]) -> Grouping | None:
    lines = tuple(tuple(map(_line, stretch)) for stretch in stretches)

    def pieces(cut: Cut) -> list[list[Entry]]:
        groups = []
        for entries, as_lines in zip(stretches, lines, strict=True):
            groups += [entries[piece] for piece in cut.pieces(as_lines)]
        return [group for group in groups if len(group) > 1 and any(map(object_of, group))]

    if cut := cut_by_order(lines):
        return Grouping("order", pieces(cut))
    if closers := closing_objects(lines, tuple(map(_line, totals))):
        runs = [piece for piece in pieces(Cut(after=closers)) if object_of(piece[-1]) in closers]
        return Grouping("closing line", _without_unclosed(runs)) if len(runs) > 1 else None
    return None


def _without_unclosed(runs: list[list[Entry]]) -> list[list[Entry]]:
    """Lines that lack their closing line are no part of the next run.

    That shows where one sign opens nearly every run, and in a few starts again after a bare object.
    """
    [(opener, times)] = Counter(_first_sign(run[0]) for run in runs).most_common(1)

    def start(run: list[Entry]) -> int:
        """The last line that opens afresh, or 0."""
        for index in reversed(range(1, len(run))):
            entry, above = run[index], run[index - 1]
            if has_name(entry) and _first_sign(entry) == opener and not has_name(above):
                return index
        return 0

    starts = list(map(start, runs))
    opens_most_runs = opener and times >= MOSTLY * len(runs)
    few_start_again = 2 * sum(map(bool, starts)) < len(runs)
    if not (opens_most_runs and few_start_again):
        return runs
    return [run[index:] for run, index in zip(runs, starts, strict=True)]


def _first_sign(entry: Entry) -> str | None:
    return base(entry.signs[0].name) if entry.signs else None


def _line(entry: Entry) -> Line:
    return Line(object_of(entry), has_name(entry))
