"""What `--build` does for `kb serve` and `kb neo4j start`."""

import sys
from pathlib import Path

import typer

import kb
from kb.cli.opening import base_at, workspace_at
from kb.cli.terminal import say
from kb.common.errors import KbError
from loaders.errors import InputError
from loaders.pinned import fetch_corpus, fetch_glyphs

# A store of its own, since the real corpus could never join the sample.
_SAMPLE_STORE = "kb-sample"


def build_first(db: str | None, source: str) -> str | None:
    """Returns the store to serve, which is the sample's if the corpus cannot be had."""
    with workspace_at(db) as workspace:
        if workspace.store.manifest() is not None:
            return db
    if source == "corpus" and not _has_corpus():
        db, source = _SAMPLE_STORE, "sample"
    build_from(db, [source])
    return db


def build_from(db: str | None, sources: list[str]) -> "kb.Report":
    """The words `corpus` and `sample` are no paths. Write ./corpus for a folder of that name."""
    paths = [
        fetch_corpus() if source == "corpus" else source for source in sources if source != "sample"
    ]
    sites = _find_sites() if "corpus" in sources else None
    with base_at(db) as base:
        return base.build(*paths, sample="sample" in sources, catalog=sites)


def _has_corpus() -> bool:
    try:
        fetch_corpus()
    except InputError as error:
        cause = str(error).partition("\n")[0]
        offer = f"{cause}\nExplore a sample of invented tablets instead, in ./{_SAMPLE_STORE}?"
        if sys.stdin.isatty() and typer.confirm(offer, default=True, err=True):
            return False
        raise KbError(
            f"{cause}\nTo explore a sample of invented tablets instead, end the command with: "
            f"--build sample --db {_SAMPLE_STORE}"
        ) from None
    return True


def _find_sites() -> Path | None:
    """The drawings come with them."""
    try:
        return fetch_glyphs()[1]
    except InputError as error:
        say(
            f"Warning: going on without sign drawings and find sites. {error} "
            "`kb fetch --glyphs` gets them later."
        )
        return None
