"""Options that several commands share."""

from collections.abc import Iterable
from typing import Annotated, Literal

import typer

from kb.common.errors import KbError

OutputFormat = Literal["table", "csv", "tsv", "json", "markdown"]

Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        metavar="STORE",
        help="A folder, a bolt:// address or a file of credentials. Default: KB_DB, or ./kb-data.",
    ),
]
Format = Annotated[OutputFormat, typer.Option("--format", help="How to print the result.")]
Author = Annotated[
    str | None,
    typer.Option("--author", envvar="KB_AUTHOR", help="Of notes. Default: your login name."),
]
Encoding = Annotated[
    str | None,
    typer.Option("--encoding", help="The files' encoding, unless UTF-8 or marked UTF-16."),
]
Keep = Annotated[
    Literal["mine", "theirs"] | None,
    typer.Option("--keep", help="Which stand, where the file would supersede notes in use."),
]
Within = Annotated[
    str | None,
    typer.Option("--in", metavar="SELECTION", help="Only these tablets, as in 'seal PES0329'."),
]
Values = Annotated[
    str | None,
    typer.Option("--values", metavar="SET", help="Sound values: a stored set's name, or a file."),
]
Parameters = Annotated[
    list[str] | None,
    typer.Option("--param", "-p", metavar="NAME=VALUE", help="A parameter. Repeat for more."),
]


def named_values(pairs: Iterable[str] | None) -> dict[str, str]:
    values = {}
    for pair in pairs or ():
        name, equals, value = pair.partition("=")
        if not (name and equals):
            raise KbError(f"'{pair}' is not a parameter. Write -p name=value.")
        values[name.strip().removeprefix("$")] = value
    return values
