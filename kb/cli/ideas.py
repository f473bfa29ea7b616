"""`kb test` and `kb try`."""

from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import kb
from kb.analysis.names import ids
from kb.cli.opening import base_at, reading
from kb.cli.options import Db, Encoding, Format, OutputFormat, Values, Within
from kb.cli.output import FOR_PEOPLE, Rows, print_parts, print_results, print_rows, print_text
from kb.cli.terminal import working
from kb.common.errors import KbError
from loaders.wording import first_of, some

if TYPE_CHECKING:
    from kb.corpus.corpus import Corpus
    from kb.views.verdict import CitedLine, Group, Place

app = typer.Typer()

_MOST_TABLETS, _MOST_PLACES = 12, 2
_TITLES = {
    "gists": "What it records",
    "labels": "Labels",
    "sums": "Sums",
    "findings": "Findings",
    "parallels": "Parallels",
    "links": "Linked tablets",
    "merged": "Signs that would be merged",
    "sequences": "Sequences that would change",
    "companions": "Companions that would change",
    "ratios": "Ratios that would change",
    "moved": "Labels that would move",
    "moved_goods": "Goods that would move",
    "against": "Where the digits forbid it",
    "misses": "Totals that do not close, or cannot be checked",
}


@app.command("test")
def judge(
    claim: Annotated[
        list[str] | None, typer.Argument(help="Such as 'M376 is S' or 'M288 per M388 is 1/2'.")
    ] = None,
    saved: Annotated[
        bool, typer.Option("--saved", help="Instead, test all saved claims again.")
    ] = False,
    within: Within = None,
    values: Values = None,
    words: Annotated[
        Path | None,
        typer.Option("--words", help="For 'values spell words': a file with a word on each line."),
    ] = None,
    encoding: Encoding = None,
    db: Db = None,
    form: Format = "table",
) -> None:
    """Test a claim against the editors' text, with any merges."""
    if saved and (claim or within or values or words):
        raise KbError(
            "--saved tests each saved claim as it is. Give no claim or selection with it."
        )
    if saved:
        _print_saved(db, form)
        return
    from kb.workbench.claims.testing import judge_claim
    from kb.workbench.values import values_and_words

    with reading(db) as reader:
        spelt = values_and_words(reader, values, words, encoding)
        with working("Testing"):
            verdict = judge_claim(reader, " ".join(claim or ()), within, spelt)
        if form in FOR_PEOPLE:
            _print_verdict(verdict, reader.corpus, form)
        else:
            print_rows([asdict(verdict)], form)


def _print_verdict(verdict: "kb.Verdict", corpus: "Corpus", form: OutputFormat) -> None:
    from kb.views.verdict import cited_lines, verdict_view

    view = verdict_view(verdict)
    print_text(f"{verdict.claim}\n\n{view.opening}")
    if view.figure:
        print_text(f"\nQuote {view.figure}. {view.meaning}")
    if view.remarks:
        print_text("".join(f"\n- {remark}" for remark in view.remarks))
    if verdict.matches:
        print_text()
        print_rows(verdict.matches, form)
        return
    examples = [group.examples(_MOST_TABLETS) for group in view.groups]
    lines = cited_lines(corpus, [place for places in examples for place in places])
    for group, places in zip(view.groups, examples, strict=True):
        print_text(f"\n{group.title}: {some(len(group.tablets), 'tablet')}")
        if places:
            print_text()
            print_rows([_place(place, group, lines) for place in places], form)
        if len(group.tablets) > _MOST_TABLETS:
            print_text("... (--format json lists them all)")


def _place(place: "Place", group: "Group", lines: "Mapping[str, CitedLine]") -> dict[str, str]:
    row = {"place": place.id}
    if line := lines.get(place.id):
        row |= {"citation": line.citation, "line": line.body}
        if line.correction:
            row["corrected to"] = line.correction
    if place.partners:
        row["set against"] = " + ".join(lines[partner].body for partner in place.partners)
    others = [other for other in group.tablets[ids.tablet_of(place.id)] if other != place]
    for supports in (place.supports, not place.supports):
        if alike := [other.id for other in others if other.supports == supports]:
            column = "likewise" if supports == place.supports else "but not"
            row[column] = first_of(alike, _MOST_PLACES)
    return row


def _print_saved(db: str | None, form: OutputFormat) -> None:
    from kb.workbench.notebook import judge_saved

    with reading(db) as reader, working("Testing the saved claims"):
        result = judge_saved(reader)
    if form in FOR_PEOPLE:  # where a column with nothing in it only takes room
        filled = [
            column
            for column in result.columns
            if any(row[column] not in (None, "") for row in result.rows)
        ]
        result = result._replace(columns=filled)
    print_results([result], form)


@app.command("try")
def try_(
    file: Annotated[
        Path | None, typer.Argument(help="ATF, or just its lines; - is standard input.")
    ] = None,
    assume: Annotated[
        list[str] | None,
        typer.Option(
            "--assume",
            metavar="CLAIM",
            help="Such as 'M376 is S' or 'M218 is a holder'. Repeat for more.",
        ),
    ] = None,
    merge: Annotated[
        list[str] | None,
        typer.Option("--merge", metavar="SIGNS", help="Such as 'M263~* = M263'. Repeat for more."),
    ] = None,
    encoding: Encoding = None,
    db: Db = None,
    form: Format = "table",
) -> None:
    """Label a tablet, or see what an assumption or a merge would change. Stores nothing."""
    is_typed = file == Path("-")  # a bar would write over the lines as they are typed
    with base_at(db) as base, nullcontext() if is_typed else working("Trying"):
        trial = base.trial(file, assume=assume or (), merge=merge or (), encoding=encoding)
    if form not in FOR_PEOPLE:
        print_parts(asdict(trial) if form == "json" else trial.tables(), form, _TITLES)
        return
    asked = ["labels"] if file else []
    if assume:
        asked += ["moved", "against"]
    if merge:
        asked += ["merged", "sequences", "companions", "ratios", "moved"]
    parts = trial.tables()
    in_short = parts | _in_short(trial)
    for row in parts.pop("gists"):
        print_text(f"{row['tablet']}  {row['gist']}\n")
    for name in (name for name in _TITLES if parts.get(name) or name in asked):
        print_text(f"{_TITLES[name]}: {len(parts[name]):,}\n")
        if in_short[name]:
            print_rows(in_short[name], form)
            print_text()
        if kept := len(parts[name]) - len(in_short[name]):
            print_text(f"Keeping their value: {kept:,} (--format json lists them too)\n")


def _in_short(trial: "kb.Trial") -> dict[str, Rows]:
    from kb.views.trial import trial_view

    view = trial_view(trial)
    labels = [
        {
            "numeral": label.numeral,
            "text": label.text,
            "notation": label.notation,
            "value": label.printed.amount,
            "system": label.printed.name,
            "confidence": label.printed.sureness,
            "basis": label.basis,
            "alternatives": label.alternatives,
            "goods": label.shown_goods.in_short if label.shown_goods else None,
            "holder": label.shown_holder,
        }
        for label in view.labels.values()
    ]
    moved = [move.in_short() for move in view.moved if move.changes_value]
    merged = [
        {"sign": merge.sign, "into": merge.into, "used_alike": merge.used_alike}
        for merge in view.merged
    ]
    return {"labels": labels, "moved": moved, "merged": merged}
