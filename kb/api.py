"""The Python API. Heavy libraries are imported by the methods that need them."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

from kb.common.errors import KbError
from kb.common.remarks import Remarks
from kb.common.settings import Bootstrapping, Choices, Method, Selection
from kb.common.thresholds import SIGNIFICANT
from kb.graph.results import Result
from kb.graph.stores.opening import open_store
from kb.jobs.report import Report
from kb.jobs.request import Progress, Request, Sources, quietly
from kb.jobs.workspace import Workspace
from kb.queries.advice import answer_with_advice
from kb.queries.questions import find_question
from kb.queries.reader import Reader
from kb.queries.record import as_rows

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

    from kb.workbench.claims.verdict import Verdict
    from kb.workbench.trials import Trial


class KnowledgeBase:
    """A store and what can be done with it. Keep it open, and later tests and trials are quicker.

    Tables are pandas DataFrames. An answer keeps its remarks: a table in `attrs["remarks"]`, and a
    report, trial or verdict in `remarks`. Warnings also go to the logger `kb`.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._store = workspace, workspace.store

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
        progress: Progress | None = None,
    ) -> Report:
        """Add tablets, and work out all that follows. Without sources, load the pinned corpus.

        `sample` is True for the synthetic sample, or the number of tablets that it should have.
        Every job returns a `kb.Report`. Its `moved_labels` are `kb.MovedLabel`s, and its
        `moved_goods` each have a `numeral`, `old` and `new`.
        """
        wanted = Sources(sources, sample, catalog, replace, encoding, or_pinned=True)
        return self._run(Request(wanted, Choices(method, selection, seed, bootstrap)), progress)

    def load(
        self,
        *sources: str | Path,
        sample: bool | int = False,
        catalog: str | Path | None = None,
        replace: bool = False,
        encoding: str | None = None,
        progress: Progress | None = None,
    ) -> Report:
        """Add tablets and replace those with the same id; with `replace`, drop all others.

        Without sources, read again what the store holds, or the pinned corpus if it is empty.
        """
        or_pinned = replace or self._store.manifest() is None
        wanted = Sources(sources, sample, catalog, replace, encoding, or_pinned)
        return self._run(Request(wanted), progress)

    def convert(self, *, progress: Progress | None = None) -> Report:
        """The same as `label` with no settings, since every job lists the readings."""
        return self._run(Request(), progress)

    def label(
        self,
        *,
        method: Method | None = None,
        selection: Selection | None = None,
        seed: int | None = None,
        bootstrap: Bootstrapping | None = None,
        progress: Progress | None = None,
    ) -> Report:
        """Work everything out again, perhaps with other settings.

        A setting that is not given stays as the store has it.
        """
        return self._run(Request(choices=Choices(method, selection, seed, bootstrap)), progress)

    def last_report(self) -> Report | None:
        """The report of the last job since the store was opened, such as one that a note ran."""
        return self._workspace.last_report

    def status(self) -> dict[str, Any]:
        """Say what is loaded, and with which settings, as `kb status` does."""
        from kb.views.status import status

        return status(Reader(self._workspace, _shown())).as_row()

    def query(
        self,
        cypher: str,
        parameters: Mapping[str, Any] | None = None,
        *,
        write: bool = False,
        test: bool = False,
    ) -> "pd.DataFrame":
        """Run Cypher. Only a Neo4j store can be written to, and only with `write`.

        After EXPLAIN or PROFILE, the frame's `attrs["plan"]` holds the plan. With `test`, its rows
        are set against chance, as by `test_rows`.

        A node comes back as `{"labels", "properties"}`, a relationship as
        `{"type", "start", "end", "properties"}`, and a path as `{"nodes", "relationships"}`.
        """
        if test and write:
            raise KbError("A tested query only reads. Leave out `write`.")
        reader = self._read()
        if not test:
            return _frame(reader, answer_with_advice(reader, cypher, parameters or {}, write))
        from kb.workbench.tested_rows import judge_query

        return _frame(reader, judge_query(reader, cypher, parameters or {}).as_result())

    def test_rows(self, rows: "pd.DataFrame") -> "pd.DataFrame":
        """Set the columns `tablet`, `a`, and `b` or `value` against chance; `stratum` is optional.

        The frame's `attrs["remarks"]` says what was shuffled.
        """
        from kb.workbench.table_rows import from_frame
        from kb.workbench.tested_rows import judge_rows

        reader = self._read()
        return _frame(reader, judge_rows(reader, from_frame(rows)).as_result())

    def test_saved(self) -> "pd.DataFrame":
        """Test every saved claim again, and on any tablets that were loaded since."""
        from kb.workbench.notebook import judge_saved

        reader = self._read()
        return _frame(reader, judge_saved(reader))

    def ask(
        self, name: str, /, *, selection: str | None = None, **parameters: object
    ) -> "pd.DataFrame":
        """Answer a named question, perhaps of a `selection` alone. Each takes a `limit`.

        The selection is not called `within` here, since one question has a parameter of that name.
        """
        from kb.queries.asking import ask

        question, reader = find_question(name), self._read()
        return _frame(reader, ask(reader, question, parameters, selection))

    def select(self, selection: str) -> list[str]:
        """The ids of the tablets in a selection, such as `seal PES0329 or site Yahya`."""
        from kb.queries.selecting import select

        return sorted(select(self._read(), selection).tablets)

    def totals(
        self,
        by: Literal["goods", "holder", "header", "site", "seal", "tablet"] = "goods",
        *,
        goods: str | None = None,
        within: str | None = None,
        lines: bool = False,
    ) -> "pd.DataFrame":
        """How much the tablets record of each goods, with the doubt of each figure.

        `within` selects tablets. With `lines`, the rows are the amounts behind those figures.
        """
        from kb.views.totals import Totals

        reader = self._read()
        totals = Totals(reader, by, goods, within)
        behind = (line for row in totals.rows for line in totals.lines(row))
        frame = _frame_of(reader, as_rows(behind if lines else totals.figures(totals.rows)))
        frame.attrs["remarks"] = [*totals.remarks, *reader.remarks]
        return frame

    def dossier(
        self, selection: str, *, against: str | None = None, max_q: float = SIGNIFICANT
    ) -> "pd.DataFrame":
        """What sets some tablets apart from the rest or, both ways, from another selection.

        The frame's `attrs["remarks"]` says how to read it.
        """
        from kb.views.dossier import COLUMNS, dossier_view

        reader = self._read()
        view = dossier_view(reader, selection, against, max_q)
        frame = _frame(reader, Result(list(COLUMNS), view.as_rows()))
        frame.attrs["remarks"] = [*view.remarks, *reader.remarks]
        return frame

    def compare(self, left: str, right: str) -> "pd.DataFrame":
        """The lines of two tablets, aligned, with how each pair differs."""
        from kb.views.comparison import comparison_view

        reader = self._read()
        return _frame_of(reader, comparison_view(reader, left, right).as_rows())

    def compare_edition(self, source: str | Path, *, encoding: str | None = None) -> dict[str, Any]:
        """What loading these transliterations would change. Stores nothing.

        It has `counts` and `remarks`, and rows of `tablets`, `lines`, `values`, `findings`, `notes`
        and `totals`.
        """
        from kb.workbench.editions import compare_edition

        reader = self._read()
        changes = compare_edition(reader, source, encoding)
        return changes._asdict() | {"remarks": list(reader.remarks)}

    def concordance(
        self,
        signs: str,
        *,
        sort: Literal["place", "before", "after", "value"] = "place",
        within: str | None = None,
        values: str | Path | None = None,
    ) -> "pd.DataFrame":
        """The lines with signs such as `M124 * M288`, perhaps spelt in a set of sound values.

        The frame's `attrs["tallies"]` counts what stands around the signs and in each wildcard.
        """
        from kb.views.lookup import look_up

        reader = self._read()
        looked_up = look_up(reader, signs, sort, within, values, None)
        frame = _frame_of(reader, looked_up.as_rows())
        frame.attrs["tallies"] = as_rows(looked_up.tallies)
        return frame

    def spell(self, tablet: str, values: str | Path | None = None) -> "pd.DataFrame":
        """A tablet's lines, spelt in a stored set of sound values or in those of a file."""
        from kb.views.lookup import hypothesis, spelt_tablet

        reader = self._read()
        lines = spelt_tablet(reader, reader.identify(tablet), hypothesis(reader, values, None))
        return _frame_of(reader, as_rows(lines))

    def import_values(
        self,
        file: str | Path,
        *,
        name: str | None = None,
        keep: Literal["mine", "theirs"] | None = None,
        author: str | None = None,
        encoding: str | None = None,
    ) -> str:
        """Keep a table of signs and sound values as a set, and return the set's name.

        Where it would change values that the set has, `keep` must say which stand.
        """
        from kb.workbench.values import import_values

        reader = Reader(self._workspace, _shown())
        set_name, _ = import_values(reader, file, name, author, encoding, keep)
        return set_name

    def test(
        self,
        claim: str,
        *,
        within: str | None = None,
        values: str | Path | None = None,
        words: str | Path | None = None,
        encoding: str | None = None,
    ) -> "Verdict":
        """Test a claim, such as `M376 is S`, against the editors' text, with any merges.

        `within` selects tablets, and chance is reckoned among them. `values` (a stored set or a
        file) and `words` (a file) are for `values spell words`.

        It returns a `kb.Verdict`. Its `sentence` says all in one paragraph, and `verdict`,
        `finding`, `figure` and `remarks` are the parts of that.
        """
        from kb.workbench.claims.testing import judge_claim
        from kb.workbench.values import values_and_words

        reader = self._read()
        return judge_claim(reader, claim, within, values_and_words(reader, values, words, encoding))

    def trial(
        self,
        file: str | Path | None = None,
        *,
        text: str | None = None,
        assume: str | Sequence[str] = (),
        merge: str | Sequence[str] = (),
        encoding: str | None = None,
    ) -> "Trial":
        """Label a tablet, or see what assumptions or merges would change. Stores nothing.

        The tablet is ATF, or just its lines, in `file` or as `text`.

        It returns a `kb.Trial`, with the rows `gists`, `labels`, `sums`, `findings`, `parallels`,
        `links`, `misses`, `moved`, `moved_goods` and `against`. For a merge it has `merged`,
        `sequences`, `companions` and `ratios`.
        """
        from kb.workbench.pasting import tablets_to_try
        from kb.workbench.trials import try_out

        claims, merges = ([given] if isinstance(given, str) else given for given in (assume, merge))
        reader = self._read()
        return try_out(reader, tablets_to_try(file, text, encoding, reader.remarks), claims, merges)

    def sign_network(self, *, min_tablets: int = 1, max_q: float = 1.0) -> "nx.Graph[str]":
        """A networkx graph of signs that share lines, with the properties of the graph."""
        import networkx as nx

        cypher = (
            "MATCH (a:Sign)-[c:CO_OCCURS]->(b:Sign) WHERE c.tablets >= $tablets AND c.q <= $q "
            "RETURN a.id AS a, b.id AS b, properties(c) AS link ORDER BY a, b"
        )
        reader = self._read()
        network: nx.Graph[str] = nx.Graph()
        for row in reader.rows(cypher, tablets=min_tablets, q=max_q):
            network.add_edge(row["a"], row["b"], **dict(sorted(row["link"].items())))
        signs = reader.rows("UNWIND $ids AS id MATCH (s:Sign {id: id}) RETURN s", ids=[*network])
        for row in signs:
            sign = row["s"]["properties"]
            network.add_node(sign["id"], **sign)
        return network

    def notes(self) -> "pd.DataFrame":
        """Every note, with where it applies now."""
        import pandas as pd

        from kb.notes.sheet import COLUMNS, listed
        from kb.workbench.notes import list_notes

        return pd.DataFrame(map(listed, list_notes(self._workspace)), columns=list(COLUMNS))

    def add_note(
        self,
        kind: Literal[
            "label",
            "goods",
            "assumption",
            "correction",
            "comment",
            "merge",
            "value",
            "dossier",
            "claim",
        ],
        target: str,
        text: str = "",
        *,
        author: str | None = None,
        replace: bool = False,
    ) -> str:
        """Store a note and return its id. It takes effect at once.

        For a `claim`, the target is the claim or the query, and any text is a remark. A
        `dossier` takes a name that is in use only with `replace`.
        """
        from kb.workbench.notes import add_note

        reader = Reader(self._workspace, _shown())
        return add_note(reader, kind, target, text, author, replace).notes[0].id

    def import_notes(
        self,
        file: str | Path,
        *,
        keep: Literal["mine", "theirs"] | None = None,
        encoding: str | None = None,
    ) -> list[str]:
        """Add the notes in a table that the store lacks, in one job, and return their ids."""
        from kb.workbench.importing import import_notes

        written = import_notes(Reader(self._workspace, _shown()), file, encoding, keep)
        return [note.id for note in written.notes]

    def remove_note(self, note_id: str) -> None:
        """Delete a note for good."""
        from kb.workbench.notes import remove_notes

        remove_notes(self._workspace, [note_id], _shown())

    def export(
        self,
        kind: Literal["csv", "graphml", "neo4j", "site", "print", "svg"],
        path: str | Path,
        *,
        with_notes: bool = False,
        glyphs: str | Path | None = None,
        within: str | None = None,
        progress: Progress | None = None,
    ) -> None:
        """Write a new folder of CSV, import files or web pages, or one GraphML, HTML or SVG file.

        Only `neo4j` has any trace of the notes, unless `with_notes`. `within` selects tablets.
        """
        is_sheet = kind in ("print", "svg")
        if glyphs and not (kind == "site" or is_sheet):
            raise KbError("Only a site, print or svg has drawings. Leave that option out.")
        if within is not None and kind in ("site", "neo4j"):
            raise KbError(f"A {kind} export is of a whole store. Select with csv, print or svg.")
        reader = self._read()
        if not (kind == "site" or is_sheet):
            from kb.export import export

            export(reader, kind, Path(path), within, with_notes)
            return
        from kb.web.glyphs import Glyphs
        from kb.web.publishing import export_sheet, export_site

        drawings = Glyphs(None if glyphs is None else Path(glyphs))
        if not is_sheet:
            export_site(reader, Path(path), drawings, with_notes, progress or quietly)
        elif within is None:
            raise KbError("Say which tablets, as in --in P008294 or --in 'seal PES0329'.")
        else:
            export_sheet(reader, Path(path), drawings, within, with_notes, is_svg=kind == "svg")

    def py2neo(self) -> Any:
        """A py2neo `Graph` on this Neo4j store. It needs the extra `py2neo`.

        That library is no longer kept up. Its `graph.schema` sends syntax that Neo4j 5 removed, so
        run `SHOW CONSTRAINTS` or `SHOW INDEXES` instead.
        """
        from kb.graph.stores.server.for_py2neo import py2neo_graph

        return py2neo_graph(self._store)

    def close(self) -> None:
        """Release the graph or the connection, and what is held in memory."""
        self._workspace.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"kb.open({self._store.name!r})"

    def _read(self) -> Reader:
        return Reader(self._workspace, _shown()).with_cautions()

    def _run(self, request: Request, progress: Progress | None) -> Report:
        return self._workspace.run(request, _shown(), progress)


def open(db: str | Path | None = None) -> KnowledgeBase:
    """Open a folder or a Neo4j address; by default `KB_DB`, or else `./kb-data`."""
    return KnowledgeBase(Workspace(open_store(db)))


def _shown() -> Remarks:
    return Remarks(are_logged=True)


def _frame_of(reader: Reader, rows: list[dict[str, Any]]) -> "pd.DataFrame":
    return _frame(reader, Result(list(rows[0]) if rows else [], rows))


def _frame(reader: Reader, result: Result) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame(result.rows, columns=result.columns)
    if result.plan:
        frame.attrs["plan"] = result.plan
    frame.attrs["remarks"] = [*filter(None, [result.remark]), *reader.remarks]
    return frame
