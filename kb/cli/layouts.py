"""How `kb show` lays out each kind of answer."""

import shutil
import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import singledispatch

from kb.analysis.names import ids
from kb.analysis.numerals.wording import Printed, percent
from kb.cli.options import OutputFormat
from kb.cli.output import FOR_PEOPLE, print_parts, print_prose, print_rows, print_text, width_of
from kb.corpus.corpus import Corpus
from kb.graph.tables import Row
from kb.queries.nodes import node
from kb.queries.reader import Reader
from kb.queries.record import Record, as_rows
from kb.views.digit import ABOUT_STEPS, DigitView, digit_view
from kb.views.numeral import NumeralView
from kb.views.ready_dossiers import seal_view
from kb.views.remarks import FindingView, NoteView
from kb.views.sequence import SequenceView, sequence_view
from kb.views.sign import SignView, sign_view
from kb.views.table import HOW_TO_READ, table_view
from kb.views.tablet import EntryView, NumeralWithReasons, TabletView, numeral_view, tablet_view
from loaders.wording import some

_OF_A_NUMERAL = ("numeral", "readings", "value", "system", "confidence", "basis", "alternatives")
_OF_GOODS = ("goods", "goods_confidence", "goods_basis")
_WIDEST = 120  # characters, unless the terminal is wider
_MAY_BE_EMPTY = ("goods", "holder", "translation")
_VIEWS: dict[str, Callable[[Reader, str], Record]] = {
    "Tablet": tablet_view,
    "Numeral": numeral_view,
    "Sign": sign_view,
    "Digit": digit_view,
    "Seal": seal_view,
    "Sequence": sequence_view,
}


def view_of(reader: Reader, node_id: str) -> Record | Row:
    label = ids.label_of(node_id) or ""
    view = _VIEWS.get(label)
    return view(reader, node_id) if view else node(reader, label, node_id)


@singledispatch
def print_view(view: Record | Row, form: OutputFormat) -> None:
    [row] = as_rows([view])
    print_rows([{"property": key, "value": value} for key, value in row.items()], form)


@print_view.register
def _tablet(tablet: TabletView, form: OutputFormat) -> None:
    _heading(form, tablet.id, tablet.designation, tablet.provenience, tablet.url)
    _heading(form, tablet.gist)
    rows = [row for entry in tablet.entries for row in _rows(entry, form in FOR_PEOPLE)]
    if form in FOR_PEOPLE:  # where a column with nothing in it only takes room
        empty = [name for name in _MAY_BE_EMPTY if not any(row[name] for row in rows)]
        rows = [{name: row[name] for name in row if name not in empty} for row in rows]
    print_rows(rows, form)
    owners: list[EntryView | TabletView] = [*tablet.entries, tablet]
    remarks = (line for owner in owners for line in _remarks(owner.notes, owner.findings))
    corrected = (f"{entry.id}: {said}" for entry in tablet.entries for said in entry.as_corrected)
    print_prose(form, *_totals(tablet), *corrected, *remarks)
    if tablet.grouped_by:
        print_prose(form, f"Its lines stand in groups: see `kb show {tablet.id} --table`.")


def _rows(entry: EntryView, is_for_people: bool) -> Iterator[Row]:
    line: Row = {"id": entry.id, "surface": entry.surface, "line": entry.label, "text": entry.text}
    line |= dict.fromkeys(_OF_A_NUMERAL)
    line |= {"numeral" if is_for_people else "amount": entry.amount}
    if not entry.numerals:
        yield line | _account(entry, None, is_for_people)
    for numeral in entry.numerals:
        written, readings, printed = numeral.notation, numeral.all_readings, _as_stored(numeral)
        if is_for_people:
            readings, printed = numeral.readings_in_words, numeral.printed
            if entry.amount:  # which has the editor's marks
                written = f"{written}, in {entry.amount}" if entry.numerals[1:] else entry.amount
        options = numeral.exact and numeral.alternatives
        values = written, readings, numeral.shown, printed.name, printed.sureness, numeral.basis
        of_numeral = dict(zip(_OF_A_NUMERAL, (*values, options), strict=True))
        yield line | {"id": numeral.id} | of_numeral | _account(entry, numeral, is_for_people)


def _account(entry: EntryView, numeral: NumeralView | None, is_for_people: bool) -> Row:
    goods = numeral and numeral.shown_goods
    if is_for_people:
        row: Row = {"goods": goods and goods.in_short, "holder": entry.shown_holder}
    else:
        row = {name: getattr(numeral, name, None) for name in _OF_GOODS}
        row |= {"holder": entry.holder, "holder_confidence": entry.holder_confidence}
    return row | {"translation": entry.translation}


def _as_stored(numeral: NumeralView) -> Printed:
    """Programs get the system that the graph has, however open it is."""
    return numeral.printed._replace(
        name=numeral.system, confidence=numeral.confidence, editors_doubt=None
    )


def print_table(corpus: Corpus, tablet: TabletView, form: OutputFormat) -> None:
    table = table_view(corpus, tablet)
    _heading(form, tablet.id, tablet.designation)
    rows = table.in_words() if form in FOR_PEOPLE else table.as_rows()
    if form == "table" and width_of(rows) > max(shutil.get_terminal_size().columns, _WIDEST):
        _print_row_by_row(rows)
    else:
        print_rows(rows, form)
    print_prose(form, table.explanation, HOW_TO_READ, *_totals(tablet))


def _print_row_by_row(rows: Sequence[Row]) -> None:
    for row in rows:
        (_, group), (_, place), *cells = row.items()
        title = f"group {group}" if isinstance(group, int) else group.replace("none", "no group")
        print_text(f"{place} ({title})")
        for name, words in (cell for cell in cells if cell[1]):
            print_text(textwrap.fill(f"  {name:<12}  {words}", _WIDEST, subsequent_indent=" " * 16))


def _totals(tablet: TabletView) -> Iterator[str]:
    for closed in tablet.sums:
        if closed.as_corrected or closed.accepted:
            doubt = f". {closed.doubt}" if closed.as_corrected else ""
            yield f"{closed.total_id}: {closed.equation}{doubt}"
    yield from (
        f"{numeral.id} {numeral.outcome}. {' '.join(numeral.misses)}"
        for numeral in tablet.numerals
        if numeral.misses
    )


@print_view.register
def _numeral(numeral: NumeralWithReasons, form: OutputFormat) -> None:
    _heading(form, numeral.id, numeral.atf)
    rows = (
        reading.for_people(probability=percent(reading.p) if reading.p else None)
        for reading in numeral.readings
    )
    print_rows(rows, form)
    print_prose(
        form, *numeral.why, *numeral.as_corrected, *_remarks(numeral.notes, numeral.findings)
    )
    for reason in numeral.reasons:
        print_prose(
            form,
            f"{reason.question} The chance of {reason.of}, step by step:",
            *(f"{percent(step.p):>4}  {step.text}" for step in reason.steps),
            *filter(None, [reason.together]),
        )


@print_view.register
def _sign(sign: SignView, form: OutputFormat) -> None:
    uses = f"{some(sign.count, 'time')} on {some(sign.tablets, 'tablet')}"
    _heading(form, sign.id, f"{sign.kind}, written {uses}")
    _heading(form, sign.function_in_words, sign.place)
    print_rows(sign.systems, form)
    print_prose(form, *sign.profile)
    lists = {
        "Base": [sign.base] if sign.base != sign.id else [],
        "Variants": [variant.id for variant in sign.variants],
        "Parts": [part.id for part in sign.parts],
        "Compounds": [compound.id for compound in sign.compounds],
        "Merged into": [sign.merged_into] if sign.merged_into else [],
        "Sequences": [f"{sequence.sequence} (q {sequence.q:.2g})" for sequence in sign.sequences],
        "Used like": [f"{other.sign} ({other.similarity:.2f})" for other in sign.alike],
        "Companions": [f"{companion.sign} (q {companion.q:.2g})" for companion in sign.companions],
        "Ratios": [f"{ratio.id} (q {ratio.q:.2g})" for ratio in sign.ratios],
    }
    said = (f"{title}: {', '.join(items)}" for title, items in lists.items() if items)
    print_prose(form, *said, *_remarks(sign.notes))


@print_view.register
def _digit(digit: DigitView, form: OutputFormat) -> None:
    uses = f"in {some(digit.numerals, 'numeral')} on {some(digit.tablets, 'tablet')}"
    _heading(form, digit.id, uses)
    if not digit.systems:
        _heading(form, "It is a digit of no proto-Elamite system.")
        return
    steps = [
        {"step": step.claim, "witnessed_by": step.witnessed_by, "tablets": step.tablets}
        for step in digit.steps
    ]
    titles = {"values": "Its values in N01", "steps": "The steps that those rest on"}
    print_parts({"values": as_rows(digit.systems), "steps": steps}, form, titles)
    print_prose(form, ABOUT_STEPS, *filter(None, [digit.remark]))


@print_view.register
def _sequence(sequence: SequenceView, form: OutputFormat) -> None:
    _heading(form, sequence.id)
    _heading(form, sequence.summary, "Its other spellings:" if sequence.spellings else None)
    print_rows(sequence.spellings, form)
    print_prose(form, f"`kb concordance '{sequence.id}'` lists its lines.")


def _heading(form: OutputFormat, *parts: str | None) -> None:
    if form in FOR_PEOPLE:
        print_text("  ".join(filter(None, parts)) + "\n")


def _remarks(notes: Sequence[NoteView], findings: Sequence[FindingView] = ()) -> Iterator[str]:
    yield from (f"{finding.target}: {finding.message}" for finding in findings)
    yield from (
        f"{note.id}, {note.kind} by {note.author} ({note.status}): {note.text}" for note in notes
    )
