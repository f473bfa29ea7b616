"""The `kb` command. Commands import what they need when they run, to start quickly."""

import atexit
import gc
import io
import os
import sys
from contextlib import suppress
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from kb.cli import asking, checking, dossiers, ideas, jobs, notes, services, showing, signs, totals
from kb.cli.terminal import Warnings, say
from kb.common.errors import KbError
from kb.common.garbage_collection import collect_seldom
from kb.common.release import VERSION
from loaders.errors import InputError

USES = {
    "Load and label": ("build", "load", "convert", "label", "status", "check", "fetch"),
    "Look": ("serve", "show", "read", "concordance", "compare"),
    "Ask": ("totals", "ask", "query", "schema"),
    "Test ideas": ("test", "try", "dossier", "note", "values"),
    "Publish and verify": ("export", "evaluate", "reproduce"),
    "Run a server": ("neo4j",),
}


class CommandsByUse(TyperGroup):
    """`kb --help` lists the commands under their uses."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        for use, names in USES.items():
            rows = [(name, self.commands[name].get_short_help_str(limit=200)) for name in names]
            with formatter.section(use):
                formatter.write_dl([(name.ljust(width), summary) for name, summary in rows])


app = typer.Typer(
    name="kb",
    cls=CommandsByUse,
    help="A knowledge base for proto-Elamite. Start with `kb build`, then `kb ask`.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
for commands in (jobs, asking, showing, signs, totals, dossiers, ideas, checking, notes, services):
    app.add_typer(commands.app)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"proto-elamite-kb {VERSION}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the release."
        ),
    ] = False,
) -> None:
    pass


def _run() -> None:
    try:
        # Typer would change `$path` and `M263~*`. The loaders expand the names of files.
        app(windows_expand_args=False)
    finally:
        sys.stdout.flush()


def main() -> None:
    collect_seldom()
    atexit.register(gc.freeze)  # Python would search a job's objects for cycles before it ends
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads take the engine's core
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        with Warnings():
            _run()
    except (KbError, InputError) as error:
        say(f"Error: {error}")
        sys.exit(1)
    except OSError as error:
        with suppress(OSError):
            sys.stdout.close()  # or Python would try again as it ends
        if not isinstance(error, BrokenPipeError):
            place = f"use {error.filename}" if error.filename else "write the result"
            say(f"Error: Cannot {place}: {error.strerror}. Check the free space and permissions.")
        sys.exit(1)
    except MemoryError:
        say("Error: Out of memory. Close other programs, or raise any limit such as ulimit -v.")
        sys.exit(1)
