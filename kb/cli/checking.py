"""`kb check`, `evaluate` and `reproduce`."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, get_args

import typer

from kb.analysis.numerals.systems import either
from kb.cli.opening import printed, workspace_at
from kb.cli.options import Db, Encoding, Format, OutputFormat
from kb.cli.output import FOR_PEOPLE, print_rows, print_text
from kb.cli.terminal import progress_bar, say
from kb.common import credits
from kb.common.errors import KbError
from kb.common.settings import Settings
from loaders.wording import some

if TYPE_CHECKING:
    from kb.analysis.accounts.account import Account

app = typer.Typer()

Test = Literal[
    "expert", "masked", "oversize", "witnessed", "hidden", "sample", "twins", "goods", "totals"
]
_TESTS = either(get_args(Test))
Seeds = Annotated[
    int, typer.Option("--seeds", min=1, max=1000, help="How many seeds to average over.")
]

_SCORE_COLUMNS = (
    "test method way numerals right unanswered accuracy accuracy_interval precision recall f1 "
    "f1_interval auc calibration_error"
)
_FAIR_COMPARISON = (
    "Many of the expert labels were derived from sums and ratios, so the joint model alone, not "
    "all the evidence, is the fair comparison with the paper."
)


@app.command()
def check(
    sources: Annotated[
        list[str], typer.Argument(metavar="FILE", help="ATF files, folders or archives.")
    ],
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail on any problem, even a repair.")
    ] = False,
    encoding: Encoding = None,
    form: Format = "table",
) -> None:
    """List a transliteration's problems without loading it.

    Fails if something could not be read or was left out.
    """
    from kb.workbench.lint import lint
    from loaders.corpus import read_corpus

    corpus = read_corpus(sources, encoding)
    problems = lint(corpus)
    print_rows(list(map(asdict, problems)), form, ["source", "line", "kind", "message"])
    say(f"{some(len(corpus.tablets), 'tablet')}, {some(len(problems), 'problem')}.")
    is_lossy = not corpus.tablets or any(
        problem.kind in ("unreadable", "left-out") for problem in problems
    )
    if is_lossy or (strict and problems):
        raise typer.Exit(1)


@app.command()
def evaluate(
    tests: Annotated[
        list[str] | None,
        typer.Option("--test", help=f"{_TESTS}. Repeat for more. Default: all."),
    ] = None,
    labels: Annotated[
        Path | None,
        typer.Option(
            "--labels", help="Your own labels in place of the experts': columns numeral, system."
        ),
    ] = None,
    controls: Annotated[
        bool,
        typer.Option(
            "--controls",
            help="Instead, test arithmetic and claims on shuffled, planted or hidden data.",
        ),
    ] = False,
    seeds: Seeds = 20,
    encoding: Encoding = None,
    db: Db = None,
    form: Format = "table",
) -> None:
    """Score the labels, goods, totals and likeness of signs. Notes are ignored."""
    from kb.evaluation.coverage import coverage_scores
    from kb.evaluation.evaluate import evaluate as score
    from kb.evaluation.held_out import FOLDED_TESTS, HeldOut, held_out_of_sample, hidden_folds
    from kb.evaluation.hidden_goods import goods_scores
    from kb.evaluation.labels import EXPERT_LABELS, read_labels
    from kb.evaluation.twins import twin_scores

    tests = tests or list(get_args(Test))
    if unknown := set(tests) - set(get_args(Test)):
        raise KbError(f"'{unknown.pop()}' is not a test. Use {_TESTS}.")
    needs_a_store = controls or not set(tests) <= {"sample", "totals"}
    accounts = _accounts(db) if needs_a_store else []
    tablets = [account.tablet for account in accounts]
    if controls:
        _print_tables(_controls(accounts, seeds), form)
        return
    held_out = {}
    if "expert" in tests:
        if truth := read_labels(labels or EXPERT_LABELS, accounts, encoding, printed()):
            held_out["own labels" if labels else "expert"] = [HeldOut(accounts, truth)]
        elif labels:
            raise KbError(f"No label in {labels} is for a numeral in this store. Check the ids.")
    makers: dict[str, Callable[[Sequence[Account]], list[HeldOut]]] = {
        **FOLDED_TESTS,
        "hidden": hidden_folds,
    }
    for test, make in makers.items():
        if test in tests and (folds := make(accounts)):
            held_out[test] = folds
        elif test in tests:
            say(f"Warning: this store has no numerals for the {test} test.")
    if "sample" in tests:
        held_out["synthetic sample"] = [held_out_of_sample()]
    with progress_bar(None) as progress:
        rows = [
            row for test, folds in held_out.items() for row in score(test, folds, seeds, progress)
        ]
    others = {
        "twins": twin_scores(tablets) if "twins" in tests else [],
        "goods": goods_scores(accounts) if "goods" in tests else [],
        "totals": coverage_scores() if "totals" in tests else [],
    }
    _print_scores(rows, {test: rows for test, rows in others.items() if rows}, form)
    if "expert" in held_out:
        say(f"{credits.EXPERT_LABELS}. {_FAIR_COMPARISON}")


@app.command()
def reproduce(seeds: Seeds = 20, db: Db = None, form: Format = "table") -> None:
    """Print the paper's tables and claims beside our figures. Notes are ignored."""
    from kb.evaluation.reproduce import reproduce as compare

    with workspace_at(db) as workspace, progress_bar(None) as progress:
        manifest, corpus, _ = workspace.state()
        if manifest.synthetic:
            raise KbError(
                "The paper is about the real corpus. Build that with `kb build`, in another store."
            )
        progress("Labelling")
        rows = compare(corpus.changed(settings=Settings()).unmerged, seeds, progress)
    print_rows([row._asdict() for row in rows], form)


def _controls(accounts: "list[Account]", seeds: int) -> list[list[dict[str, Any]]]:
    """The table of claims, and then what the searches and the arithmetic find."""
    from kb.analysis.results import results_of
    from kb.common.settings import Settings
    from kb.evaluation import controls
    from kb.evaluation.claim_controls import claim_controls, step_control, value_control
    from kb.evaluation.dossier_controls import clusters_by_seal, mark_control
    from kb.evaluation.hidden_amounts import restoration_scores
    from kb.evaluation.twins import likeness_control

    tablets = [account.tablet for account in accounts]
    dossiers = results_of(tablets, Settings()).dossiers
    claims = [*claim_controls(accounts, seeds), likeness_control(tablets), value_control(tablets)]
    claims += [mark_control(tablets, dossiers), step_control(accounts)]
    return [
        [control._asdict() for control in claims],
        controls.shuffled_controls(accounts, seeds),
        controls.halves_control(tablets),
        controls.like_size_controls(accounts, seeds),
        controls.order_controls(accounts, seeds),
        controls.planted_controls(),
        restoration_scores(accounts),
        clusters_by_seal(tablets, dossiers),
    ]


def _accounts(db: str | None) -> "list[Account]":
    from kb.analysis.accounts.account import account_of

    with workspace_at(db) as workspace:
        manifest, corpus, _ = workspace.state()
        if manifest.synthetic:
            printed().add(credits.SYNTHETIC)
        return list(map(account_of, corpus.transliterated.values()))


def _print_tables(tables: list[list[dict[str, Any]]], form: OutputFormat) -> None:
    if form not in FOR_PEOPLE:
        print_rows([row for table in tables for row in table], form)
        return
    for table in tables:
        print_rows(table, form)
        print_text()


def _print_scores(
    rows: list[dict[str, Any]], others: dict[str, list[dict[str, Any]]], form: OutputFormat
) -> None:
    if form not in FOR_PEOPLE:
        # A program that reads the default output expects every row to have a method and a way.
        print_rows(rows or (others.pop(next(iter(others))) if others else []), form)
        for test in others:
            say(
                f"The {test} test has other columns. For its rows, run `kb evaluate --test {test}`."
            )
        return
    _print_tables(list(others.values()), form)
    if rows:
        print_rows(rows, form, _SCORE_COLUMNS.split())
    for way in sorted({row["way"] for row in rows}, reverse=True):
        print_text(f"\nConfusion, {way}-way: a row for each true class, a column for each answer\n")
        matrices = [
            {"test": row["test"], "method": row["method"], "true": actual, **answers}
            for row in rows
            if row["way"] == way
            for actual, answers in row["confusion"].items()
        ]
        print_rows(matrices, form)
