"""`kb build`, `load`, `convert`, `label` and `status`."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

import kb
from kb.cli.opening import base_at
from kb.cli.options import Db, Encoding, Format, OutputFormat
from kb.cli.output import FOR_PEOPLE, print_rows, print_text
from kb.common.settings import Bootstrapping, Method, Selection
from loaders.wording import some

app = typer.Typer()

_EXAMPLES = 8


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Commands share options as named tuples.

    This shows typer the fields of each named tuple that `command` takes, and packs them again.
    """
    groups: dict[str, Any] = {}
    flat: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if hasattr(group := parameter.annotation, "_fields"):
            groups[name] = group
            flat += inspect.signature(group).parameters.values()
        else:
            flat.append(parameter)

    @wraps(command)
    def packing(**given: Any) -> None:
        packed = {name: group(*map(given.pop, group._fields)) for name, group in groups.items()}
        command(**packed, **given)

    vars(packing)["__signature__"] = inspect.Signature(flat)
    packing.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return packing


class LoadOptions(NamedTuple):
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="SOURCE", help="ATF files, folders or archives; - is standard input."
        ),
    ] = None
    sample: Annotated[bool, typer.Option("--sample", help="Load the synthetic sample.")] = False
    sample_size: Annotated[
        int | None,
        typer.Option("--sample-size", min=1, help="Load a synthetic sample of this many tablets."),
    ] = None
    catalog: Annotated[
        Path | None, typer.Option("--catalog", help="A table of find sites and other fields.")
    ] = None
    replace: Annotated[
        bool, typer.Option("--replace", help="Drop the tablets that the sources lack.")
    ] = False
    encoding: Encoding = None

    def keywords(self) -> dict[str, Any]:
        """As the API takes them, after the sources."""
        return {
            "sample": self.sample_size or self.sample,
            "catalog": self.catalog,
            "replace": self.replace,
            "encoding": self.encoding,
        }


class LabelOptions(NamedTuple):
    method: Annotated[
        Method | None,
        typer.Option("--method", help="What decides `system`. Remembered; at first, combined."),
    ] = None
    selection: Annotated[
        Selection | None,
        typer.Option(
            "--selection", help="The bootstrap's rule selection. Remembered; at first, confidence."
        ),
    ] = None
    seed: Annotated[
        int | None, typer.Option("--seed", help="The random seed. Remembered; at first, 0.")
    ] = None
    bootstrap: Annotated[
        Bootstrapping | None,
        typer.Option(
            "--bootstrap", help="The form of the paper's classifier. Remembered; at first, full."
        ),
    ] = None


@app.command()
@with_option_groups
def build(
    loading: LoadOptions, labelling: LabelOptions, db: Db = None, form: Format = "table"
) -> None:
    """Add tablets, and work out all that follows. Without a source, use the pinned corpus."""
    with base_at(db) as base:
        report = base.build(*loading.sources or (), **loading.keywords(), **labelling._asdict())
    _print_report(report, form)


@app.command()
@with_option_groups
def load(loading: LoadOptions, db: Db = None, form: Format = "table") -> None:
    """The same as build, but without a source it takes the store's own tablets."""
    with base_at(db) as base:
        report = base.load(*loading.sources or (), **loading.keywords())
    _print_report(report, form)


@app.command()
def convert(db: Db = None, form: Format = "table") -> None:
    """The same as label with no options, since every job lists the readings."""
    with base_at(db) as base:
        report = base.convert()
    _print_report(report, form)


@app.command()
@with_option_groups
def label(labelling: LabelOptions, db: Db = None, form: Format = "table") -> None:
    """Work everything out again, perhaps with other settings."""
    with base_at(db) as base:
        report = base.label(**labelling._asdict())
    _print_report(report, form)


@app.command()
def status(db: Db = None, form: Format = "table") -> None:
    """Show what is loaded, and with which settings."""
    with base_at(db) as base:
        facts = base.status()
    rows = [{"item": name, "value": value} for name, value in facts.items()]
    print_rows(rows if form in FOR_PEOPLE else [facts], form)


def size_of(report: "kb.Report") -> str:
    tablets = some(report.tablets, "synthetic tablet" if report.synthetic else "tablet")
    entries, numerals = some(report.entries, "entry", "entries"), some(report.numerals, "numeral")
    return f"{tablets}, {entries}, {numerals}."


def _print_report(report: "kb.Report", form: OutputFormat) -> None:
    if form != "table":
        print_rows([asdict(report)], form)
        return
    print_text(size_of(report))
    if report.bases:
        print_text(
            "Labelled by "
            + ", ".join(f"{key} {times:,}" for key, times in report.bases.items())
            + "."
        )
    if report.catalogue_rows and not report.synthetic:
        print_text(f"Catalogue rows used: {report.catalogue_rows:,}.")
    if len(report.added) == report.tablets and not report.removed:
        return
    for paragraph in changes_in_words(report):
        print_text(paragraph)


def changes_in_words(report: "kb.Report") -> Iterator[str]:
    moves = report.moved_labels
    changes = {
        "Tablets added": report.added,
        "Tablets changed": report.changed,
        "Tablets removed": report.removed,
        "Labels moved": [
            f"{move.numeral} from {move.old_shown} to {move.new_shown}" for move in moves
        ],
        "Goods moved": [
            f"{move.numeral} from {move.old} to {move.new}" for move in report.moved_goods
        ],
        "Findings cleared": report.cleared_findings,
        "Findings raised": report.new_findings,
    }
    for title, items in changes.items():
        if items:
            more = [f"... and {len(items) - _EXAMPLES:,} more"] if items[_EXAMPLES:] else []
            yield "\n  ".join([f"{title}: {len(items):,}", *items[:_EXAMPLES], *more])
    if kept := sum(not move.changes_value for move in moves):
        yield f"Of the labels that moved, {kept:,} keep their value."
    if report.is_rebuilt:
        yield "The last graph could not be read, so what has moved since is not known."
    elif not (any(changes.values()) or report.catalogue_rows):
        yield "No tablet, label or finding changed."
