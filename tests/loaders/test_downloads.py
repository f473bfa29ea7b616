"""Against stand-ins on loopback. The real hosts are never tried."""

import hashlib
import re
import socket
import ssl
import time
from email.utils import formatdate
from threading import Thread
from types import SimpleNamespace

import pytest
import trustme

import kb
from kb.cli.first_run import build_first
from kb.web.glyphs import Glyphs
from loaders import download
from loaders.cdli import fetch_cdli
from loaders.errors import InputError
from loaders.pinned import fetch_corpus, fetch_glyphs
from tests.loaders.test_messy_atf import tarred
from tests.parts import explorer, http_server, run_kb, tablet

ATF = [tablet(n, "M700 , 1(N01)").replace("&X", "&P").encode() for n in (1, 2)]
CSV = [b"artifact_id,provenience\n1,A", b"artifact_id,provenience\n2,B\n"]


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("KB_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(time, "sleep", lambda seconds: seconds and taken.append(round(seconds)))
    return taken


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
        ((504, {}, b""), "status 504. The fault is at that server", 7),
        ((500, {}, b""), "status 500. The fault is at that server", 4),
        ((404, {}, b""), "status 404. That server has moved the file", 4),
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


def test_cdli_is_asked_for_large_pages_with_a_pause_before_each(monkeypatch, pauses):
    with http_server(cdli) as (url, log):
        monkeypatch.setenv("KB_CDLI_URL", url)
        fetch_cdli()
    assert (["limit=5000" in path for path in log], pauses) == ([True] * 4, [60] * 3)


@pytest.mark.parametrize("size", [1000, 5000])
@pytest.mark.parametrize("full", ["text/csv", "text/x-c-atf"])
def test_a_full_page_without_a_next_link_is_refused(full, size, monkeypatch, cache):
    def answer(request):
        wanted = request.headers["Accept"]
        numbers = range(1, size + 1 if wanted == full else 4)
        rows = "".join(f'{n},"A\nB"\n' if wanted == "text/csv" else f"&P{n:06}\n" for n in numbers)
        header = "artifact_id,provenience\n" if wanted == "text/csv" else ""
        return 200, {"Content-Type": wanted}, (header + rows).encode()

    with http_server(answer) as (url, _):
        monkeypatch.setenv("KB_CDLI_URL", url)
        with pytest.raises(InputError, match=f"a full page of {size:,} records"):
            fetch_cdli()
    assert not cache.exists()


def test_the_pause_is_kept_before_a_retry_too_and_is_shown(monkeypatch, pauses):
    failures = [(504, {}, b"")]
    with http_server(lambda request: failures.pop() if failures else cdli(request)) as (url, _):
        done = run_kb("fetch", "--cdli", env={"KB_CDLI_URL": url})
    assert (done.stderr.count("Waiting 60 seconds"), sum(pauses)) == (4, 240)


@pytest.mark.parametrize("has_drawings", [True, False])
def test_the_first_run_brings_drawings_and_sites_or_says_that_it_cannot(
    has_drawings, monkeypatch, embedded_db, capsys
):
    toolkit = {"top/pngs/PE_mainforms/M700.png": b"data", "top/data/provenance.bz2": b"A\tP000001"}
    monkeypatch.setattr("loaders.pinned.PINNED_SHA256", hashlib.sha256(ATF[0]).hexdigest())

    def answer(request):
        if "pe-headers" in request.path:
            return 200, {}, tarred({"top/corpus/a.atf": ATF[0]})
        return (200, {}, tarred(toolkit)) if has_drawings else (404, {}, b"")

    with http_server(answer) as (url, _):
        monkeypatch.setenv("KB_GITHUB_URL", url)
        build_first(embedded_db, "corpus")
    assert ("going on without sign drawings" in capsys.readouterr().err) != has_drawings
    with explorer(embedded_db) as client:
        assert ("No drawings are installed" in client.get("/sign/M700").text) != has_drawings
        assert client.get("/dossier?in=site+A").status_code == (200 if has_drawings else 400)


def test_with_no_network_the_first_run_offers_the_sample(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    refused = run_kb("serve", "--build", "corpus", "--db", "store")
    assert (refused.returncode, "--build sample --db kb-sample" in refused.stderr) == (1, True)
    monkeypatch.setattr("sys.stdin", SimpleNamespace(isatty=lambda: True))
    monkeypatch.setattr("typer.confirm", lambda *_, **__: True)
    monkeypatch.setattr("loaders.sample.DEFAULT_SIZE", 5)
    with kb.open(build_first("store", "corpus")) as base:
        assert base.status()["synthetic"]
    assert not (tmp_path / "store").exists()


def test_retry_after_is_honoured_as_seconds_or_a_date_up_to_a_limit(monkeypatch, pauses):
    monkeypatch.setattr(time, "time", lambda: 10**9)
    waits = ["3600", formatdate(10**9 + 200, usegmt=True), "120"]
    with (
        http_server(lambda request: (429, {"Retry-After": waits.pop()}, b"")) as (url, _),
        pytest.raises(InputError, match="a wait of 60 minutes, which is over our limit of 5"),
    ):
        download.download(url)
    assert pauses == [120, 200]


def test_only_what_the_system_trusts_is_downloaded(monkeypatch, tmp_path):
    authority, tls = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    with http_server(lambda request: (200, {}, b"ok"), tls) as (url, _):
        with pytest.raises(InputError, match="its certificate is not trusted"):
            download.download(url)
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        assert download.download(url).data == b"ok"


@pytest.fixture
def proxy(monkeypatch):
    for name in ("http", "https", "all", "no"):
        monkeypatch.delenv(f"{name}_proxy", raising=False)
        monkeypatch.delenv(f"{name.upper()}_PROXY", raising=False)
    return lambda address: monkeypatch.setenv("ALL_PROXY", address)


@pytest.mark.parametrize("is_sound", [True, False])
def test_a_socks_proxy_is_used(is_sound, proxy):
    """It answers in the place of the host, which is its own address."""
    page = b"HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok"
    replies = [b"\5\0", b"\5\0\0\1" + bytes(6), page] if is_sound else [b"what?"]

    def answer():
        with listener.accept()[0] as client:
            for reply in replies:
                client.recv(4096)
                client.sendall(reply)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        Thread(target=answer, daemon=True).start()
        address = f"127.0.0.1:{listener.getsockname()[1]}"
        proxy(f"socks5://{address}")
        if is_sound:
            assert download.download(f"http://{address}/").data == b"ok"
        else:
            with pytest.raises(InputError, match="no connection through the proxy"):
                download.download(f"http://{address}/")


def test_a_proxy_that_cannot_be_used_is_named_without_its_password(proxy):
    with http_server(cdli) as (url, log):
        proxy(url.replace("http://", "socks4://me:secret@"))
        with pytest.raises(InputError, match=r"ALL_PROXY.*socks5://") as refusal:
            download.download(url)
    assert ("secret" in str(refusal.value), log) == (False, [])


def test_drawings_get_names_that_windows_allows_and_are_still_found(monkeypatch):
    names = ('pngs/PE_num/1(N14").png', "pngs/PE_mainforms/M700-M ?.png", "data/provenance.bz2")
    archive = tarred({f"top/{name}": b"data" for name in names})
    with http_server(lambda request: (200, {}, archive)) as (url, _):
        monkeypatch.setenv("KB_GITHUB_URL", url)
        folder, _ = fetch_glyphs()
    assert [re.search('["?]', path.name) for path in folder.rglob("*.png")] == [None, None]
    assert Glyphs(folder).drawings("2(N14@c)") == ["1(N14@c)"] * 2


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
