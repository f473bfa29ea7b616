"""What is being served, and what a request asks for."""

from collections.abc import Callable, Collection
from typing import NamedTuple, Protocol, cast

from flask import abort, current_app, g, request

from kb.analysis.signs.sound_values import ValueSet
from kb.common.errors import KbError, NotFoundError
from kb.common.remarks import Remarks
from kb.graph.results import Limits
from kb.jobs.workspace import Workspace
from kb.queries.reader import Reader
from kb.queries.selecting import select
from kb.web.glyphs import Glyphs
from kb.workbench.conflicts import Keep
from kb.workbench.values import stored_set
from loaders.atf import names
from loaders.atf.typography import plain
from loaders.files import File


class Publisher(Protocol):
    """Takes the server's place when pages are written out as files."""

    def link(self, address: str) -> str | None:
        """The way from the current page to that one, or None if it is left out."""

    def name_of(self, table: str) -> str:
        """For a download of one of the current page's tables."""

    def attach(self, table: str, csv: Callable[[], bytes]) -> str:
        """Keep that table, and give the way to it."""


class Site(NamedTuple):
    workspace: Workspace
    glyphs: Glyphs
    page_limits: Limits = Limits(seconds=10, rows=10_000)
    download_limits: Limits = Limits(seconds=60, rows=500_000)
    is_writable: bool = False
    author: str | None = None
    publisher: Publisher | None = None

    @property
    def reader(self) -> Reader:
        """That of this request."""
        if "reader" not in g:
            most_seconds = None if self.publisher else self.page_limits.seconds
            g.reader = Reader(self.workspace, remarks(), most_seconds)
        reader: Reader = g.reader
        return reader

    def at(self, address: str | None) -> str | None:
        """What to write in a link. None if there is no such page, as in a static site."""
        return self.publisher.link(address) if self.publisher and address else address


def site() -> Site:
    """As this visitor may use it."""
    served: Site = g.get("site") or current_app.extensions["kb"]
    return served


def remarks() -> Remarks:
    """Those of this request, which its page shows."""
    gathered: Remarks = g.setdefault("remarks", Remarks())
    return gathered


def wants(form: str) -> bool:
    return request.args.get("format") == form


def wants_data() -> bool:
    return wants("csv") or wants("json")


def whole_number(name: str) -> int | None:
    text = request.args.get(name, "").strip()
    if text and not (text.isdecimal() and len(text) < 8):
        raise KbError(f"{name}={text[:20]} will not do. Give a whole number.")
    return int(text) if text else None


def choice(name: str, allowed: Collection[str]) -> str:
    """By default, the first."""
    given = request.args.get(name) or next(iter(allowed))
    if given not in allowed:
        listing = ", ".join(filter(None, allowed))
        raise KbError(f"{name}={given[:20]} will not do. Give one of {listing}.")
    return given


def stops_an_export(error: KbError) -> bool:
    """A static site may say that something is not there. Any other failure would stay in it."""
    return bool(site().publisher) and not isinstance(error, NotFoundError)


def leave_out(mistyped: KbError) -> None:
    """A page goes on without a filter that cannot be read, so that it can be mended there."""
    if wants_data() or stops_an_export(mistyped):
        raise mistyped
    g.setdefault("refusals", []).append(str(mistyped))


def optional_sign(name: str) -> str:
    text = plain(request.args.get(name, "")).strip()
    sign = names.sign(names.without_marks(text))
    if text and not sign:
        leave_out(KbError(f"'{text[:20]}' is not a sign. Give one such as M056~f."))
    return sign or ""


def chosen_values() -> ValueSet | None:
    """The set of sound values that the address asks to see the signs spelt in."""
    if "values" not in g:
        name = request.args.get("values")
        g.values = stored_set(site().reader, name) if name else None
    values: ValueSet | None = g.values
    return values


def sent_file(field: str) -> File:
    """An upload, or else what was typed in its place."""
    upload, typed = request.files.get(f"{field}_file"), request.form.get(field, "")
    if upload and typed.strip():
        raise KbError("Both a file and typed text were sent. Give one or the other.")
    if upload:
        return File(upload.filename or field, upload.read())
    if not typed.strip():
        raise KbError(f"No {field} were sent. Type them, or choose a file.")
    return File(f"the {field}", typed.encode())


def kept() -> Keep | None:
    """Which notes a form says should stand, where an import would supersede some."""
    return cast(Keep | None, request.form.get("keep") or None)


def require_writable() -> None:
    if not site().is_writable:
        abort(403, "This explorer is read-only. Use the address that your own `kb serve` prints.")


def chosen_tablets() -> frozenset[str] | None:
    """Those of the selection in the address, if it has one."""
    selection = request.args.get("in", "").strip()
    try:
        return select(site().reader, selection).tablets if selection else None
    except KbError as error:
        leave_out(error)
        return None
