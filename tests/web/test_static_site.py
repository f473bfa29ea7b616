"""`kb export site`, opened from the disk."""

import html
import re
from unittest.mock import patch
from urllib.parse import urlsplit
from zipfile import ZipFile

import pytest
from flask import has_request_context, request
from playwright.sync_api import expect

import kb
from kb.graph.stores.embedded.store import EmbeddedStore
from kb.views import concordance
from tests.parts import SMALL, downloaded, run_kb, tablet, unfold, watched

pytestmark = pytest.mark.slow

ODD_NAMES = (
    tablet(4, "|M701+1(N14)| M702@b , 1(N01)", "M701+M702 , 2(N01)", "M800 M701 , 1(N01)").replace(
        "Test 4", "MDP 06, 004"
    )
    + "# seal 1 = PES0701 = PES0902, an ibex\n"
)


def files(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def test_every_link_stays_inside_and_leads_to_a_file(embedded_db, tmp_path, glyphs):
    said = []
    with kb.open(embedded_db) as base:
        base.build(sample=60)
        base.export("site", site := tmp_path / "site", glyphs=glyphs, progress=said.append)
        ratios, rates = len(base.ask("recurring-ratios", max_q=1)), len(base.ask("rates"))
    assert len(list(site.glob("tablet/X??????.html"))) == 60
    assert said[1].startswith("50 of ")
    with ZipFile(site / "tables.zip") as tables:
        assert 10 * len(list(site.glob("csv/*"))) < len(tables.namelist())
    assert list(site.glob("dossier/*cluster*.html"))
    assert len(list(site.glob("print/*X??????.html"))) == 60
    assert len(list(site.glob("ratio/*.html"))) == ratios > 0
    assert len(list(site.glob("rate/*.html"))) == rates
    for page in site.rglob("*.html"):
        text = page.read_text("utf-8")
        assert "Synthetic sample" in text, page
        for link in re.findall(r' (?:href|src|action)="(?!data:)([^"#][^"]*)"', text):
            path = (page.parent / urlsplit(html.unescape(link)).path).resolve()
            assert (path.is_file(), site in path.parents) == (True, True), (page, link)
    assert all(re.fullmatch(r"[\w~./-]+", name, re.A) for name in files(site))


def test_several_processes_write_the_same_site_as_one(db, atf, tmp_path, monkeypatch):
    alike_but_for_case = tablet(5, "|M701+X| , 1(N01)", "M701@x , 2(N01)")
    with kb.open(db) as base:
        base.build(atf(SMALL + alike_but_for_case))
        base.add_note("comment", "X000002", "So that a server is asked itself.")
        base.export("site", tmp_path / "alone", with_notes=True)
        monkeypatch.setattr("kb.web.publishing._PAGES_FOR_PROCESSES", 0)
        base.export("site", tmp_path / "together", with_notes=True)
    site = files(tmp_path / "together")
    assert site == files(tmp_path / "alone")
    for name in ("M701_X.html", "M701_x_.html"):
        assert f"../sign/{name}".encode() in site["tablet/X000005.html"]
        assert f"sign/{name}" in site


def test_a_servers_site_is_the_same_from_a_copy_and_without_an_engine(neo4j_db, atf, tmp_path):
    with kb.open(neo4j_db) as base:
        base.build(atf(SMALL + ODD_NAMES))
        base.export("site", tmp_path / "copy")
        with patch("kb.graph.stores.embedded.engine.arcadedb", side_effect=kb.KbError("None.")):
            base.export("site", tmp_path / "server")
    assert files(tmp_path / "copy") == files(tmp_path / "server")


def test_a_long_list_is_not_made_again_for_each_of_its_pages(embedded_db, atf, tmp_path):
    signs = [f"M{number}" for number in range(700, 720)]  # more lists than are kept
    text = "".join(tablet(n, *[f"{sign} ," for sign in signs] * 40) for n in range(1, 6))
    with (
        kb.open(embedded_db) as base,
        patch("kb.views.concordance.lines_with", wraps=concordance.lines_with) as finding,
    ):
        base.build(atf(text))
        base.export("site", site := tmp_path / "site")
    assert len(list(site.glob("sign/M7??-page-4.html"))) == len(signs)
    assert finding.call_count == 2 * len(signs)


@pytest.mark.parametrize("page", ["/tablet/X000002", "/dossier", "/totals"])
def test_a_store_that_fails_for_one_page_leaves_no_site(page, embedded_db, atf, tmp_path):
    answering, failed = EmbeddedStore.query, []

    def failing_once(*arguments, **options):
        if has_request_context() and request.path == page and not failed:
            failed.append(page)
            raise kb.KbError("It is away.")
        return answering(*arguments, **options)

    with kb.open(embedded_db) as base:
        base.build(atf(SMALL))
        base.add_note("dossier", "some", "sign M702")
        with (
            patch.object(EmbeddedStore, "query", failing_once),
            pytest.raises(kb.KbError, match=f"No site was written.*{page}.* It is away."),
        ):
            base.export("site", tmp_path / "site", with_notes=True)
    assert not (tmp_path / "site").exists()


def test_a_dossier_that_has_become_empty_does_not_stop_a_site(embedded_db, atf, tmp_path):
    with kb.open(embedded_db) as base:
        base.build(atf(SMALL + tablet(4, "M777 , 1(N01)")))
        base.add_note("dossier", "some", "sign M777")
        base.load(atf(tablet(4, "M778 , 1(N01)")))
        base.export("site", tmp_path / "site", with_notes=True)
    assert "M777 is not written" in (tmp_path / "site/dossier/dossier-in-some.html").read_text()


def test_notes_leave_no_trace_unless_asked_for(base, atf, tmp_path):
    base.build(atf(SMALL + ODD_NAMES))
    base.export("site", tmp_path / "before")
    base.add_note("comment", "X000001:2", "A private thought.", author="tester")
    base.add_note("label", "X000003:2:num", "S")
    base.add_note("assumption", "M702", "D")
    base.add_note("correction", "X000003:4:num", "1(N14) 1(N01)")
    base.add_note("merge", "M703", "M702")
    base.add_note("value", "M701", "ku")
    base.add_note("dossier", "private", "sign M701")
    base.export("site", tmp_path / "without")
    base.export("site", tmp_path / "with", with_notes=True)
    assert files(tmp_path / "without") == files(tmp_path / "before")
    published = files(tmp_path / "with")
    assert b"A private thought." in published["notes.html"]
    assert b"A note labels it S" in published["tablet/X000003.html"]
    assert not any(str(tmp_path).encode() in data for data in published.values())


def test_it_works_from_the_disk(browser, embedded_db, atf, tmp_path, glyphs):
    run_kb("build", atf(SMALL + ODD_NAMES), "--db", embedded_db)
    done = run_kb("export", "site", tmp_path / "site", "--glyphs", glyphs, "--db", embedded_db)
    assert done.returncode == 0, done.stderr
    with watched(browser, (tmp_path / "site").as_uri() + "/") as page:
        page.goto("index.html")
        for typed, heading in (("PES 902", "Seal PES0701"), ("ibex", "1 found")):
            page.get_by_label("Search").fill(typed)
            page.keyboard.press("Enter")
            expect(page.locator("h1")).to_contain_text(heading)
            page.wait_for_load_state()
            expect(page.locator("#citation")).to_contain_text(page.url)
        page.get_by_label("Search").fill("MDP VI, 4")
        page.keyboard.press("Enter")
        expect(page.locator("h1")).to_contain_text("X000004")
        page.wait_for_load_state()
        page.locator("a.value").first.click()
        expect(page.locator(".why")).to_contain_text("Cite as MDP 06, 004 obv. 1")
        page.get_by_role("link", name="Compact").click()
        expect(page.locator(".tablet.compact")).to_be_visible()
        table = downloaded(page, link := page.get_by_label("CSV of the lines"))
        with ZipFile(tmp_path / "site/tables.zip") as tables:
            assert b"X000004:2" in table == tables.read(f"csv/{link.get_attribute('download')}")
        page.get_by_role("link", name="|M701+1(N14)|").click()
        page.get_by_role("link", name="M701", exact=True).click()
        expect(page.locator("h1 img")).to_have_js_property("naturalWidth", 1)
        unfold(page)
        assert downloaded(page, page.get_by_role("button", name="PNG").first)[1:4] == b"PNG"
        page.get_by_label("Search").fill("test")
        page.keyboard.press("Enter")
        expect(page.locator("#matches li")).to_have_count(3)
    again = run_kb("export", "site", tmp_path / "site", "--db", embedded_db)
    assert (again.returncode, "overwrites nothing" in again.stderr) == (1, True)
