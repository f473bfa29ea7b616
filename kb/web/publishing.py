"""The explorer's pages as files, for a plain web host or a disk."""

import json
import posixpath
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import partial
from itertools import chain
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from kb.analysis.names.citing import spelling
from kb.common.processes import MOST_PROCESSES, Workers, processes
from kb.common.remarks import Remarks
from kb.export import copy_without_notes, new_place, what_leaves
from kb.graph.stores.embedded.admission import has_admitted_engine
from kb.graph.stores.store import Store
from kb.graph.tables import batches
from kb.jobs.request import Progress
from kb.jobs.workspace import Workspace
from kb.queries.asking import answer
from kb.queries.naming import tablets_with_names
from kb.queries.parameters import EVERY_ROW
from kb.queries.reader import Reader
from kb.queries.selecting import select
from kb.views.remarks import remarks
from kb.web.app import create_app
from kb.web.glyphs import Glyphs
from kb.web.links import address_of
from kb.web.pages.printing import render_sheet
from kb.web.site import Site
from kb.web.site_files import (
    LARGEST_TABLE_IN_A_PAGE,
    PageWriter,
    Rendered,
    glyph_in,
    plain_file,
    write_file,
)

_NEEDING_A_SERVER = ("codemirror", "console.js", "activity.js", "ticks.js", "waiting.js")
_PAGES_BETWEEN_REPORTS = 50
_PAGES_IN_A_BATCH = 20
_PAGES_FOR_PROCESSES = 500  # fewer are written sooner than processes start

_writer_of_this_process: PageWriter


def export_site(
    reader: Reader, path: Path, glyphs: Glyphs, with_notes: bool, progress: Progress
) -> None:
    with new_place(path, is_folder=True) as draft, _source_of_site(reader, with_notes) as source:
        _Folder(draft, source, glyphs, with_notes).write(progress)


def _source_of_site(reader: Reader, with_notes: bool) -> AbstractContextManager[Workspace]:
    """Pages ask many small queries, which a server answers far more slowly than a copy.

    A saved dossier may ask about a server's other nodes, so a site with notes asks the server.
    """
    if reader.store.is_shared and not reader.corpus.notes and has_admitted_engine():
        return copy_without_notes(reader)
    return what_leaves(reader, with_notes)


def export_sheet(
    reader: Reader, path: Path, glyphs: Glyphs, selection: str, with_notes: bool, is_svg: bool
) -> None:
    """One file, with its drawings inside it."""
    selected = select(reader, selection)
    with (
        new_place(path, is_folder=False) as draft,
        what_leaves(reader, with_notes) as source,
        create_app(Site(source, glyphs)).test_request_context(),
    ):
        draft.write_text(render_sheet(selected, is_svg), "utf-8")


class _Folder:
    """Writes the first page, and then in rounds every page that the last round links to.

    The pages of a large round are written by several processes. File names are given out here
    alone, in the order of the links, so the site is the same however many there are.
    """

    def __init__(self, root: Path, workspace: Workspace, glyphs: Glyphs, with_notes: bool) -> None:
        self._root, self._workspace, self._glyphs = root, workspace, glyphs
        self._start_process = partial(_start_process, root, workspace.store, glyphs, with_notes)
        self._writer = PageWriter(root, workspace, glyphs, with_notes)
        self._files: dict[str, str] = {}  # by address
        self._renamed: dict[str, str] = {}  # those of them that are not the plain file
        self._taken: set[str] = set()  # the files, in lower case
        self._waiting: list[str] = []
        self._pages_found = 0
        self._tables_written: set[str] = set()

    def write(self, progress: Progress) -> None:
        unused = shutil.ignore_patterns(*_NEEDING_A_SERVER)
        shutil.copytree(str(self._writer.app.static_folder), self._root / "static", ignore=unused)
        self._name_file("/")
        self._write_index()
        with (
            processes(self._start_process) as workers,
            ZipFile(self._root / "tables.zip", "w") as all_tables,
        ):
            for pages_written, page in enumerate(self._all_pages(workers)):
                if pages_written % _PAGES_BETWEEN_REPORTS == 0:
                    progress(f"{pages_written:,} of {self._pages_found:,} pages found so far")
                for name, data in page.tables.items():
                    self._write_table(name, data, all_tables)

    def _all_pages(self, workers: Workers) -> Iterator[Rendered]:
        while self._waiting:
            addresses, self._waiting = self._waiting, []
            for address, page in zip(addresses, self._written(addresses, workers), strict=True):
                if not self._follow_links(page):
                    self._writer.write(address, self._renamed)
                yield page

    def _written(self, addresses: list[str], workers: Workers) -> Iterator[Rendered]:
        if self._pages_found < _PAGES_FOR_PROCESSES:
            return (self._writer.write(address, self._renamed) for address in addresses)
        size = min(_PAGES_IN_A_BATCH, 1 + len(addresses) // MOST_PROCESSES)
        write = partial(_write_in_process, renamed=dict(self._renamed))
        return chain.from_iterable(workers.map(write, batches(addresses, size)))

    def _follow_links(self, page: Rendered) -> bool:
        """Whether each leads to the right file, as it does unless its plain name was taken."""
        for address in page.linked:
            self._name_file(address)
        return all(file == self._files[address] for address, file in page.linked.items())

    def _name_file(self, address: str) -> None:
        """Its name differs from the others in more than case."""
        if address in self._files:
            return
        file = plain_file(address)
        while file.lower() in self._taken:
            stem, suffix = posixpath.splitext(file)
            file = self._renamed[address] = f"{stem}_{suffix}"
        self._files[address] = file
        self._taken.add(file.lower())
        if (glyph := glyph_in(address)) is None:
            self._waiting.append(address)
            self._pages_found += 1
        elif drawing := self._glyphs.path(glyph):
            write_file(self._root / file, drawing.read_bytes())

    def _write_table(self, name: str, data: bytes, all_tables: ZipFile) -> None:
        if name in self._tables_written:
            return  # another process had another page of it
        self._tables_written.add(name)
        all_tables.writestr(ZipInfo(f"csv/{name}"), data, ZIP_DEFLATED)
        if len(data) > LARGEST_TABLE_IN_A_PAGE:
            write_file(self._root / "csv" / name, data)

    def _write_index(self) -> None:
        """A script, since a page on a disk may not fetch data."""
        reader = Reader(self._workspace, Remarks())
        named = [
            (row["id"], row["designation"] or "", names)
            for row, names in tablets_with_names(reader.rows)
        ]
        for label in ("Sign", "Sequence", "Digit"):
            rows = reader.rows(f"MATCH (n:{label}) RETURN n.id AS id ORDER BY id")
            named += [(row["id"], label.lower(), [row["id"]]) for row in rows]
        seals = answer(reader, "seals", limit=EVERY_ROW)
        named += [(row["seal"], "seal", [row["seal"], *row["aliases"]]) for row in seals]
        named += [
            (row.about, f"\u201c{row.text}\u201d", [row.text])
            for row in remarks(reader)
            if address_of(row.about)
        ]
        addresses = [address_of(key) or "/" for key, _, _ in named]
        self._writer.begin("/", self._renamed)
        for address in addresses:
            self._writer.link(address)
        self._follow_links(self._writer.rendered)
        self._writer.begin("/", self._renamed)  # again, now that every file has its name
        index = [
            [key, about, self._writer.link(address), sorted(set(map(spelling, names)))]
            for (key, about, names), address in zip(named, addresses, strict=True)
        ]
        write_file(self._root / "static/index.js", f"const INDEX = {json.dumps(index)};\n".encode())


def _start_process(root: Path, store: Store, glyphs: Glyphs, with_notes: bool) -> None:
    global _writer_of_this_process
    _writer_of_this_process = PageWriter(root, Workspace(store), glyphs, with_notes)


def _write_in_process(addresses: Sequence[str], renamed: Mapping[str, str]) -> list[Rendered]:
    return _writer_of_this_process.write_many(addresses, renamed)
