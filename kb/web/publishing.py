"""The explorer's pages as files, for a plain web host or a disk."""

import json
import posixpath
import re
import shutil
from base64 import b64encode
from collections import deque
from collections.abc import Callable
from pathlib import Path
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from kb.analysis.names.citing import spelling
from kb.common.remarks import Remarks
from kb.export import new_place, what_leaves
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
from kb.web.links import address_of, line_address
from kb.web.pages.printing import render_sheet
from kb.web.site import Site

_SECTIONS = {
    *("", "search", "tablets", "signs", "sequences", "ratios", "rates", "findings"),
    *("tablet", "sign", "sequence", "digit", "ratio", "rate"),
    *("dossiers", "dossier", "seal", "print", "totals"),
}
_ARGUMENTS = {"page", "by", "kind", "max_q", "min_length", "in"}  # each value is a file of its own
_FOR_SCRIPTS = {"view", "q"}
_NEEDING_A_SERVER = ("codemirror", "console.js", "activity.js", "ticks.js", "waiting.js")
_LONGEST_NAME = 120
_LARGEST_TABLE_IN_A_PAGE = 8_000  # bytes
_PAGES_BETWEEN_REPORTS = 50
_UNSAFE = re.compile(r"[^A-Za-z0-9~-]+")


def export_site(
    reader: Reader, path: Path, glyphs: Glyphs, with_notes: bool, progress: Progress
) -> None:
    with new_place(path, is_folder=True) as draft, what_leaves(reader, with_notes) as source:
        _Folder(draft, source, glyphs, with_notes).write(progress)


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
    """Renders the first page, and then every page that one of them links to."""

    def __init__(self, root: Path, workspace: Workspace, glyphs: Glyphs, with_notes: bool) -> None:
        self._root, self._site = root, Site(workspace, glyphs, publisher=self)
        self._sections = _SECTIONS | ({"notes"} if with_notes else set())
        self._files: dict[str, str] = {}  # by address
        self._tables: dict[str, str] = {}  # by name: its data as an address, unless it has a file
        self._taken: set[str] = set()
        self._waiting: deque[str] = deque()
        self._current = "index.html"

    def write(self, progress: Progress) -> None:
        app = create_app(self._site)
        app.config["PROPAGATE_EXCEPTIONS"] = True
        unused = shutil.ignore_patterns(*_NEEDING_A_SERVER)
        shutil.copytree(str(app.static_folder), self._root / "static", ignore=unused)
        self.link("/")
        self._write_index()
        client = app.test_client()
        with ZipFile(self._root / "tables.zip", "w") as self._all_tables:
            done = 0
            while self._waiting:
                if done % _PAGES_BETWEEN_REPORTS == 0:
                    progress(f"{done:,} of {done + len(self._waiting):,} pages found so far")
                address = self._waiting.popleft()
                self._current = self._files[address]
                self._keep(self._current, client.get(address).data)
                done += 1

    def link(self, address: str) -> str | None:
        _, _, path, query, fragment = urlsplit(address)
        section, _, name = unquote(path)[1:].partition("/")
        arguments = dict(parse_qsl(query))
        if section == "numeral":
            return self.link(line_address(name))
        if section == "static":
            return self._relative(path[1:])
        if section == "glyph":
            return self._relative(self._glyph(name))
        if section not in self._sections or arguments.keys() - _ARGUMENTS - _FOR_SCRIPTS:
            return None
        if "in" in arguments and section not in ("dossier", "print"):
            return None
        own = sorted(
            (k, v) for k, v in arguments.items() if k in _ARGUMENTS and (k, v) != ("page", "1")
        )
        page = f"{path}?{urlencode(own)}" if own else path
        if page not in self._files:
            words = "-".join([name or section or "index", *(word for pair in own for word in pair)])
            self._files[page] = self._new_name(
                section if name or "in" in arguments else "", words, ".html"
            )
            self._waiting.append(page)
        way = self._relative(self._files[page])
        if arguments.keys() & _FOR_SCRIPTS:
            way += f"?{query}"
        return f"{way}#{fragment}" if fragment else way

    def name_of(self, table: str) -> str:
        """Every page of a table shares one."""
        stem = re.sub(r"(?:-page-\d+)?\.html$", "", self._current)
        return f"{stem.replace('/', '-')}-{table}.csv"

    def attach(self, table: str, csv: Callable[[], bytes]) -> str:
        """A small table travels inside its link, since hosts limit the number of files."""
        if (name := self.name_of(table)) not in self._tables:
            data = csv()
            self._all_tables.writestr(ZipInfo(f"csv/{name}"), data, ZIP_DEFLATED)
            if len(data) > _LARGEST_TABLE_IN_A_PAGE:
                self._keep(f"csv/{name}", data)
                self._tables[name] = ""
            else:
                self._tables[name] = f"data:text/csv;base64,{b64encode(data).decode()}"
        return self._tables[name] or self._relative(f"csv/{name}")

    def _glyph(self, name: str) -> str:
        if (key := f"/glyph/{name}") not in self._files:
            self._files[key] = self._new_name("glyph", name, ".png")
            if path := self._site.glyphs.path(name):
                self._keep(self._files[key], path.read_bytes())
        return self._files[key]

    def _new_name(self, folder: str, name: str, suffix: str) -> str:
        """One that every system allows, and that differs from the others in more than case."""
        stem = posixpath.join(folder, _UNSAFE.sub("_", name)[:_LONGEST_NAME])
        while (file := stem + suffix).lower() in self._taken:
            stem += "_"
        self._taken.add(file.lower())
        return file

    def _write_index(self) -> None:
        """A script, since a page on a disk may not fetch data."""
        reader = Reader(self._site.workspace, Remarks())
        named = [
            (row["id"], row["designation"] or "", names)
            for row, names in tablets_with_names(reader.rows)
        ]
        for label in ("Sign", "Sequence", "Digit"):
            found = reader.rows(f"MATCH (n:{label}) RETURN n.id AS id ORDER BY id")
            named += [(row["id"], label.lower(), [row["id"]]) for row in found]
        seals = answer(reader, "seals", limit=EVERY_ROW)
        named += [(row["seal"], "seal", [row["seal"], *row["aliases"]]) for row in seals]
        named += [
            (row.about, f"\u201c{row.text}\u201d", [row.text])
            for row in remarks(reader)
            if address_of(row.about)
        ]
        index = [
            [key, about, self.link(address_of(key) or "/"), sorted(set(map(spelling, names)))]
            for key, about, names in named
        ]
        self._keep("static/index.js", f"const INDEX = {json.dumps(index)};\n".encode())

    def _relative(self, file: str) -> str:
        return "../" * self._current.count("/") + file

    def _keep(self, file: str, data: bytes) -> None:
        path = self._root / file
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(data)
