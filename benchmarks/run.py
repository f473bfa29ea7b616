"""Times every command, method and kind of page, on each store and corpus: `make bench`.

It needs Linux, and starts a Neo4j of its own. In full it takes many hours.
"""

import argparse
import logging
import re
import shutil
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path

import kb
from benchmarks.commands import GOALS, commands
from benchmarks.measuring import KB, Figures, Measure, Run, in_turns, run
from benchmarks.methods import methods
from benchmarks.pages import explorer, pages
from benchmarks.subjects import Subjects
from kb.cli.output import print_rows
from loaders.pinned import fetch_corpus
from tests.neo4j_server import Server, neo4j_server

_INVENTED_TABLETS = {"small": 300, "10x": 14_670}
_CORPORA = ("small", "real", "10x")
_STORES = ("embedded", "neo4j")

Measured = dict[tuple[str, str], Figures]  # by corpus and store


def first_build(store: str, source: list[object], server: Server | None) -> Run:
    """On Neo4j it is the first on a server that has just started."""
    if server and "://" in store:
        server.start_afresh("--no-browser")
    else:
        shutil.rmtree(store, ignore_errors=True)
    return run(*KB, "build", *source, "--db", store)


def measure_corpus(
    corpus: str, work: Path, server: Server | None, options: argparse.Namespace
) -> Iterator[tuple[str, dict[str, Figures]]]:
    def measured(
        by_store: dict[str, Iterable[tuple[str, Measure]]], with_floor: bool
    ) -> Iterator[tuple[str, dict[str, Figures]]]:
        listed = {store: dict(measures) for store, measures in by_store.items()}
        for name in filter(options.only.search, next(iter(listed.values()))):
            measures = {store: own[name] for store, own in listed.items()}
            yield name, in_turns(measures, options.repeats, options.patience, with_floor)

    is_real = corpus == "real"
    source = (
        [options.corpus or fetch_corpus()]
        if is_real
        else ["--sample-size", _INVENTED_TABLETS[corpus]]
    )
    stores = {
        name: server.address_with_password if name == "neo4j" else str(work / "store")
        for name in options.stores
    }
    builds = {
        name: lambda turn, store=store: first_build(store, source, server)
        for name, store in stores.items()
    }
    repeats = options.repeats if options.only.search("kb build") else 1
    yield "kb build", in_turns(builds, repeats, options.patience, with_floor=True)

    subjects = Subjects.of(next(iter(stores.values())), Path(tempfile.mkdtemp(dir=work)))
    whole = {name: commands(store, subjects, is_real) for name, store in stores.items()}
    yield from measured(whole, with_floor=is_real)
    with ExitStack() as stack:
        clients = {name: stack.enter_context(explorer(store)) for name, store in stores.items()}
        yield from measured({name: pages(c, subjects) for name, c in clients.items()}, False)
    with ExitStack() as stack:
        bases = {name: stack.enter_context(kb.open(store)) for name, store in stores.items()}
        yield from measured({name: methods(b, subjects) for name, b in bases.items()}, False)


def row_of(name: str, measured: Measured, options: argparse.Namespace) -> dict[str, object]:
    def ratio(above: tuple[str, str], below: tuple[str, str]) -> float | None:
        if above in measured and below in measured:
            return round(measured[above].seconds / measured[below].seconds, 2)
        return None

    row: dict[str, object] = {"what": name}
    for corpus in options.corpora:
        for store in options.stores:
            figures = measured.get((corpus, store))
            row[f"{corpus}, {store}, s"] = figures and float(f"{figures.seconds:.3g}")
    plain = ("real", "embedded")
    floors = measured[plain].floors if plain in measured else None
    row |= {
        "floors": floors and round(floors, 1),
        "goal": GOALS.get(name),
        "Neo4j by embedded": ratio(("real", "neo4j"), plain),
        "10x by real": ratio(("10x", "embedded"), plain),
    }
    for corpus in options.corpora:
        peaks = [each.megabytes or 0 for key, each in measured.items() if key[0] == corpus]
        row[f"{corpus}, MB"] = round(max(peaks, default=0)) or None
    return row


def main(options: argparse.Namespace) -> None:
    table: dict[str, Measured] = defaultdict(dict)
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        work, server = Path(folder), None
        if "neo4j" in options.stores:
            server = stack.enter_context(neo4j_server(work / "neo4j", "--no-browser"))
        for corpus in options.corpora:
            for name, by_store in measure_corpus(corpus, work, server, options):
                table[name] |= {(corpus, store): figures for store, figures in by_store.items()}
                times = ", ".join(f"{each.seconds:.3g} s" for each in by_store.values())
                print(f"{corpus}: {name}: {times}", file=sys.stderr)
    print_rows([row_of(name, measured, options) for name, measured in table.items()], "markdown")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", help="a local copy of the real corpus; default: fetch it")
    parser.add_argument("--corpora", nargs="+", choices=_CORPORA, default=_CORPORA)
    parser.add_argument("--stores", nargs="+", choices=_STORES, default=_STORES)
    parser.add_argument("--only", type=re.compile, default="", help="a pattern for the rows")
    parser.add_argument("--repeats", type=int, default=5, choices=range(1, 11), metavar="1..10")
    parser.add_argument(
        "--patience", type=float, default=900, help="seconds after which a row is not repeated"
    )
    logging.getLogger("kb").setLevel(logging.ERROR)
    main(parser.parse_args())
