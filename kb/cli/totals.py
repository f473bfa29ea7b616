"""`kb totals`."""

from typing import Annotated, Literal

import typer

from kb.cli.opening import reading
from kb.cli.options import Db, Format, Within
from kb.cli.output import FOR_PEOPLE, print_prose, print_rows
from kb.cli.terminal import say, working

app = typer.Typer()

_ROWS_FOR_PEOPLE = 20


@app.command()
def totals(
    by: Annotated[
        Literal["goods", "holder", "header", "site", "seal", "tablet"],
        typer.Option("--by", help="What else divides the rows. Goods and units always do."),
    ] = "goods",
    goods: Annotated[
        str | None, typer.Option("--goods", metavar="SIGN", help="Only these, as in M288.")
    ] = None,
    within: Within = None,
    lines: Annotated[
        bool, typer.Option("--lines", help="Instead, list the amounts behind the rows.")
    ] = False,
    limit: Annotated[
        int | None,
        typer.Option("--limit", min=1, help="The most totals. Default: 20, or all for a file."),
    ] = None,
    db: Db = None,
    form: Format = "table",
) -> None:
    """Add up what the tablets record, with the doubt of each figure."""
    from kb.views.totals import HOW_TO_READ, Totals

    with reading(db) as reader, working("Adding up"):
        added = Totals(reader, by, goods, within)
    is_for_people = form in FOR_PEOPLE
    rows = added.rows[: limit or (_ROWS_FOR_PEOPLE if is_for_people else None)]
    remarks = added.remarks
    if len(rows) < len(added.rows):
        remarks.append(f"These are {len(rows):,} of {len(added.rows):,} totals. Raise --limit.")
    if lines:
        print_rows([line for row in rows for line in added.lines(row)], form)
    elif is_for_people:
        print_rows([total.for_people() for total in added.figures(rows)], form)
        print_prose(form, HOW_TO_READ)
    else:
        print_rows(added.figures(rows), form)
    if is_for_people:
        print_prose(form, *remarks)
    else:
        say("\n".join(remarks))
