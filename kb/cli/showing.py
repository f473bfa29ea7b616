"""`kb show` and `kb read`."""

from collections.abc import Iterable
from typing import Annotated, Any

import typer

from kb import ids
from kb.accounts.total_lines import outcome_of_misses
from kb.cli.options import Db, Format, OutputFormat, Values, reading
from kb.cli.output import print_rows, print_text
from kb.cli.terminal import say
from kb.credits import corpus_credit
from kb.errors import KbError
from kb.numerals.readings import parse_amounts
from kb.numerals.wording import label_in_words, percent
from kb.queries.rendering import some
from kb.views.numeral import readings_of

View = dict[str, Any]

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
    """Show a tablet, a sign, a sequence, or a numeral with the reasons for its label."""
    from kb.queries import parameters
    from kb.views.dossier import seal_view
    from kb.views.lookup import hypothesis, spelt_tablet
    from kb.views.sequence import sequence_view
    from kb.views.sign import sign_view
    from kb.views.tablet import node, numeral_view, tablet_view

    typed = " ".join(name)
    if not as_table and parameters.meant_as_notation(typed):
        read([typed], form)
        return
    with reading(db) as reader:
        node_id = reader.identify(typed)
        label = ids.label_of(node_id) or ""
        reader.warn()
        if values and (label != "Tablet" or as_table):
            raise KbError("Only a tablet's lines are spelt here. For signs, use `kb concordance`.")
        if values:
            print_rows(spelt_tablet(reader, node_id, hypothesis(reader, values, None)), form)
            _prose(form, corpus_credit(reader.manifest().synthetic))
            return
        view, printer = {
            "Tablet": (tablet_view, _print_tablet),
            "Numeral": (numeral_view, _print_numeral),
            "Sign": (sign_view, _print_sign),
            "Seal": (seal_view, _print_properties),
            "Sequence": (sequence_view, _print_sequence),
        }.get(label, (lambda reader, key: node(reader, label, key), _print_properties))
        if as_table and label != "Tablet":
            raise KbError(f"{node_id} is not a tablet. Leave out --table, or name a tablet.")
        found = view(reader, node_id) | {"credit": corpus_credit(reader.manifest().synthetic)}
    if as_table:
        _print_table(found, form)
        _prose(form, found["credit"])
    elif form == "json":
        print_rows([found], form)
    else:
        printer(found, form)
        _prose(form, found["credit"])


@app.command()
def read(
    notation: Annotated[list[str], typer.Argument(help="Such as '1(N45) 2(N14) 7(N01)'.")],
    form: Format = "table",
) -> None:
    """Read a notation in every system. Needs no store."""
    numerals = parse_amounts(" ".join(notation))
    if any(each.damage != "none" for each in numerals):
        say("Warning: digits are lost, so each value is only a lower bound.")
    if len(numerals) > 1:
        say("Warning: plain and modified digits are separate numerals, so they are read apart.")
    rows = [
        ({"notation": each.notation} if len(numerals) > 1 else {}) | row
        for each in numerals
        for row in readings_of(each)
    ]
    if form in ("table", "markdown"):
        _print_readings(rows, form)
    else:
        print_rows(rows, form)


def _prose(form: OutputFormat, *lines: str) -> None:
    """Words go around a table for people, and stay out of one for programs."""
    if form in ("table", "markdown") and lines:
        print_text("\n" + ("\n" if form == "table" else "\n\n").join(lines))


def _heading(form: OutputFormat, *parts: str | None) -> None:
    if form in ("table", "markdown"):
        print_text("  ".join(filter(None, parts)) + "\n")


def _print_readings(readings: Iterable[View], form: OutputFormat) -> None:
    rows = [
        ({"notation": each["notation"]} if "notation" in each else {})
        | {"system": each["system"], "name": each["name"], "value": each["exact"]}
        | ({"probability": percent(each["p"]) if each["p"] else None} if "p" in each else {})
        | {"ruled_out": each["ruled_out"]}
        for each in readings
    ]
    print_rows(rows, form)


def _remarks(owner: View) -> list[str]:
    findings = (f"{each['target']}: {each['message']}" for each in owner.get("findings", ()))
    notes = (
        f"{each['id']}, {each['kind']} by {each['author']} "
        f"({each.get('status', 'attached')}): {each['text']}"
        for each in owner["notes"]
    )
    return [*findings, *notes]


def _print_tablet(tablet: View, form: OutputFormat) -> None:
    _heading(
        form, tablet["id"], tablet.get("designation"), tablet.get("provenience"), tablet.get("url")
    )
    is_for_people = form in ("table", "markdown")
    rows = [
        {
            "id": numeral.get("id", entry["id"]),
            "surface": entry["surface"],
            "line": entry["label"],
            "text": entry["text"],
            "numeral": _as_written(entry, numeral) if is_for_people else numeral.get("notation"),
            "readings": numeral.get("readings_in_words" if is_for_people else "all_readings"),
            "value": numeral.get("shown"),
            **label_in_words(numeral),
            # Programs get the system that the graph has, however open it is.
            **({} if is_for_people else _label_as_stored(numeral)),
            "basis": numeral.get("basis"),
            "alternatives": numeral.get("alternatives") if "exact" in numeral else None,
            **({} if is_for_people else {"amount": entry.get("amount")}),
        }
        for entry in tablet["entries"]
        for numeral in entry["numerals"] or [{}]
    ]
    print_rows(rows, form)
    remarks = (line for owner in (*tablet["entries"], tablet) for line in _remarks(owner))
    _prose(form, *_totals(tablet), *remarks)
    if "grouped_by" in tablet:
        _prose(form, f"Its lines stand in groups: see `kb show {tablet['id']} --table`.")


def _as_written(entry: View, numeral: View) -> str | None:
    """The line's whole amount with its marks, and which part of it this row is about."""
    amount, notation = entry.get("amount"), numeral.get("notation")
    if amount and len(entry["numerals"]) > 1:
        return f"{notation}, in {amount}"
    return amount or notation


def _totals(tablet: View) -> list[str]:
    sums = [
        f"{each['total_id']}: {each['equation']}" for each in tablet["sums"] if each["accepted"]
    ]
    misses = [
        f"{numeral['id']} {outcome_of_misses(numeral['misses'])}. {' '.join(numeral['misses'])}"
        for entry in tablet["entries"]
        for numeral in entry["numerals"]
        if "misses" in numeral
    ]
    return [*sums, *misses]


def _print_table(tablet: View, form: OutputFormat) -> None:
    from kb.views.table import HOW_TO_READ, as_text, table_view

    table = table_view(tablet)
    _heading(form, tablet["id"], tablet.get("designation"))
    print_rows(as_text(table), form)
    _prose(form, table["explanation"], HOW_TO_READ, *_totals(tablet))


def _label_as_stored(numeral: View) -> dict[str, str | None]:
    return label_in_words({key: numeral.get(key) for key in ("system", "confidence", "basis")})


def _print_numeral(numeral: View, form: OutputFormat) -> None:
    _heading(form, numeral["id"], numeral["atf"])
    _print_readings(numeral["readings"], form)
    _prose(form, *numeral["why"], *_remarks(numeral))
    for each in numeral["reasons"]:
        steps = (f"{percent(step['p']):>4}  {step['text']}" for step in each["steps"])
        _prose(
            form,
            f"{each['question']} The chance of {each['of']}, step by step:",
            *steps,
            *filter(None, [each.get("together")]),
        )


def _print_sign(sign: View, form: OutputFormat) -> None:
    uses = f"{some(sign['count'], 'time')} on {some(sign['tablets'], 'tablet')}"
    _heading(form, sign["id"], f"{sign['kind']}, written {uses}")
    if sign["place"]:
        _heading(form, sign["place"])
    print_rows(sign["systems"], form)
    _prose(form, *sign["profile"])
    lists = {
        "Base": [sign["base"]] if sign["base"] != sign["id"] else [],
        **{
            key.title(): [each["id"] for each in sign[key]]
            for key in ("variants", "parts", "compounds")
        },
        "Merged into": [sign["merged_into"]] if "merged_into" in sign else [],
        "Sequences": [f"{each['sequence']} (q {each['q']:.2g})" for each in sign["sequences"]],
        "Used like": [f"{each['sign']} ({each['similarity']:.2f})" for each in sign["alike"]],
        "Companions": [f"{each['sign']} (q {each['q']:.2g})" for each in sign["companions"]],
        "Ratios": [f"{each['id']} (q {each['q']:.2g})" for each in sign["ratios"]],
    }
    _prose(
        form,
        *(f"{title}: {', '.join(items)}" for title, items in lists.items() if items),
        *_remarks(sign),
    )


def _print_sequence(sequence: View, form: OutputFormat) -> None:
    _heading(form, sequence["id"])
    _heading(form, sequence["summary"], "Its other spellings:" if sequence["spellings"] else None)
    print_rows(sequence["spellings"], form)
    _prose(form, f"`kb concordance '{sequence['id']}'` lists its lines.")


def _print_properties(found: View, form: OutputFormat) -> None:
    print_rows(
        [{"property": key, "value": value} for key, value in found.items() if key != "credit"], form
    )
