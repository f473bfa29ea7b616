"""Ways to start and call the real parts, and small invented tablets."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
from contextlib import closing, contextmanager
from functools import partial
from html import unescape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from io import BytesIO, TextIOWrapper
from pathlib import Path
from threading import Thread
from unittest.mock import patch

import pytest

from kb.analysis.accounts.account import account_of
from kb.cli import main
from kb.common.remarks import Remarks
from kb.graph.stores.opening import open_store
from kb.jobs.workspace import Workspace
from kb.queries.reader import Reader
from kb.web.app import create_app
from kb.web.glyphs import Glyphs
from kb.web.keys import COOKIE, users_key
from kb.web.site import Site
from kb.workbench.notes import draft_note
from loaders.corpus import Edition
from tests.stored import read_tables

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "tests/fixtures"
CLEAN = FIXTURES / "inputs/clean.atf"
FORMS = FIXTURES / "inputs/forms"


def missing(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def run_kb(*arguments, env=None, input=""):
    """The `kb` command, in this process, which spares it a second of imports."""
    argv, status = ["kb", *map(str, arguments)], 0
    stdin, stdout, stderr = (
        TextIOWrapper(BytesIO(each), "utf-8") for each in (input.encode(), b"", b"")
    )
    with (
        patch.multiple(sys, argv=argv, stdin=stdin, stdout=stdout, stderr=stderr),
        patch.dict(os.environ, env or {}),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code
    stdout.seek(0)
    stderr.seek(0)
    return subprocess.CompletedProcess(argv, status, stdout.read(), stderr.read())


def kb_process(*arguments, env=None, **options):
    """The same in a process of its own, for limits, locks and what happens at start-up."""
    command = [sys.executable, "-m", "kb", *map(str, arguments)]
    environment = os.environ | (env or {})
    return subprocess.run(
        command, capture_output=True, encoding="utf-8", env=environment, **options
    )


def kb_json(*arguments):
    done = run_kb(*arguments, "--format", "json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@contextmanager
def http_server(answer, tls=None):
    """`answer(request)` returns a status, headers and a body. Yields the address and a log."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            status, headers, body = answer(self)
            self.send_response(status)
            for name, value in {"Content-Length": len(body), **headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http{'s' if tls else ''}://127.0.0.1:{server.server_port}", requests
        finally:
            server.shutdown()  # or its thread would spin on the closed socket, and slow every test


@contextmanager
def reading(db):
    with closing(Workspace(open_store(db))) as workspace:
        yield Reader(workspace, Remarks())


def store_only(db, *notes):
    """Each kind, target and text, as if its job had been cut off."""
    with reading(db) as reader:
        drafts = [draft_note(reader, *note, "a test") for note in notes]
        reader.store.add_notes(drafts)
    return [draft.id for draft in drafts]


@contextmanager
def explorer(db, **options):
    with closing(Workspace(open_store(db))) as workspace:
        app = create_app(Site(workspace, Glyphs(None), **options))
        untyped = _watch_for_untyped_rows(app.jinja_env)
        yield app.test_client()
    assert not untyped, f"a template reads {untyped} from a dictionary, and not from a record"


def _watch_for_untyped_rows(templates):
    """A table of counts may be a dictionary, and so may the rows of a user's own query."""
    found, look_up = set(), templates.getattr

    def watching(owner, name):
        if type(owner) is dict and name in owner and not isinstance(owner[name], int):
            template = Path(sys._getframe(1).f_code.co_filename).name
            if template != "result.html":
                found.add((template, name))
        return look_up(owner, name)

    templates.getattr = watching
    return found


@contextmanager
def serving(db, *options):
    """The real `kb serve`. Yields its address and its process."""
    command = [sys.executable, "-m", "kb", "serve", "--no-browser", "--port", "0", "--db", db]
    # A shell's background job ignores Ctrl-C, and would hand that on.
    hear_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        [*command, *options], stdout=subprocess.PIPE, text=True, preexec_fn=hear_ctrl_c
    ) as server:
        try:
            yield server.stdout.readline().partition("?")[0].strip().rstrip("/"), server
        finally:
            server.kill()


@contextmanager
def watched(browser, address, **options):
    """A browser's page that must show no error, and reach nothing outside `address`."""
    faults = []
    page = browser.new_page(base_url=address, **options)
    if address.startswith("http"):
        page.context.add_cookies([{"name": COOKIE, "value": users_key(), "url": address}])
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda r: r.url.startswith(address) or faults.append(r.url))
    with closing(page):
        yield page
    assert faults == []


def text_of(markup):
    return " ".join(unescape(re.sub("<[^>]*>", " ", markup)).split())


def unfold(page):
    page.wait_for_load_state()
    for summary in page.locator(".fold:not([open]) > summary").element_handles():
        summary.click()


def downloaded(page, control):
    page.wait_for_load_state()  # a figure's buttons show before their script has come
    with page.expect_download() as download:
        control.click()
    return Path(download.value.path()).read_bytes()


def cypher(db, text, write=False, **parameters):
    with closing(open_store(db)) as store:
        return store.query(text, parameters, write=write).rows


def whole_graph(db):
    with closing(open_store(db)) as store:
        tables = read_tables(store)
    nodes = {label: rows for label, rows in tables.nodes.items() if rows}
    return nodes, {edge_kind: edges for edge_kind, edges in tables.edges.items() if edges}


def tablet(number, *obverse, reverse=()):
    """ATF whose first obverse line has the id `X…:2`."""
    lines = [f"&X{number:06} = Test {number}", "@obverse"]
    lines += [f"{label}. {body}" for label, body in enumerate(obverse, 1)]
    if reverse:
        lines += ["@reverse", *(f"{label}. {body}" for label, body in enumerate(reverse, 1))]
    return "\n".join(lines) + "\n"


def parsed(*texts):
    corpus = Edition()
    corpus.add_text("".join(texts), "test.atf")
    return corpus


def accounts_of(*texts):
    return [account_of(each) for each in parsed(*texts).tablets.values()]


# M701 is counted in C, and M702 in D; the third tablet has only ambiguous amounts of each.
SMALL = (
    tablet(1, "M701 , 2(N39B)", "M800 M701 , 1(N01) 1(N24)", "M701 , 2(N01)")
    + tablet(2, "M702 , 1(N23)", "M801 M702 , 2(N23) 1(N14)", "M702 , 3(N01)")
    + tablet(3, "M701 , 1(N14)", "M702 , 2(N14)", "M703 , 11(N01)")
)
