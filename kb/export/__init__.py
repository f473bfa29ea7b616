"""The whole graph as files, each export with its sources, settings and credit."""

import shutil
import tempfile
from collections.abc import Collection, Iterator, Mapping
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext, suppress
from operator import itemgetter
from pathlib import Path

from kb.analysis.names import ids
from kb.common.credits import SYNTHETIC, corpus_credit
from kb.common.errors import KbError
from kb.common.garbage_collection import garbage_collection_paused
from kb.common.settings import Choices
from kb.export import graphml, neo4j_import, spreadsheets
from kb.graph.model import NODES
from kb.graph.stores.manifest import Manifest
from kb.graph.stores.opening import open_store
from kb.graph.tables import Tables
from kb.jobs.deriving import graph_rows
from kb.jobs.intake import Intake
from kb.jobs.workspace import Workspace
from kb.queries.reader import Reader
from kb.queries.selecting import select
from loaders.corpus import Edition

_FOLDER_FORMATS = {"csv": spreadsheets.files, "neo4j": neo4j_import.files}


def export(reader: Reader, kind: str, path: Path, within: str | None, with_notes: bool) -> None:
    if kind not in (*_FOLDER_FORMATS, "graphml"):
        raise KbError(f"'{kind}' is not an export. Use csv, graphml, neo4j, site, print or svg.")
    selected = None if within is None else select(reader, within)
    with new_place(path, is_folder=kind in _FOLDER_FORMATS) as draft:
        corpus, cautions = reader.corpus, reader.cautions
        if _leaves_notes_out(reader, with_notes or kind == "neo4j"):  # which moves a store
            corpus, cautions = corpus.changed(notes=[]), [SYNTHETIC] * reader.manifest.synthetic
        manifest = reader.manifest.with_notes(corpus.notes)
        with garbage_collection_paused():
            tables = _in_order(graph_rows(corpus, manifest))
        about = _about(manifest, cautions)
        if selected:
            tables = _of_tablets(tables, selected.tablets)
            about["selection"] = f"{selected.text}. Counts and labels are the whole corpus's."
        if kind == "graphml":
            graphml.write(tables, about, draft)
        else:
            readme = "".join(f"{name}: {value}\n" for name, value in about.items())
            _write_folder(draft, {"README.txt": readme.encode(), **_FOLDER_FORMATS[kind](tables)})


def what_leaves(reader: Reader, with_notes: bool) -> AbstractContextManager[Workspace]:
    """For pages, which need a graph. Notes show through the labels that they move."""
    if _leaves_notes_out(reader, with_notes):
        return copy_without_notes(reader)
    return nullcontext(reader.workspace)


@contextmanager
def copy_without_notes(reader: Reader) -> Iterator[Workspace]:
    """An embedded store, which lasts as long as it is used."""
    corpus = reader.corpus
    edition = Edition(corpus.transliterated, [], dict(reader.manifest.sources))
    intake = Intake(edition, {key: dict(text.catalogue) for key, text in corpus.texts.items()})
    with tempfile.TemporaryDirectory() as folder, closing(Workspace(open_store(folder))) as copy:
        with copy.store.job_lock(), suppress(OSError):  # the cache only saves time
            shutil.copytree(reader.store.cache_folder, copy.store.cache_folder, symlinks=True)
        copy.take_in(intake, Choices(*corpus.settings))
        yield copy


def _leaves_notes_out(reader: Reader, with_notes: bool) -> bool:
    if is_left_out := bool(reader.corpus.notes) and not with_notes:
        reader.remarks.add(
            "Your notes are left out, with all that they move. --with-notes includes them."
        )
    return is_left_out


@contextmanager
def new_place(path: Path, is_folder: bool) -> Iterator[Path]:
    """Where to write what then appears at `path`, whole or not at all."""
    if path.exists() and not (is_folder and path.is_dir() and not any(path.iterdir())):
        raise KbError(f"{path} already exists. Name a new one; an export overwrites nothing.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as work:
            yield (draft := Path(work, "export"))
            if path.exists():
                path.rmdir()
            shutil.move(draft, path)
    except OSError as error:
        raise KbError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None


def _in_order(tables: Tables) -> Tables:
    """So that two exports can be compared line by line."""
    ordered = Tables()
    for label in NODES:
        if rows := tables.nodes[label]:
            ordered.nodes[label] = dict(sorted(rows.items()))
    for kind, edges in sorted(tables.edges.items()):
        if edges:
            ordered.edges[kind] = sorted(edges, key=itemgetter(0, 1))
    return ordered


def _of_tablets(tables: Tables, tablets: Collection[str]) -> Tables:
    """Without the other tablets and all that is about them."""
    kept = Tables()
    for label, rows in tables.nodes.items():
        for key, row in rows.items():
            owner = row.get("tablet") or ids.tablet_of(row.get("target", key))
            if owner in tablets or ids.label_of(owner) != "Tablet":
                kept.nodes[label][key] = row
    for kind, edges in tables.edges.items():
        kept.edges[kind] = [
            edge for edge in edges if kept.has(kind.start, edge[0]) and kept.has(kind.end, edge[1])
        ]
    return kept


def _about(manifest: Manifest, cautions: list[str]) -> dict[str, str]:
    return {
        "credit": corpus_credit(manifest.synthetic),
        "made_by": f"proto-elamite-kb {manifest.version}",
        "sources": "; ".join(f"{name} (SHA-256 {sha})" for name, sha in manifest.sources.items()),
        "settings": ", ".join(
            f"{name}={value}" for name, value in manifest.settings._asdict().items()
        ),
        "caution": " ".join(
            [
                "A Numeral's system is certain only if its basis is notation. With note or "
                "assumption it is a scholar's word, and else it is inferred. Its value is a lower "
                "bound unless its damage is none.",
                *cautions,
            ]
        ),
    }


def _write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    folder.mkdir()
    for name, data in files.items():
        (folder / name).write_bytes(data)
