"""`kb concordance` and `kb values`."""

from itertools import groupby
from pathlib import Path
from typing import Annotated, Literal

import typer

from kb.cli.opening import reading, writing
from kb.cli.options import Author, Db, Encoding, Format, Keep, Values, Within
from kb.cli.output import FOR_PEOPLE, print_rows, print_text
from kb.cli.terminal import say
from loaders.wording import first_of, some

app = typer.Typer()
values_app = typer.Typer(no_args_is_help=True, help="Keep named sets of sound values for signs.")
app.add_typer(values_app, name="values")

_MOST_TALLIED = 8
_IN_SHORT = ("entry", "before", "match", "after", "amount", "spelt_as_hypothesis")


@app.command()
def concordance(
    signs: Annotated[list[str], typer.Argument(help="Such as 'M124 * M288', M263~* or M362+*.")],
    sort: Annotated[
        Literal["place", "before", "after", "value"],
        typer.Option("--sort", help="By tablet, by the signs on either side, or by amount."),
    ] = "place",
    within: Within = None,
    values: Values = None,
    encoding: Encoding = None,
    db: Db = None,
    form: Format = "table",
) -> None:
    """List the lines that have some signs in a row, and what stands around them."""
    from kb.views.lookup import look_up

    with reading(db) as reader:
        looked_up = look_up(reader, " ".join(signs), sort, within, values, encoding)
    lines = looked_up.as_rows()
    if form not in FOR_PEOPLE:
        print_rows(lines, form)
        return
    print_rows([{name: row[name] for name in _IN_SHORT if name in row} for row in lines], form)
    for where, tallies in groupby(looked_up.tallies, lambda tally: tally.where):
        said = [f"{tally.sign} ({tally.tablets})" for tally in tallies]
        print_text(f"\n{where.capitalize()}, by tablets: {first_of(said, _MOST_TALLIED)}")


@values_app.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="A table with the columns sign and value.")],
    name: Annotated[
        str | None, typer.Option("--name", help="Of the set. Default: the file's name.")
    ] = None,
    keep: Keep = None,
    author: Author = None,
    encoding: Encoding = None,
    db: Db = None,
) -> None:
    """Add a table's values to a set. Signs that it leaves out keep theirs."""
    from kb.workbench.values import import_values

    with writing(db) as reader:
        name, added = import_values(reader, file, name, author, encoding, keep)
    say(f"Imported {some(len(added), 'new value')} into the set '{name}'.")


@values_app.command("list")
def list_(db: Db = None, form: Format = "table") -> None:
    """List the values of every set."""
    from kb.workbench.values import value_rows

    with reading(db) as reader:
        print_rows(value_rows(reader), form, ("set", "sign", "value"))


@values_app.command()
def remove(name: Annotated[str, typer.Argument(help="The set's name.")], db: Db = None) -> None:
    """Delete a whole set for good."""
    from kb.workbench.values import remove_values

    with writing(db) as reader:
        say(f"Removed {some(len(remove_values(reader, name)), 'value')}.")
