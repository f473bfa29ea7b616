"""`kb show` and `kb read`."""

from typing import Annotated

import typer

from kb.analysis.names import ids
from kb.analysis.numerals.readings import parse_amounts
from kb.cli.opening import reading
from kb.cli.options import Db, Format, Values
from kb.cli.output import FOR_PEOPLE, print_prose, print_rows
from kb.cli.terminal import say
from kb.common.credits import corpus_credit
from kb.common.errors import KbError

app = typer.Typer()


@app.command()
def show(
    name: Annotated[
        list[str],
        typer.Argument(
            metavar="ID", help="Such as P008805, 'MDP 26, 117', M056~f or P008014:6:num."
        ),
    ],
    as_table: Annotated[
        bool, typer.Option("--table", help="A tablet's groups as rows, and its objects as columns.")
    ] = False,
    values: Values = None,
    db: Db = None,
    form: Format = "table",
) -> None:
    """Show a tablet, sign, sequence or digit, or a numeral with the reasons for its label."""
    from kb.cli import layouts
    from kb.queries import parameters
    from kb.queries.record import as_rows
    from kb.views.lookup import hypothesis, spelt_tablet
    from kb.views.tablet import tablet_view

    typed = " ".join(name)
    if not as_table and parameters.meant_as_notation(typed):
        read([typed], form)
        return
    with reading(db) as reader:
        node_id = reader.identify(typed)
        label = ids.label_of(node_id) or ""
        if values and (label != "Tablet" or as_table):
            raise KbError("Only a tablet's lines are spelt here. For signs, use `kb concordance`.")
        if as_table and label != "Tablet":
            raise KbError(f"{node_id} is not a tablet. Leave out --table, or name a tablet.")
        credit = corpus_credit(reader.manifest.synthetic)
        if values:
            print_rows(spelt_tablet(reader, node_id, hypothesis(reader, values, None)), form)
        elif as_table:
            layouts.print_table(reader.corpus, tablet_view(reader, node_id), form)
        elif form == "json":
            [row] = as_rows([layouts.view_of(reader, node_id)])
            print_rows([row | {"credit": credit}], form)
        else:
            layouts.print_view(layouts.view_of(reader, node_id), form)
    print_prose(form, credit)


@app.command()
def read(
    notation: Annotated[list[str], typer.Argument(help="Such as '1(N45) 2(N14) 7(N01)'.")],
    form: Format = "table",
) -> None:
    """Read a notation in every system. Needs no store."""
    from kb.views.numeral import readings_of

    numerals = parse_amounts(" ".join(notation))
    if any(numeral.damage != "none" for numeral in numerals):
        say("Warning: digits are lost, so each value is only a lower bound.")
    if len(numerals) > 1:
        say("Warning: plain and modified digits are separate numerals, so they are read apart.")
    rows = [
        ({"notation": numeral.notation} if len(numerals) > 1 else {})
        | (reading.for_people() if form in FOR_PEOPLE else reading.as_row())
        for numeral in numerals
        for reading in readings_of(numeral)
    ]
    print_rows(rows, form)
