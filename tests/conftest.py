"""Real parts for the tests: the corpus, both engines and the command."""

import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings
from playwright.sync_api import expect, sync_playwright

import kb
from kb.accounts.account import account_of
from kb.graph.server.distribution import jar_folder
from kb.jobs.results import results_of
from kb.settings import Settings
from loaders.cache import cache_folder
from loaders.corpus import read_corpus
from tests.parts import ROOT, cypher, free_port, missing, neo4j_server

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=150, database=None
)
settings.load_profile("seeded")
expect.set_options(timeout=30_000)

_JARS = jar_folder()
_FETCHED = sorted(cache_folder().glob("pe-headers-*.atf"))


def pytest_collection_modifyitems(items):
    for item in items:
        on_neo4j = "neo4j" in getattr(getattr(item, "callspec", None), "params", {}).values()
        if on_neo4j or "jars" in item.fixturenames:
            item.add_marker("neo4j")
        if {"real_db", "real_embedded"} & set(item.fixturenames):
            item.add_marker("slow")


@pytest.fixture(scope="session", autouse=True)
def _isolated(tmp_path_factory):
    """No test sees the user's stores or cache, and any download goes to a closed local port."""
    home, nowhere = tmp_path_factory.mktemp("home"), f"http://127.0.0.1:{free_port()}"
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        for name in ("KB_DB", "KB_CACHE", "KB_NEO4J_HOME", "XDG_STATE_HOME"):
            patch.setenv(name, str(home / name))
        for name in ("KB_GITHUB_URL", "KB_CDLI_URL"):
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
    return results_of([each.tablet for each in accounts], {}, Settings())


@pytest.fixture(scope="session")
def jars(_isolated):
    if not (_JARS.is_dir() and shutil.which("java")):
        missing("Neo4j is missing: run `kb neo4j start` once to fetch it.")
    jar_folder().parent.mkdir(exist_ok=True)
    jar_folder().symlink_to(_JARS)


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("KB_TEST_BROWSER", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        missing("Chromium is missing: install it, or set KB_TEST_BROWSER.")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture(scope="session")
def sites(accounts, tmp_path_factory):
    """An invented catalogue for the real tablets."""
    path = tmp_path_factory.mktemp("catalogue") / "sites.csv"
    rows = (f"{each.id},Site {number % 3}\n" for number, each in enumerate(accounts))
    path.write_text("id_text,provenience\n" + "".join(rows))
    return path


@pytest.fixture(scope="session")
def real_embedded(corpus_path, sites, tmp_path_factory):
    folder = str(tmp_path_factory.mktemp("real") / "store")
    with kb.open(folder) as base:
        base.build(corpus_path, catalog=sites)
    return folder


@pytest.fixture(scope="session")
def real_neo4j(jars, corpus_path, sites, tmp_path_factory):
    with neo4j_server(tmp_path_factory.mktemp("neo4j-real")) as address:
        with kb.open(address) as base:
            base.build(corpus_path, catalog=sites)
        yield address


@pytest.fixture(scope="session", params=["embedded", "neo4j"])
def real_db(request):
    """The real corpus on each store. Tests only read it."""
    return request.getfixturevalue(f"real_{request.param}")


@pytest.fixture(scope="session")
def _spare_server(jars, tmp_path_factory):
    with neo4j_server(tmp_path_factory.mktemp("neo4j-spare")) as address:
        yield address


@pytest.fixture
def neo4j_db(_spare_server):
    cypher(_spare_server, "MATCH (n) DETACH DELETE n", write=True)
    return _spare_server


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
