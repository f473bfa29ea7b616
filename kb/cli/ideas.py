"""`kb test` and `kb try`."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import kb
from kb.cli.options import Db, Encoding, Format, OutputFormat, Values, Within, reading
from kb.cli.output import FOR_PEOPLE, print_parts, print_results, print_rows, print_text
from kb.common.errors import KbError
from kb.graph.stores.store import Store
from kb.names import ids
from kb.numerals.wording import Printed, percent
from loaders.wording import first_of, some

if TYPE_CHECKING:
    from kb.views.verdict import CitedLine, Group, Place

app = typer.Typer()

_MOST_TABLETS, _MOST_PLACES = 12, 2
_TITLES = {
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
    """Test a claim against the tablets as their editors give them."""
    if saved and (claim or within or values or words):
        raise KbError(
            "--saved tests each saved claim as it is. Give no claim or selection with it."
        )
    if saved:
        _print_saved(db, form)
        return
    with kb.open(db) as base:
        verdict = base.test(
            " ".join(claim or ()), within=within, values=values, words=words, encoding=encoding
        )
    if form not in FOR_PEOPLE:
        print_rows([asdict(verdict)], form)
        return
    with reading(db) as reader:
        _print_verdict(verdict, reader.store, form)


def _print_verdict(verdict: "kb.Verdict", store: Store, form: OutputFormat) -> None:
    from kb.views.verdict import cited_lines, verdict_view

    view = verdict_view(verdict)
    print_text(f"{verdict.claim}\n\n{view.opening}")
    if view.figure:
        print_text(f"\nQuote {view.figure}. {view.meaning}")
    if view.remarks:
        print_text("".join(f"\n- {each}" for each in view.remarks))
    if verdict.matches:
        print_text()
        print_rows(verdict.matches, form)
        return
    for group in view.groups:
        print_text(f"\n{group.title}: {some(len(group.tablets), 'tablet')}")
        if places := group.examples(_MOST_TABLETS):
            print_text()
            lines = cited_lines(store, places)
            print_rows([_place(each, group, lines) for each in places], form)
        if len(group.tablets) > _MOST_TABLETS:
            print_text("... (--format json lists them all)")


def _place(place: "Place", group: "Group", lines: "Mapping[str, CitedLine]") -> dict[str, str]:
    row = {"place": place.id}
    if line := lines.get(place.id):
        row |= {"citation": line.citation, "line": line.body}
    if place.partners:
        row["set against"] = " + ".join(lines[each].body for each in place.partners)
    others = [each for each in group.tablets[ids.tablet_of(place.id)] if each != place]
    for supports in (place.supports, not place.supports):
        if own := [each.id for each in others if each.supports == supports]:
            column = "likewise" if supports == place.supports else "but not"
            row[column] = first_of(own, _MOST_PLACES)
    return row


def _print_saved(db: str | None, form: OutputFormat) -> None:
    from kb.jobs.kept import Kept
    from kb.workbench.in_memory import StoreInMemory
    from kb.workbench.notebook import judge_saved

    with reading(db) as reader:
        result = judge_saved(StoreInMemory(reader, Kept(reader.store)))
    if form in FOR_PEOPLE:  # where a column with nothing in it only takes room
        filled = [c for c in result.columns if any(row[c] not in (None, "") for row in result.rows)]
        result = result._replace(columns=filled)
    print_results([result], form)


@app.command("try")
def try_(
    file: Annotated[
        Path | None, typer.Argument(help="ATF, or just its lines; - is standard input.")
    ] = None,
    assume: Annotated[
        list[str] | None,
        typer.Option("--assume", metavar="CLAIM", help="Such as 'M376 is S'. Repeat for more."),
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
    with kb.open(db) as base:
        parts = asdict(base.trial(file, assume=assume or (), merge=merge or (), encoding=encoding))
    if form not in FOR_PEOPLE:
        print_parts(parts, form, _TITLES)
    else:
        asked = ["labels"] if file else []
        if assume:
            asked += ["moved", "against"]
        if merge:
            asked += ["merged", "sequences", "companions", "ratios", "moved"]
        for name in (each for each in _TITLES if parts[each] or each in asked):
            _print_part(name, parts[name], form)


def _print_part(name: str, rows: list[dict[str, Any]], form: OutputFormat) -> None:
    print_text(f"{_TITLES[name]}: {len(rows):,}\n")
    shown = [row for row in rows if row.get("changes_value", True)]
    if shown:
        print_rows([_IN_SHORT.get(name, dict)(row) for row in shown], form)
        print_text()
    if kept := len(rows) - len(shown):
        print_text(f"Keeping their value: {kept:,} (--format json lists them too)\n")


def _label(row: dict[str, Any]) -> dict[str, Any]:
    printed = Printed.of(row)
    return {name: row[name] for name in ("numeral", "text", "notation")} | {
        "value": printed.amount,
        "system": printed.name,
        "confidence": printed.sureness,
        "basis": row["basis"],
        "alternatives": row["alternatives"],
    }


def _move(row: dict[str, Any]) -> dict[str, Any]:
    def label(when: str) -> str:
        parts = (
            (row[f"{when}_{name}"], row[f"{when}_{doubt}"])
            for name, doubt in (("system", "confidence"), ("value", "value_confidence"))
        )
        said = [f"{text} ({percent(p)})" if p < 1 else text for text, p in parts if text]
        return ", ".join(said) or "no label"

    shown = {name: row[name] for name in ("numeral", "object", "notation")}
    return shown | {"from": label("old"), "to": label("new"), "why": row["why"]}


def _merged(row: dict[str, Any]) -> dict[str, Any]:
    return {name: row[name] for name in ("sign", "into", "used_alike")}


_IN_SHORT = {"labels": _label, "moved": _move, "merged": _merged}
