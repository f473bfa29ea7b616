"""`kb note`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from kb.cli.jobs import changes_in_words
from kb.cli.opening import printed, workspace_at, writing
from kb.cli.options import Author, Db, Encoding, Format, Keep
from kb.cli.output import print_rows
from kb.cli.terminal import say, working
from kb.common.errors import KbError
from loaders.wording import some

if TYPE_CHECKING:
    from kb.notes.note import Note
    from kb.workbench.notes import Written

app = typer.Typer()
note = typer.Typer(
    no_args_is_help=True,
    help="Record labels, goods, assumptions, corrections, comments, merges and claims.",
)
app.add_typer(note, name="note")


@note.command()
def add(
    kind: Annotated[
        str,
        typer.Argument(
            help="label, goods, assumption, correction, comment, merge, value, dossier or claim."
        ),
    ],
    target: Annotated[
        str,
        typer.Argument(
            help="An id; signs such as M263~* or 'header M157'; a name; or a claim or query."
        ),
    ],
    text: Annotated[
        str,
        typer.Argument(
            help="A system, measure or function; a sign; a line, comment, value or selection. "
            "A claim needs none."
        ),
    ] = "",
    replace: Annotated[
        bool, typer.Option("--replace", help="Save a dossier under a name that is in use.")
    ] = False,
    author: Author = None,
    db: Db = None,
) -> None:
    """Add a note, print its id, and say what it has moved."""
    from kb.notes.functions import FunctionAssumption
    from kb.workbench.notes import add_note, reach_of

    with writing(db) as reader:
        written = add_note(reader, kind, target, text, author, replace)
        [added] = written.notes
        print(added.id, flush=True)
        if function := FunctionAssumption.of(added):
            say(f"It is now assumed that {function}.")
        elif added.kind == "goods":
            say(f"{added.target} now counts {added.text}.")
        elif added.kind == "assumption":
            say(reach_of(reader.workspace.state().corpus, added).summary())
        elif added.kind == "claim":
            say(f"Saved as {added.line}. `kb test --saved` tests it again.")
        elif added.kind == "correction":
            say(f"Added a correction on {added.target}.\n{_as_corrected(added)}")
        else:
            say(f"Added a {added.kind} on {added.target}.")
    _say_effects(written)


def _say_effects(written: "Written") -> None:
    if written.report:
        say("\n".join(changes_in_words(written.report)))


def _as_corrected(correction: "Note") -> str:
    from kb.notes.corrections import as_it_reads

    return f"  Transliterated: {correction.line}\n  Now reads:      {as_it_reads(correction)}"


@note.command("list")
def list_(db: Db = None, form: Format = "table") -> None:
    """List the notes, and where each applies now."""
    from kb.notes.sheet import COLUMNS, listed
    from kb.workbench.notes import list_notes

    with workspace_at(db) as workspace:
        print_rows(list(map(listed, list_notes(workspace))), form, COLUMNS)


@note.command()
def remove(
    note_ids: Annotated[list[str], typer.Argument(metavar="ID", help="From `kb note list`.")],
    db: Db = None,
) -> None:
    """Delete notes for good."""
    from kb.workbench.notes import remove_notes

    with workspace_at(db) as workspace:
        written = remove_notes(workspace, note_ids, printed())
    for note in written.notes:
        say(f"Removed the {note.kind} on {note.target}: {note.text}")
    _say_effects(written)


@note.command()
def export(
    file: Annotated[
        Path | None, typer.Argument(help="A new CSV file. Default: standard output.")
    ] = None,
    db: Db = None,
) -> None:
    """Write the notes as CSV: a backup, or a way to share them."""
    from kb.notes.sheet import write_sheet
    from kb.workbench.notes import list_notes
    from loaders.atomic import write_atomically

    with workspace_at(db) as workspace:
        sheet = write_sheet(list_notes(workspace))
    if file is None:
        typer.echo(sheet, nl=False)
    elif file.exists():
        raise KbError(f"{file} already exists. Name a new file; an export overwrites nothing.")
    else:
        try:
            write_atomically(file, sheet)
        except OSError as error:
            raise KbError(f"Cannot write {file}: {error.strerror}. Choose another place.") from None


@note.command("import")
def import_(
    file: Annotated[Path, typer.Argument(help="A table with the columns kind, target and text.")],
    keep: Keep = None,
    encoding: Encoding = None,
    db: Db = None,
) -> None:
    """Add the notes in a table that the store lacks."""
    from kb.workbench.importing import import_notes

    with writing(db) as reader, working("Importing"):
        written = import_notes(reader, file, encoding, keep)
    for correction in (note for note in written.notes if note.kind == "correction"):
        say(f"{correction.target}\n{_as_corrected(correction)}")
    say(f"Imported {some(len(written.notes), 'new note')}.")
    _say_effects(written)
