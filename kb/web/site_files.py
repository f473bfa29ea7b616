"""Which file of a static site holds each page, and rendering a page to its file."""

import posixpath
import re
from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

from kb.jobs.workspace import Workspace
from kb.web.app import create_app
from kb.web.glyphs import Glyphs
from kb.web.links import line_address
from kb.web.site import Site

_SECTIONS = {
    *("", "search", "tablets", "signs", "sequences", "ratios", "rates", "findings"),
    *("tablet", "sign", "sequence", "digit", "ratio", "rate"),
    *("dossiers", "dossier", "seal", "print", "totals", "glyph"),
}
_ARGUMENTS = {"page", "by", "kind", "max_q", "min_length", "in"}  # each value is a file of its own
_FOR_SCRIPTS = {"view", "q"}
_LONGEST_NAME = 120
_UNSAFE = re.compile(r"[^A-Za-z0-9~-]+")

LARGEST_TABLE_IN_A_PAGE = 8_000  # bytes


class Rendered(NamedTuple):
    """What a page needs besides its own file."""

    linked: dict[str, str]  # by address, the file that its links lead to
    tables: dict[str, bytes]  # by name, unless an earlier page had the same table


class _Target(NamedTuple):
    section: str
    address: str  # in its one spelling, and without what only the browser reads
    file: str  # the plain one
    ending: str  # what the browser reads


def plain_file(address: str) -> str:
    """A name that every system allows. Two addresses may have the same one."""
    section, name, arguments = _parts(address)
    if section == "glyph":
        return f"glyph/{_safe(name)}.png"
    words = [name or section or "index", *(word for pair in arguments.items() for word in pair)]
    folder = section if name or "in" in arguments else ""
    return posixpath.join(folder, f"{_safe('-'.join(words))}.html")


class PageWriter:
    """Takes the server's place. `renamed` has the addresses whose plain files were taken."""

    def __init__(self, root: Path, workspace: Workspace, glyphs: Glyphs, with_notes: bool) -> None:
        self.app = create_app(Site(workspace, glyphs, publisher=self))
        self._root, self._workspace = root, workspace
        self._sections = _SECTIONS | ({"notes"} if with_notes else set())
        self._tables: dict[str, str] = {}  # by name: its data as an address, unless it has a file
        self.begin("/", {})

    def begin(self, address: str, renamed: Mapping[str, str]) -> None:
        """Links now lead from that page, and are gathered in `rendered`."""
        self._renamed, self.rendered = renamed, Rendered({}, {})
        self._file = renamed.get(address) or plain_file(address)
        self._to_root = "../" * self._file.count("/")

    def write(self, address: str, renamed: Mapping[str, str]) -> Rendered:
        self.begin(address, renamed)
        with self.app.test_request_context(address):
            write_file(self._root / self._file, self.app.full_dispatch_request().data)
        return self.rendered

    def write_many(self, addresses: Iterable[str], renamed: Mapping[str, str]) -> list[Rendered]:
        self._workspace.state().corpus.read_saved_tablets()
        return [self.write(address, renamed) for address in addresses]

    def link(self, address: str) -> str | None:
        if (target := _target_of(address)) is None:
            return None
        section, page, plain, ending = target
        if section == "static":
            return self._to_root + page[1:]
        if section not in self._sections:
            return None
        file = self.rendered.linked[page] = self._renamed.get(page, plain)
        return self._to_root + file + ending

    def name_of(self, table: str) -> str:
        """Every page of a table shares one."""
        stem = re.sub(r"(?:-page-\d+)?\.html$", "", self._file)
        return f"{stem.replace('/', '-')}-{table}.csv"

    def attach(self, table: str, csv: Callable[[], bytes]) -> str:
        """A small table travels inside its link, since hosts limit the number of files."""
        if (name := self.name_of(table)) not in self._tables:
            data = self.rendered.tables[name] = csv()
            is_small = len(data) <= LARGEST_TABLE_IN_A_PAGE
            in_link = f"data:text/csv;base64,{b64encode(data).decode()}" if is_small else ""
            self._tables[name] = in_link
        return self._tables[name] or f"{self._to_root}csv/{name}"


def write_file(path: Path, data: bytes) -> None:
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(data)


def glyph_in(address: str) -> str | None:
    section, name, _ = _parts(address)
    return name if section == "glyph" else None


@lru_cache(maxsize=2**15)  # most links are to a few signs and their drawings
def _target_of(address: str) -> _Target | None:
    """None if its arguments need a server."""
    page, _, fragment = address.partition("#")
    if fragment:  # such as a line of a tablet, whose other lines lead to the same page
        target = _target_of(page)
        return target and target._replace(ending=f"{target.ending}#{fragment}")
    _, _, path, query, _ = urlsplit(address)
    section, name, arguments = _parts(address)
    if section == "numeral":
        return _target_of(line_address(name))
    if section == "glyph":
        path = f"/glyph/{quote(name)}"
    if arguments.keys() - _ARGUMENTS - _FOR_SCRIPTS:
        return None
    if "in" in arguments and section not in ("dossier", "print"):
        return None
    of_page = sorted(
        (key, value)
        for key, value in arguments.items()
        if key in _ARGUMENTS and (key, value) != ("page", "1")
    )
    page = f"{path}?{urlencode(of_page)}" if of_page else path
    ending = f"?{query}" if arguments.keys() & _FOR_SCRIPTS else ""
    return _Target(section, page, plain_file(page), ending)


def _parts(address: str) -> tuple[str, str, dict[str, str]]:
    """Its section, the name in that, and its arguments."""
    _, _, path, query, _ = urlsplit(address)
    section, _, name = unquote(path)[1:].partition("/")
    return section, name, dict(parse_qsl(query))


def _safe(name: str) -> str:
    return _UNSAFE.sub("_", name)[:_LONGEST_NAME]
