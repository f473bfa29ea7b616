"""Every benchmark, as Markdown tables: `make bench`. It starts a Neo4j of its own."""

import argparse
import json
import logging
import shutil
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from functools import partial
from itertools import cycle, product
from pathlib import Path
from statistics import median

import kb
from benchmarks import baselines
from benchmarks.measuring import FLOOR, KB, PYTHON, Run, in_floors, run, seconds_of, side_by_side
from benchmarks.pages import label_saver, page_times
from kb.cli.output import print_rows
from kb.graph.stores.opening import open_store
from kb.queries.questions import questions
from loaders.pinned import fetch_corpus
from tests.neo4j_server import Server, neo4j_server
from tests.stored import read_tables

REAL_TABLETS = 1_467
SAMPLE_ARGUMENTS = {
    "sign": "M700",
    "signs": "M800 * M700",
    "ratio": "M750:M712:5/3",
    "tablet": "X000001",
}
IDEAS = {
    "A test": ("test", "claim", ["M376 is S", "M288 per M388 is 1/2", "M377~e with M347"]),
    "An assumption tried": ("trial", "assume", ["M376 is S", "M218 is a count"]),
    "A merge tried": ("trial", "merge", ["M157~a = M157", "M240~e = M240"]),
    "A tablet tried": ("trial", "text", [f"1. M056~f , {n}(N14)\n2. M288 , [...]" for n in (4, 5)]),
}


def show(title: str, rows: list[dict[str, object]]) -> None:
    print(f"\n### {title}\n")
    print_rows(rows, "markdown")


def commands(store: str, tablet: Path) -> dict[str, Callable[[], Run]]:
    systems, claims = cycle("BCD"), cycle(IDEAS["A test"][2])

    def kb(*arguments: object) -> Run:
        return run(*KB, *arguments, "--db", store)

    def save(kind: str, target: str) -> Run:
        return kb("note", "add", kind, target, next(systems))

    return {
        "kb test": lambda: kb("test", next(claims)),
        "kb try FILE": partial(kb, "try", tablet),
        "kb note add label": partial(save, "label", "P008014:6:num"),
        "kb note add assumption": partial(save, "assumption", "M376"),
        "kb note add comment": partial(save, "comment", "P008014"),
        "kb ask": partial(kb, "ask", "reading-distribution"),
        "kb show": partial(kb, "show", "P008014"),
        "kb totals": partial(kb, "totals"),
    }


def both_stores(corpus: str, work: Path, server: Server) -> list[dict[str, object]]:
    """Each first build is on a server that has just started, with no data."""
    folder, tablet = work / "compared", work / "tried.atf"
    tablet.write_text(IDEAS["A tablet tried"][2][0])

    def empty_both() -> None:
        shutil.rmtree(folder, ignore_errors=True)
        server.start_afresh("--no-browser")

    stores = (str(folder), server.address_with_password)
    builds = (partial(run, *KB, "build", corpus, "--db", each) for each in stores)
    rows = [side_by_side("kb build", *builds, repeats=5, before=empty_both)]
    embedded, neo4j = (commands(each, tablet) for each in stores)
    rows += [side_by_side(name, embedded[name], neo4j[name], repeats=6) for name in embedded]
    with label_saver(stores[0]) as left, label_saver(stores[1]) as right:
        rows.append(side_by_side("Saving a label in the explorer", left, right, repeats=6))
    return rows


def tested_queries(store: str) -> list[dict[str, object]]:
    """What `--test` adds to a query. The rows are signs in lines, each with the line's object."""
    rows = []
    for copies, other in product((1, 10), ("n.object AS b", "n.value AS value")):
        cypher = (
            f"UNWIND range(1, {copies}) AS copy "
            "MATCH (s:Sign)<-[:HAS_SIGN]-(e:Entry)-[:HAS_NUMERAL]->(n:Numeral) "
            "WHERE n.object IS NOT NULL AND n.value IS NOT NULL "
            f"RETURN e.tablet AS tablet, s.id + copy AS a, {other} LIMIT {copies * 10_000}"
        )
        command = (*KB, "query", cypher, "--db", store, "--format", "csv")
        plain, tested = (
            in_floors("", partial(run, *command, *more), 3) for more in ((), ("--test",))
        )
        rows.append(
            {"rows": run(*command).output.count("\n") - 1, "column": other.split()[-1]}
            | {"query, floors": plain["floors"], "tested, floors": tested["floors"]}
            | {"tested, seconds": tested["seconds"], "MB": tested["MB"]}
        )
    return rows


def ideas(stores: dict[str, str]) -> list[dict[str, object]]:
    """Each after another of its kind, in one process."""
    rows = []
    for name, store in stores.items():
        with kb.open(store) as base:
            for title, (method, keyword, values) in IDEAS.items():
                calls = cycle(partial(getattr(base, method), **{keyword: each}) for each in values)
                next(calls)()
                timed = in_floors(title, lambda c=calls: Run(seconds_of(next(c)), 0, ""), 4)
                rows.append({"store": name, **timed})
    return rows


def stages(store: str, source: object, server: Server) -> dict[str, object]:
    if "://" in store:
        server.start_afresh("--no-browser")
    else:
        shutil.rmtree(store, ignore_errors=True)
    before = run(*FLOOR).seconds
    build = run(*PYTHON, "-m", "benchmarks.stages", store, source)
    floor = (before + run(*FLOOR).seconds) / 2
    by_stage = {
        name: f"{s:.1f} s, {mb:.0f} MB" for name, (s, mb) in json.loads(build.output).items()
    }
    return by_stage | {"all, s": round(build.seconds, 1), "floors": round(build.seconds / floor, 1)}


def question_times(address: str, is_sample: bool) -> dict[str, int]:
    times = {}
    with closing(open_store(address)) as store:
        for name, question in questions().items():
            asks_for = {each.name for each in question.parameters if each.default and is_sample}
            given = question.arguments({k: v for k, v in SAMPLE_ARGUMENTS.items() if k in asks_for})
            runs = [
                seconds_of(lambda q=question, a=given: store.query(q.cypher, a)) for _ in range(5)
            ]
            times[name] = round(1000 * median(runs[2:]))
    return times


def loaders(embedded: str, neo4j: str) -> list[dict[str, object]]:
    with kb.open(neo4j) as base:
        unchanged = base.label().written
        base.add_note("label", "P008014:6:num", "D")
        labelled = base.last_report().written
    with closing(open_store(embedded)) as store:
        tables = read_tables(store)
    floor, bare = run(*FLOOR).seconds, baselines.bare_bulk_load(tables)
    batched, by_row = baselines.batched_and_row_at_a_time(neo4j, tables)
    figures = {
        "Nodes and relationships": f"{tables.size():,}",
        "Embedded: bare bulk load": f"{bare:.1f} s, {bare / floor:.1f} floors",
        "Neo4j: our load": f"{batched:.1f} s",
        "Neo4j: row-at-a-time MERGE": f"{by_row:.0f} s, {by_row / batched:.0f} times as long",
        "Neo4j: written by a refresh, no change": unchanged,
        "Neo4j: written after a label": labelled,
    }
    return [{"measure": name, "result": value} for name, value in figures.items()]


def main(work: Path, server: Server, options: argparse.Namespace) -> None:
    corpus = options.corpus or str(fetch_corpus())
    stores = {"embedded": str(work / "store"), "neo4j": server.address_with_password}
    if "real" in options.sizes and not options.builds_only:
        show("Commands", both_stores(corpus, work, server))
        storeless = {"kb read": ("read", "2(N14) 3(N01)"), "kb --help": ("--help",)}
        timed = [in_floors(name, partial(run, *KB, *each), 5) for name, each in storeless.items()]
        show("Commands that need no store", timed)
    if options.commands_only:
        return
    builds, asked = [], {}
    for size in options.sizes:
        for name in options.stores:
            source = corpus if size == "real" else REAL_TABLETS * int(size)
            builds.append({"corpus": size, "store": name, **stages(stores[name], source, server)})
            print(builds[-1], file=sys.stderr)  # the largest take most of an hour
            asked[f"{size}, {name}"] = question_times(stores[name], size != "real")
        if size == "real" and not options.builds_only:
            chosen = {name: stores[name] for name in options.stores}
            show("Tests and trials", ideas(chosen))
            for name, store in chosen.items():
                show(f"Tested queries, {name}", tested_queries(store))
            show("Pages", [{"store": name, **page_times(store)} for name, store in chosen.items()])
            if chosen == stores:
                show("Loaders", loaders(*stores.values()))
    show("Builds", builds)
    show(
        "Questions",
        [
            {"ms": name, **{key: times[name] for key, times in asked.items()}}
            for name in questions()
        ],
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", help="a local copy of the real corpus; default: fetch it")
    parser.add_argument(
        "--sizes",
        nargs="+",
        default=["real", "1", "10", "100"],
        help="real, or multiples of its size",
    )
    parser.add_argument("--stores", nargs="+", default=["embedded", "neo4j"])
    parser.add_argument("--builds-only", action="store_true", help="only the last two tables")
    parser.add_argument("--commands-only", action="store_true", help="only the first table")
    arguments = parser.parse_args()
    logging.getLogger("kb").setLevel(logging.ERROR)
    with (
        tempfile.TemporaryDirectory() as folder,
        neo4j_server(Path(folder, "neo4j"), "--no-browser") as server,
    ):
        main(Path(folder), server, arguments)
