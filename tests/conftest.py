"""Real parts for the tests: the corpus, both engines and the command.

`db` is an empty store of each kind, `built(db, text)` puts invented tablets in it, and `real_db`
has the real corpus. In `parts.py`, `run_kb` runs a command in the test's process, and
`explorer(db)` is Flask's test client.
"""

import gc
import hashlib
import os
import pickle
import shutil
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings
from playwright.sync_api import expect, sync_playwright

import kb
from kb.analysis.accounts.account import account_of
from kb.analysis.results import results_of
from kb.common.settings import Settings
from kb.graph.stores.server.distribution import browser_jar, jar_folder
from loaders.cache import cache_folder
from loaders.corpus import read_corpus
from tests.neo4j_server import neo4j_server
from tests.parts import ROOT, SMALL, free_port, missing, whole_graph

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=150, database=None
)
settings.load_profile("seeded")
expect.set_options(timeout=30_000)
# A worker holds whole corpora, which Python would otherwise search for cycles again and again.
gc.set_threshold(100_000)

_JARS = jar_folder()
# The heap is one that a test looks for. Java's quick compiler is enough for a server's short life.
_NEO4J_SETTINGS = """\
server.http.enabled=false
server.memory.heap.max_size = 1.5GiB
server.jvm.additional=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC
"""
_FETCHED = sorted(cache_folder().glob("pe-headers-*.atf"))


def pytest_terminal_summary(terminalreporter):
    """One line for each reason to skip. pytest's own summary has one for each test."""
    reasons = Counter(report.longrepr[2] for report in terminalreporter.stats.get("skipped", []))
    for reason, tests in reasons.most_common():
        terminalreporter.write_line(f"{tests} skipped. {reason.removeprefix('Skipped: ')}")


@pytest.fixture(scope="session", autouse=True)
def _isolated(tmp_path_factory):
    """No test sees the user's stores or cache, and any download goes to a closed local port."""
    home, nowhere = tmp_path_factory.mktemp("home"), f"http://127.0.0.1:{free_port()}"
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        for name in ("KB_DB", "KB_CACHE", "KB_NEO4J_HOME", "XDG_STATE_HOME"):
            patch.setenv(name, str(home / name))
        for name in ("KB_GITHUB_URL", "KB_CDLI_URL", "KB_NEO4J_URL"):
            patch.setenv(name, nowhere)
        patch.setenv("no_proxy", "127.0.0.1,localhost")
        yield


@pytest.fixture(scope="session")
def corpus_path():
    places = [os.environ.get("KB_TEST_CORPUS"), ROOT.parent / "shared/data/corpus", *_FETCHED]
    found = next((Path(place) for place in places if place and Path(place).exists()), None)
    return found or missing("The real corpus is missing: run `kb fetch`, or set KB_TEST_CORPUS.")


@pytest.fixture(scope="session")
def accounts(corpus_path):
    return [account_of(tablet) for tablet in read_corpus([corpus_path]).tablets.values()]


@pytest.fixture(scope="session")
def real_results(accounts):
    return results_of([each.tablet for each in accounts], Settings())


@pytest.fixture(scope="session")
def jars():
    """Those that the user has fetched already: no test fetches any."""
    if not _JARS.is_dir():
        missing("Neo4j is missing: run `kb neo4j start` once to fetch it.")
    return _JARS


@pytest.fixture(scope="session")
def starting(shared_folder):
    """Two servers that start at once would both find Browser's port free."""
    return FileLock(shared_folder / "starting.lock")


@pytest.fixture(scope="session")
def server(_isolated, jars, starting, tmp_path_factory):
    """The Neo4j that the tests share."""
    jar_folder().parent.mkdir(exist_ok=True)
    jar_folder().symlink_to(jars)
    home = tmp_path_factory.mktemp("neo4j")
    (home / "conf").mkdir()
    (home / "conf/neo4j.conf").write_text(_NEO4J_SETTINGS)
    options = [] if browser_jar().exists() else ["--no-browser"]
    with ExitStack() as running:
        with starting:
            server = running.enter_context(neo4j_server(home, *options))
        yield server


@pytest.fixture(scope="module")
def browser():
    # The shell is Chromium without its own windows, which a test would pay for and never see.
    wanted = os.environ.get("KB_TEST_BROWSER", "chromium-headless-shell")
    names = (wanted, "chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        missing("Chromium is missing: install it, or set KB_TEST_BROWSER.")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory, worker_id):
    own = tmp_path_factory.getbasetemp()
    return own if worker_id == "master" else own.parent


@pytest.fixture(scope="session")
def once(tmp_path_factory, shared_folder):
    """`once(name, make)` gives a path that the first worker to ask has made with `make(path)`."""
    own, shared = tmp_path_factory.getbasetemp(), shared_folder

    def made(name, make):
        with FileLock(shared / f"{name}.lock"):
            if not (shared / name).exists():
                make(own / f"{name}.new")
                (own / f"{name}.new").rename(shared / name)
        return shared / name

    return made


@pytest.fixture(scope="session")
def sites(corpus_path, once):
    """An invented catalogue for the real tablets."""

    def write(path):
        tablets = read_corpus([corpus_path]).tablets
        rows = (f"{each},Site {number % 3}\n" for number, each in enumerate(tablets))
        path.write_text("id_text,provenience\n" + "".join(rows))

    return once("sites.csv", write)


def _build(db, source, **options):
    with kb.open(db) as base:
        base.build(source, **options)
    return db


@pytest.fixture(scope="session")
def real_embedded(corpus_path, sites, once):
    return str(once("real", lambda folder: _build(folder, corpus_path, catalog=sites)))


@pytest.fixture(scope="session")
def real_graph(real_embedded, once):
    """Its nodes and edges, which take long to read."""
    path = once("graph", lambda path: path.write_bytes(pickle.dumps(whole_graph(real_embedded))))
    return pickle.loads(path.read_bytes())


@pytest.fixture(scope="session")
def real_neo4j(server, corpus_path, sites):
    return _build(server.emptied(), corpus_path, catalog=sites)


@pytest.fixture(scope="session", params=["embedded", "neo4j"])
def real_db(request):
    """The real corpus on each store. Tests only read it."""
    return request.getfixturevalue(f"real_{request.param}")


@pytest.fixture(scope="session")
def real_text(accounts):
    """`real_text(*signs)` is the ATF of the real tablets that have one of them.

    A correction or merge costs a whole build, so a test that makes one builds only these.
    """

    def having(*signs):
        tablets = (each.tablet for each in accounts)
        return "\n\n".join(
            tablet.text.atf
            for tablet in tablets
            if any(token in signs for entry in tablet.entries for token in entry.tokens)
        )

    return having


@pytest.fixture
def neo4j_db(server):
    return server.emptied()


@pytest.fixture
def embedded_db(tmp_path):
    return str(tmp_path / "store")


@pytest.fixture(params=["embedded", "neo4j"])
def db(request):
    """An empty store of each kind."""
    return request.getfixturevalue(f"{request.param}_db")


@pytest.fixture
def base(db):
    with kb.open(db) as opened:
        yield opened


@pytest.fixture
def atf(tmp_path):
    """Writes text to a file, and returns its path."""

    def write(text, name="tablets.atf"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def built(once):
    """`built(db, text)` builds these tablets in an empty store. A folder gets a copy."""

    def build(db, text=SMALL):
        name = hashlib.sha256(text.encode()).hexdigest()[:12]
        source = once(f"{name}.atf", lambda path: path.write_text(text, encoding="utf-8"))
        if "://" in db:
            return _build(db, source)
        return str(shutil.copytree(once(name, lambda folder: _build(folder, source)), db))

    return build
