"""The `kb` command. Commands import what they need when they run, to start quickly."""

import io
import sys

import typer

from kb.cli import asking, checking, jobs, notes, services, showing
from kb.cli.terminal import Warnings, say
from kb.errors import KbError
from loaders.errors import InputError

app = typer.Typer(
    name="kb",
    help="A knowledge base for proto-Elamite. Start with `kb build`, then `kb ask`.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for commands in (jobs, asking, showing, checking, notes, services):
    app.add_typer(commands.app)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        with Warnings():
            app()
    except (KbError, InputError) as error:
        say(f"Error: {error}")
        sys.exit(1)
