"""The Python API. Heavy libraries are imported by the methods that need them."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from kb.errors import KbError
from kb.graph.opening import open_store
from kb.graph.results import Result
from kb.jobs.report import Report
from kb.jobs.request import Progress, Request, Sources
from kb.queries.questions import find_question
from kb.queries.reader import Reader
from kb.settings import Bootstrapping, Choices, Method, Selection

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

    from kb.workbench.claims.verdict import Verdict
    from kb.workbench.in_memory import StoreInMemory
    from kb.workbench.trials import Trial


def _quiet(stage: str) -> None:
    pass


class KnowledgeBase:
    """A store and what can be done with it. Get one from `kb.open`."""

    def __init__(self, db: str | Path | None = None) -> None:
        self._store = open_store(db)
        self._reader = Reader(self._store)

    def build(
        self,
        *sources: str | Path,
        sample: bool | int = False,
        catalog: str | Path | None = None,
        replace: bool = False,
        encoding: str | None = None,
        method: Method | None = None,
        selection: Selection | None = None,
        seed: int | None = None,
        bootstrap: Bootstrapping | None = None,
        progress: Progress = _quiet,
    ) -> Report:
        """Load, convert and label. Without sources, load the pinned corpus.

        `sample` is True for the synthetic sample, or the number of tablets that it should have.
        """
        wanted = Sources(sources, sample, catalog, replace, encoding, or_pinned=True)
        return self._run(
            Request("label", wanted, Choices(method, selection, seed, bootstrap)), progress
        )

    def load(
        self,
        *sources: str | Path,
        sample: bool | int = False,
        catalog: str | Path | None = None,
        replace: bool = False,
        encoding: str | None = None,
        progress: Progress = _quiet,
    ) -> Report:
        """Add tablets and replace those with the same id; with `replace`, drop all others.

        Without sources, read again what the store holds, or the pinned corpus if it is empty.
        """
        or_pinned = replace or self._store.manifest() is None
        wanted = Sources(sources, sample, catalog, replace, encoding, or_pinned)
        return self._run(Request("load", wanted), progress)

    def convert(self, *, progress: Progress = _quiet) -> Report:
        """List each numeral's readings."""
        return self._run(Request("convert"), progress)

    def label(
        self,
        *,
        method: Method | None = None,
        selection: Selection | None = None,
        seed: int | None = None,
        bootstrap: Bootstrapping | None = None,
        progress: Progress = _quiet,
    ) -> Report:
        """Choose among the readings, and refresh sums, ratios, co-occurrence and findings.

        A setting that is not given stays as the store has it.
        """
        return self._run(
            Request("label", choices=Choices(method, selection, seed, bootstrap)), progress
        )

    def status(self) -> dict[str, Any]:
        """What is loaded, with which settings, and which jobs are stale."""
        from kb.views.status import status

        self._reader.warn_if_outdated()
        return status(self._reader)

    def query(
        self, cypher: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False
    ) -> "pd.DataFrame":
        """Run Cypher. Only a Neo4j store can be written to, and only with `write`.

        After EXPLAIN or PROFILE, the frame's `attrs["plan"]` holds the plan.
        """
        return _frame(self._reader.query(cypher, parameters or {}, write))

    def ask(self, name: str, /, **parameters: object) -> "pd.DataFrame":
        """Answer a named question."""
        return _frame(self._reader.ask(find_question(name), parameters))

    def test(self, claim: str) -> "Verdict":
        """Test a claim, such as `M376 is S`, against what digits and arithmetic establish."""
        return self._in_memory.test(claim)

    def trial(
        self,
        file: str | Path | None = None,
        *,
        text: str | None = None,
        assume: str | Sequence[str] = (),
        encoding: str | None = None,
    ) -> "Trial":
        """Label a tablet against the corpus, or see what assumptions would move. Stores nothing.

        The tablet is ATF, or just its lines, in `file` or as `text`.
        """
        from kb.workbench.pasting import tablets_to_try
        from kb.workbench.trials import try_out

        claims = [assume] if isinstance(assume, str) else assume
        return try_out(self._in_memory, tablets_to_try(file, text, encoding), claims)

    def sign_network(self, *, min_tablets: int = 1, max_q: float = 1.0) -> "nx.Graph[str]":
        """Signs that share entries, with the properties of Sign and CO_OCCURS."""
        import networkx as nx

        cypher = (
            "MATCH (a:Sign)-[c:CO_OCCURS]->(b:Sign) WHERE c.tablets >= $tablets AND c.q <= $q "
            "RETURN a, c, b ORDER BY a.id, b.id"
        )
        network: nx.Graph[str] = nx.Graph()
        for row in self._reader.query(cypher, {"tablets": min_tablets, "q": max_q}).rows:
            a, link, b = (row[column]["properties"] for column in "acb")
            network.add_nodes_from([(a["id"], a), (b["id"], b)])
            network.add_edge(a["id"], b["id"], **link)
        return network

    def notes(self) -> "pd.DataFrame":
        """Every note, with where it applies now."""
        from kb.notes.sheet import COLUMNS, listed
        from kb.workbench.notes import list_notes

        return _frame(Result(list(COLUMNS), list(map(listed, list_notes(self._reader)))))

    def add_note(
        self,
        kind: Literal["label", "assumption", "correction", "comment"],
        target: str,
        text: str,
        *,
        author: str | None = None,
    ) -> str:
        """Store a note and return its id. It takes effect at the next `label`."""
        from kb.workbench.notes import add_note

        return add_note(self._reader, kind, target, text, author).id

    def remove_note(self, note_id: str) -> None:
        """Delete a note for good."""
        from kb.workbench.notes import remove_notes

        remove_notes(self._reader, [note_id])

    def export(
        self,
        kind: Literal["csv", "graphml", "neo4j", "site"],
        path: str | Path,
        *,
        with_notes: bool = False,
        glyphs: str | Path | None = None,
    ) -> None:
        """Write a new folder of CSV, import files or web pages, or one GraphML file.

        The keywords are for a site, which has no trace of the notes unless `with_notes`.
        """
        if kind == "site":
            from kb.web.glyphs import Glyphs
            from kb.web.publishing import export_site

            drawings = Glyphs(None if glyphs is None else Path(glyphs))
            export_site(self._reader, Path(path), drawings, with_notes)
        elif with_notes or glyphs:
            raise KbError(
                "Only a site has a choice of notes and drawings. Leave those options out."
            )
        else:
            from kb.export import export

            export(self._reader, kind, Path(path))

    def py2neo(self) -> Any:
        """A py2neo `Graph` on this Neo4j store. Needs the `py2neo` extra."""
        from kb.graph.server.for_py2neo import py2neo_graph

        return py2neo_graph(self._store)

    def close(self) -> None:
        """Release the graph or the connection."""
        self._store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"kb.open({self._store.name!r})"

    @cached_property
    def _in_memory(self) -> "StoreInMemory":
        from kb.workbench.in_memory import StoreInMemory

        return StoreInMemory(self._reader)

    def _run(self, request: Request, progress: Progress) -> Report:
        from kb.jobs.running import run

        return run(self._store, request, progress)


def open(db: str | Path | None = None) -> KnowledgeBase:
    """Open a folder or a Neo4j address; by default `KB_DB`, or else `./kb-data`."""
    return KnowledgeBase(db)


def _frame(result: Result) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame(result.rows, columns=result.columns)
    if result.plan:
        frame.attrs["plan"] = result.plan
    return frame
