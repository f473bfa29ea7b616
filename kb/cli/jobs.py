"""`kb build`, `load`, `convert`, `label` and `status`."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

import kb
from kb.cli.option_groups import with_option_groups
from kb.cli.options import Db, Encoding, Format, OutputFormat
from kb.cli.output import FOR_PEOPLE, print_rows, print_text
from kb.cli.terminal import progress_bar
from kb.common.settings import Bootstrapping, Method, Selection
from kb.numerals.systems import COUNTING
from loaders.wording import some

app = typer.Typer()

_EXAMPLES = 8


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
    """Load, convert and label. Without a source, use the pinned corpus."""
    with kb.open(db) as base, progress_bar(5) as progress:
        report = base.build(
            *loading.sources or (), **loading.keywords(), **labelling._asdict(), progress=progress
        )
    _print_report(report, form)


@app.command()
@with_option_groups
def load(loading: LoadOptions, db: Db = None, form: Format = "table") -> None:
    """Add tablets, and replace those with the same id."""
    with kb.open(db) as base, progress_bar(3) as progress:
        report = base.load(*loading.sources or (), **loading.keywords(), progress=progress)
    _print_report(report, form)


@app.command()
def convert(db: Db = None, form: Format = "table") -> None:
    """List each numeral's possible readings."""
    with kb.open(db) as base, progress_bar(4) as progress:
        report = base.convert(progress=progress)
    _print_report(report, form)


@app.command()
@with_option_groups
def label(labelling: LabelOptions, db: Db = None, form: Format = "table") -> None:
    """Choose among the readings; refresh sums, ratios and findings."""
    with kb.open(db) as base, progress_bar(5) as progress:
        report = base.label(**labelling._asdict(), progress=progress)
    _print_report(report, form)


@app.command()
def status(db: Db = None, form: Format = "table") -> None:
    """Show what is loaded, and which jobs are stale."""
    with kb.open(db) as base:
        found = base.status()
    rows = [{"item": name, "value": value} for name, value in found.items()]
    print_rows(rows if form in FOR_PEOPLE else [found], form)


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
            "Labelled by " + ", ".join(f"{key} {n:,}" for key, n in report.bases.items()) + "."
        )
    if report.catalogue_rows and not report.synthetic:
        print_text(f"Catalogue rows used: {report.catalogue_rows:,}.")
    if len(report.added) == report.tablets and not report.removed:
        return
    moves = [_move(each) for each in report.moved_labels if not _keeps_its_count(each)]
    changes = {
        "Tablets added": report.added,
        "Tablets changed": report.changed,
        "Tablets removed": report.removed,
        "Labels moved": moves,
        "Findings cleared": report.cleared_findings,
        "Findings raised": report.new_findings,
    }
    for title, items in changes.items():
        if items:
            more = ["... (--format json lists them all)"] if len(items) > _EXAMPLES else []
            print_text("\n  ".join([f"{title}: {len(items):,}", *items[:_EXAMPLES], *more]))
    if kept := len(report.moved_labels) - len(moves):
        print_text(f"Counts that keep their value in another counting system: {kept:,}")
    if not (any(changes.values()) or kept or report.catalogue_rows):
        print_text("No tablet, label or finding changed.")


def _keeps_its_count(move: "kb.MovedLabel") -> bool:
    return move.old_value == move.new_value and {move.old_system, move.new_system} <= {*COUNTING}


def _move(move: "kb.MovedLabel") -> str:
    least = "\u2265 " if move.is_lower_bound else ""
    old, new = (
        f"{system or 'no system'} ({least}{value})" if value else "no label"
        for system, value in ((move.old_system, move.old_value), (move.new_system, move.new_value))
    )
    new = f"undecided: {move.alternatives}" if move.alternatives else new
    return f"{move.numeral} from {old} to {new}"
