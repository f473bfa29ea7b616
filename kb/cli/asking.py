"""`kb query`, `ask` and `schema`."""

import json
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from kb.cli.opening import printed, reading, workspace_at
from kb.cli.options import Db, Format, Parameters, Within, named_values
from kb.cli.output import print_results, print_rows, print_text
from kb.cli.terminal import working
from kb.common.errors import KbError
from kb.graph.results import Result

if TYPE_CHECKING:
    from kb.queries.reader import Reader

app = typer.Typer()


@app.command()
def query(
    cypher: Annotated[
        str | None, typer.Argument(help="The query. Without one, a shell opens.")
    ] = None,
    file: Annotated[
        Path | None,
        typer.Option("--file", "-f", help="Read statements and :param lines from a file."),
    ] = None,
    parameters: Parameters = None,
    write: Annotated[bool, typer.Option("--write", help="Allow changes (Neo4j only).")] = False,
    test: Annotated[
        bool,
        typer.Option("--test", help="Test the columns tablet, a, and b or value against chance."),
    ] = False,
    db: Db = None,
    form: Format = "table",
) -> None:
    """Run Cypher. A parameter's value is JSON, or else text."""
    from kb.queries.reader import Reader
    from kb.queries.script import Script, is_empty

    if cypher is not None and file:
        raise KbError("There are two queries. Give one as text or with --file, not both.")
    if test and write:
        raise KbError("A tested query only reads. Leave out --write.")
    values = {name: _typed(value) for name, value in named_values(parameters).items()}
    with workspace_at(db) as workspace:
        cautioned = Reader(workspace, printed()).with_cautions()
        script = Script(lambda: Reader(workspace, printed()), values, write, _tested, test)
        if cypher is None and file is None and sys.stdin.isatty():
            from kb.cli.shell import run_shell

            run_shell(cautioned.store.name, script, form)
            return
        text = _read(file) if cypher is None else cypher
        if is_empty(text):
            raise KbError("The query is empty. Try: kb query 'MATCH (t:Tablet) RETURN count(t)'")
        print_results(_each_with_a_bar(script.run(text)), form)


@app.command()
def ask(
    name: Annotated[
        str | None, typer.Argument(help="The question. Without one, list them.")
    ] = None,
    parameters: Parameters = None,
    within: Within = None,
    limit: Annotated[int | None, typer.Option("--limit", min=0, help="The most rows.")] = None,
    db: Db = None,
    form: Format = "table",
) -> None:
    """Answer a named question."""
    from kb.queries import asking
    from kb.queries.questions import by_purpose, find_question, questions

    if name is None and form == "table":
        width = max(map(len, questions()))
        for purpose, asked in by_purpose().items():
            lines = (f"  {question.name:{width}}  {question.title}" for question in asked)
            print_text("\n".join([f"{purpose}:", *lines, ""]))
        print_text("`kb ask --format markdown` lists their parameters too.")
        return
    if name is None:
        listing = [
            {
                "name": question.name,
                "title": question.title,
                "parameters": [f"{p.name}={p.default}" for p in question.parameters],
            }
            for question in questions().values()
        ]
        print_rows(listing, form)
        return
    question = find_question(name)
    given = named_values(parameters) | ({} if limit is None else {"limit": str(limit)})
    with reading(db) as reader, working("Asking"):
        result = asking.ask(reader, question, given, within)
    print_rows(result.rows, form, result.columns)


@app.command()
def schema(db: Db = None, form: Format = "table") -> None:
    """Describe every label, relationship type and property. Needs no store."""
    from kb.graph.model.reference import schema_rows

    print_rows(schema_rows(), form)


def _each_with_a_bar(results: Iterator[Result]) -> Iterator[Result]:
    while True:
        with working("Asking"):
            result = next(results, None)
        if result is None:
            return
        yield result


def _tested(reader: "Reader", cypher: str, parameters: Mapping[str, Any]) -> Result:
    from kb.workbench.tested_rows import judge_query

    with working("Testing"):
        return judge_query(reader, cypher, parameters).as_result()


def _typed(value: str) -> Any:
    try:
        return json.loads(value, parse_constant=str)
    except ValueError:
        return value


def _read(file: Path | None) -> str:
    from loaders.files import STANDARD_INPUT, read_files

    files = read_files(file or STANDARD_INPUT, (".cypher",))
    return "\n;".join(file.text() for file in files)
