"""Every command, as a whole process. Those that change the store come last."""

from collections.abc import Iterator

from benchmarks.measuring import KB, Measure, Run, run
from benchmarks.subjects import QUERY, TESTED_QUERY, Subjects

# In floors, embedded, on the real corpus.
GOALS = {
    "kb build": 9,
    "kb export site": 60,
    "kb export graphml": 6,
    "kb export csv": 5,
    "kb reproduce": 10,
    "kb note add correction": 5,
    "kb try --merge": 4,
    "kb show SIGN": 1,
    "kb concordance": 1,
    "kb totals": 2,
}
_EXPORTS = ("csv", "graphml", "neo4j", "site")


def commands(store: str, of: Subjects, is_real: bool) -> Iterator[tuple[str, Measure]]:
    def kb(*arguments: object) -> Run:
        return run(*KB, *arguments, "--db", store)

    def note(*arguments: str) -> Run:
        return kb("note", "add", *arguments)

    def remove_a_label(turn: int) -> Run:
        return kb("note", "remove", note("label", of.numeral(-turn - 1), "D").output.split()[0])

    def import_values(name: str) -> Run:
        return kb("values", "import", of.values_file(), "--name", name)

    def remove_values(turn: int) -> Run:
        import_values("passing")
        return kb("values", "remove", "passing")

    sign, tablet = of.signs[0], of.tablets[0]
    yield "kb --help", lambda turn: run(*KB, "--help")
    yield "kb read", lambda turn: run(*KB, "read", f"{turn + 1}(N14) 3(N01)")
    yield "kb check", lambda turn: run(*KB, "check", of.tablet_file())
    yield "kb schema", lambda turn: kb("schema")
    yield "kb status", lambda turn: kb("status")
    yield "kb show SIGN", lambda turn: kb("show", sign)
    yield "kb show TABLET", lambda turn: kb("show", tablet)
    yield "kb show NUMERAL", lambda turn: kb("show", of.numeral(turn))
    yield "kb concordance", lambda turn: kb("concordance", sign)
    yield "kb compare", lambda turn: kb("compare", tablet, of.tablets[turn + 1])
    yield "kb compare FILE", lambda turn: kb("compare", of.tablet_file())
    yield "kb totals", lambda turn: kb("totals")
    yield "kb ask", lambda turn: kb("ask", "reading-distribution")
    yield "kb ask --in", lambda turn: kb("ask", "sign-pairs", "--in", f"sign {sign}")
    yield "kb query", lambda turn: kb("query", QUERY)
    yield "kb query --test", lambda turn: kb("query", TESTED_QUERY, "--test")
    yield "kb test", lambda turn: kb("test", of.claim(turn))
    yield "kb try FILE", lambda turn: kb("try", of.tablet_file())
    yield "kb try --assume", lambda turn: kb("try", "--assume", f"{of.signs[turn]} is S")
    yield "kb try --merge", lambda turn: kb("try", "--merge", of.merge(turn))
    yield "kb dossier", lambda turn: kb("dossier", f"sign {sign}")
    for kind in _EXPORTS:
        yield f"kb export {kind}", lambda turn, kind=kind: kb("export", kind, of.new_path(kind))
    for kind in ("print", "svg"):
        yield (
            f"kb export {kind}",
            lambda turn, kind=kind: kb("export", kind, of.new_path(kind), "--in", tablet),
        )
    if is_real:  # the paper and the experts speak of no other corpus
        yield "kb reproduce", lambda turn: kb("reproduce")
        yield "kb evaluate", lambda turn: kb("evaluate")
    for job in ("load", "convert", "label"):
        yield f"kb {job}", lambda turn, job=job: kb(job)
    yield "kb note add comment", lambda turn: note("comment", of.tablets[turn], "Collate.")
    yield "kb note add label", lambda turn: note("label", of.numeral(turn), "S")
    yield "kb note add assumption", lambda turn: note("assumption", of.signs[turn + 1], "S")
    yield "kb note add correction", lambda turn: note("correction", *of.correction(turn + 50))
    yield "kb note remove", remove_a_label
    yield "kb note import, comments", lambda turn: kb("note", "import", of.comments_file(str(turn)))
    yield (
        "kb note import, claims",
        lambda turn: kb("note", "import", of.claims_file(str(turn)), "--keep", "theirs"),
    )
    yield "kb test --saved", lambda turn: kb("test", "--saved")
    yield "kb note list", lambda turn: kb("note", "list")
    yield "kb note export", lambda turn: kb("note", "export")
    yield "kb values import", lambda turn: import_values(f"set{turn}")
    yield "kb values list", lambda turn: kb("values", "list")
    yield "kb values remove", remove_values
