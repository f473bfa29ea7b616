"""The whole graph as files, each export with its sources, settings and credit."""

import logging
import shutil
import tempfile
from collections.abc import Collection, Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path

from kb.common.credits import corpus_credit
from kb.common.errors import KbError
from kb.export import graphml, neo4j_import, spreadsheets
from kb.graph.stores.manifest import Manifest
from kb.graph.stores.opening import open_store
from kb.graph.stores.stored import read_tables
from kb.graph.tables import Tables
from kb.jobs.rows.loaded import add_notes
from kb.jobs.running import copy_without_notes
from kb.names import ids
from kb.queries.reader import Reader
from kb.queries.selecting import select
from kb.workbench.notes import list_notes
from loaders.files import without_folders

_FOLDER_FORMATS = {"csv": spreadsheets.files, "neo4j": neo4j_import.files}

_log = logging.getLogger("kb")


def export(reader: Reader, kind: str, path: Path, within: str | None, with_notes: bool) -> None:
    if kind not in (*_FOLDER_FORMATS, "graphml"):
        raise KbError(f"'{kind}' is not an export. Use csv, graphml, neo4j, site, print or svg.")
    selected = None if within is None else select(reader, within)
    is_a_move = kind == "neo4j"
    with (
        new_place(path, is_folder=kind in _FOLDER_FORMATS) as draft,
        what_leaves(reader, with_notes or is_a_move) as source,
    ):
        tables, about = _tables(source), _about(source.manifest(), source.cautions())
        if selected:
            tables = _of_tablets(tables, selected.tablets)
            about["selection"] = f"{selected.text}. Counts and labels are the whole corpus's."
        if kind == "graphml":
            graphml.write(tables, about, draft)
        else:
            readme = "".join(f"{name}: {value}\n" for name, value in about.items())
            _write_folder(draft, {"README.txt": readme.encode(), **_FOLDER_FORMATS[kind](tables)})


@contextmanager
def what_leaves(reader: Reader, with_notes: bool) -> Iterator[Reader]:
    """Notes show through the labels that they move, so leaving them out means labelling again."""
    if with_notes or not reader.shows_notes():
        reader.warn()
        yield reader
        return
    _log.warning("Your notes are left out, with all that they move. --with-notes includes them.")
    with tempfile.TemporaryDirectory() as folder, closing(open_store(folder)) as copy:
        copy_without_notes(reader.store, reader.manifest(), copy)
        Reader(copy).warn()
        yield Reader(copy)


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


def _tables(reader: Reader) -> Tables:
    reader.mend()
    tables = read_tables(reader.store)
    # The graph may be older than the notes.
    tables.nodes["Note"].clear()
    for edge_kind in [edge_kind for edge_kind in tables.edges if edge_kind.start == "Note"]:
        del tables.edges[edge_kind]
    add_notes(tables, list_notes(reader))
    # An older release kept whole paths.
    for row in tables.nodes["Tablet"].values():
        row["source"] = without_folders(row["source"])
    for row in tables.nodes["Build"].values():
        row["sources"] = list(map(without_folders, row.get("sources", [])))
    return tables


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
            e for e in edges if kept.has(kind.start, e[0]) and kept.has(kind.end, e[1])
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
