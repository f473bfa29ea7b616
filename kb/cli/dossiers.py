"""`kb dossier` and `kb compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from kb.analysis.names import ids
from kb.cli.opening import base_at, reading
from kb.cli.options import Db, Encoding, Format, OutputFormat
from kb.cli.output import FOR_PEOPLE, print_parts, print_rows, print_text
from kb.cli.terminal import say, working
from kb.common.errors import KbError
from kb.common.thresholds import SIGNIFICANT
from loaders.wording import first_of, some

if TYPE_CHECKING:
    from kb.views.dossier import SideView

app = typer.Typer()

_MOST_PLACES = 4
_MOST_LISTED = 30


@app.command()
def dossier(
    selection: Annotated[
        list[str], typer.Argument(help="Such as 'seal PES0329' or 'site Yahya and sign M288'.")
    ],
    against: Annotated[
        str | None,
        typer.Option("--against", metavar="SELECTION", help="Compare with these, both ways."),
    ] = None,
    max_q: Annotated[
        float, typer.Option("--max-q", min=0, max=1, help="The highest false-discovery rate.")
    ] = SIGNIFICANT,
    tablets: Annotated[bool, typer.Option("--tablets", help="Only list its tablets.")] = False,
    db: Db = None,
    form: Format = "table",
) -> None:
    """Say what sets some tablets apart from the rest."""
    from kb.queries.selecting import select
    from kb.views.dossier import COLUMNS, dossier_view, tablets_of

    with reading(db) as reader:
        if tablets:
            print_rows(tablets_of(reader, select(reader, " ".join(selection)).tablets), form)
            return
        with working("Comparing"):
            view = dossier_view(reader, " ".join(selection), against, max_q)
    if form in FOR_PEOPLE:
        for side in view.sides:
            _print_side(side, view.tablets if side is view else [], form)
        return
    print_rows(view.as_rows(), form, COLUMNS)
    for remark in dict.fromkeys(remark for side in view.sides for remark in side.remarks):
        say(remark)


def _print_side(side: "SideView", tablets: list[str], form: OutputFormat) -> None:
    print_text(f"{side.selection}: {some(side.size, 'tablet')}, against {side.others:,}")
    if len(tablets) == side.size <= _MOST_LISTED:  # none is left out
        print_text(" ".join(tablets))
    print_text()
    if side.marks:
        print_rows(
            [m.as_row() | {"places": first_of(m.places, _MOST_PLACES, " ")} for m in side.marks],
            form,
        )
    elif side.can_be_shuffled:
        print_text("Nothing stands on these tablets more often than chance would have it.")
    print_text("".join(f"\n{remark}\n" for remark in side.remarks))


@app.command()
def compare(
    what: Annotated[
        list[str], typer.Argument(help="Two tablets; or a file, folder or archive of ATF.")
    ],
    encoding: Encoding = None,
    db: Db = None,
    form: Format = "table",
) -> None:
    """Set two tablets side by side, or another edition against the store. Stores nothing."""
    from kb.views.comparison import comparison_view

    if len(what) == 2 and not any(Path(word).exists() for word in what):
        with reading(db) as reader:
            print_rows(comparison_view(reader, *what).as_rows(), form)
        return
    if len(what) != 1 or (ids.label_of(ids.canonical(what[0])) and not Path(what[0]).exists()):
        raise KbError(
            "Give two tablets, or one file or folder. Put a name such as 'MDP 17, 112' in quotes."
        )
    with base_at(db) as base, working("Comparing"):
        parts = base.compare_edition(what[0], encoding=encoding)
    counts = parts["counts"]
    if form in FOR_PEOPLE:
        said = (f"{count:,} {name.replace('_', ' ')}" for name, count in counts.items())
        print_text(f"Tablets: {', '.join(said)}.\n")
    if form != "json":
        del parts["counts"], parts["remarks"]
    titles = {name: f"{name.capitalize()} that it touches" for name in parts}
    print_parts(parts, form, titles)
