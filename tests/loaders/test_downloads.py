"""Against stand-ins on loopback. The real hosts are never tried."""

import pytest

import kb
from loaders import download
from loaders.cdli import fetch_cdli
from loaders.errors import InputError
from loaders.pinned import fetch_corpus, fetch_glyphs
from tests.loaders.test_messy_atf import tarred
from tests.parts import http_server, tablet

ATF = [tablet(n, "M700 , 1(N01)").replace("&X", "&P").encode() for n in (1, 2)]
CSV = [b"artifact_id,provenience\n1,A", b"artifact_id,provenience\n2,B\n"]


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("KB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(download, "_PAUSES", (0, 0, 0))
    return tmp_path / "cache"


def cdli(request):
    wanted, second = request.headers["Accept"], "page=2" in request.path
    headers = {"Content-Type": f"{wanted}; charset=utf-8"}
    if not second:
        headers["Link"] = f'<{request.path}&page=2>; rel="next"'
    return 200, headers, (CSV if wanted == "text/csv" else ATF)[second]


def test_cdli_is_paged_and_retried_and_then_loads(monkeypatch, embedded_db):
    failures = [
        (504, {}, b""),
        (429, {"Retry-After": "0"}, b""),
        (200, {"Content-Length": 9}, b"cut"),
    ]
    with http_server(lambda request: failures.pop() if failures else cdli(request)) as (url, _):
        monkeypatch.setenv("KB_CDLI_URL", url)
        atf, catalogue = fetch_cdli()
    assert catalogue.read_text() == "artifact_id,provenience\n1,A\n2,B\n"
    with kb.open(embedded_db) as base:
        assert base.load(atf, catalog=catalogue).added == ["P000001", "P000002"]


@pytest.mark.parametrize(
    ("last_page", "cause", "requests"),
    [
        ((504, {}, b""), "status 504", 7),
        ((404, {}, b""), "status 404", 4),
        ((200, {"Content-Type": "text/html"}, b"<html>"), "sent text/html", 4),
        ((200, {"Content-Type": "text/csv", "Link": '<>; rel="next"'}, b""), "come to an end", 4),
    ],
)
def test_a_failed_download_leaves_nothing(last_page, cause, requests, monkeypatch, cache):
    def answer(request):
        if not request.path.endswith("csv&page=2"):
            return cdli(request)
        status, headers, body = last_page
        return status, {k: v.replace("<>", f"<{request.path}>") for k, v in headers.items()}, body

    with http_server(answer) as (url, log):
        monkeypatch.setenv("KB_CDLI_URL", url)
        with pytest.raises(InputError, match=cause):
            fetch_cdli()
    assert len(log) == requests
    assert not cache.exists()


def test_the_pinned_corpus_is_verified_and_fetched_once(corpus_path, monkeypatch, embedded_db):
    paths = sorted(corpus_path.glob("*.atf"), reverse=True) or [corpus_path]
    archive = tarred({f"top/corpus/{path.name}": path.read_bytes() for path in paths})
    with http_server(lambda request: (200, {}, archive)) as (url, log):
        monkeypatch.setenv("KB_GITHUB_URL", url)
        fetch_corpus()
        with kb.open(embedded_db) as base:
            report = base.load()
    assert (len(log), report.tablets, report.entries) == (1, 1467, 11026)


def test_other_content_is_not_taken_for_the_pinned_corpus(monkeypatch, cache):
    with http_server(lambda request: (200, {}, tarred({"t/corpus/a.atf": ATF[0]}))) as (url, _):
        monkeypatch.setenv("KB_GITHUB_URL", url)
        with pytest.raises(InputError, match="SHA-256 differs"):
            fetch_corpus()
    assert not cache.exists()


def test_offline_names_the_alternatives(embedded_db):
    with pytest.raises(kb.KbError, match=r"local copy.*--sample"):
        kb.open(embedded_db).build()


def test_drawings_stay_inside_the_cache(monkeypatch, tmp_path):
    names = ("pngs/PE_mainforms/M700.png", "pngs/PE_num/../../../../x.png", "data/provenance.bz2")
    archive = tarred({f"top/{name}": b"data" for name in names})
    with http_server(lambda request: (200, {}, archive)) as (url, _):
        monkeypatch.setenv("KB_GITHUB_URL", url)
        folder, sites = fetch_glyphs()
    files = {path for path in tmp_path.rglob("*") if path.is_file()}
    assert files == {folder / "PE_mainforms/M700.png", sites}
