"""The real `kb serve`, in headless Chromium."""

import base64
import re
import subprocess
import sys
from pathlib import Path

import httpx
import pytest
from playwright.sync_api import expect

from kb.queries.questions import questions

PIXEL = (
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNgAAAAAgABSK+kcQAAAABJRU5ErkJggg=="
)
PAGES = [
    *("/", "/search?q=MDP", "/tablet/P008105", "/sign/M288?page=2", "/sign/M036+1(N30D)"),
    *("/numeral/P008014:6:num", "/ratios", "/ratio/M056~f:M288:5/2", "/findings", "/questions"),
    *("/console", *(f"/question/{name}" for name in questions())),
]


@pytest.fixture(scope="module")
def address(real_db, tmp_path_factory):
    glyphs = tmp_path_factory.mktemp("glyphs")
    (glyphs / "M056-F.png").write_bytes(base64.b64decode(PIXEL))
    options = ["--no-browser", "--port", "0", "--db", real_db, "--glyphs", glyphs]
    with subprocess.Popen(
        [sys.executable, "-m", "kb", "serve", *options], stdout=subprocess.PIPE
    ) as server:
        yield server.stdout.readline().decode().strip().rstrip("/")
        server.terminate()


@pytest.fixture
def page(browser, address):
    faults = []
    page = browser.new_page(base_url=address)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda r: r.url.startswith(address) or faults.append(r.url))
    yield page
    page.close()
    assert faults == []


def test_from_search_to_sign_to_tablet_to_the_reason(page):
    page.goto("/")
    page.get_by_label("Search").fill("m56~F")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("M056~f")
    expect(page.locator("h1 img")).to_have_js_property("naturalWidth", 1)
    expect(page.locator("footer")).to_contain_text("Jacob Dahl")
    expect(page.locator(".network canvas").first).to_be_visible()
    page.get_by_role("link", name="P008791:6", exact=True).click()
    expect(page.locator(".finding")).to_contain_text("8(N14) 3(N01) 1(N39B)")
    page.locator("a.value.inferred").first.click()
    expect(page.locator(".why")).to_contain_text("S is inferred")
    expect(page.locator(".why")).to_contain_text("M056~f is certainly S")
    page.locator(".steps a").first.click()
    expect(page.locator("h1")).not_to_contain_text("P008791")


def test_a_doubtful_value_is_undecided_on_every_page(page):
    for path in ("/tablet/P008765", "/numeral/P008765:11:num", "/sign/M348"):
        page.goto(path)
        value = page.locator("[data-numeral='P008765:11:num']")
        expect(value).to_contain_text(re.compile(r"undecided\s+a count of 50 .* or a volume of 30"))


def test_a_question_sorted_downloaded_and_carried_on(page):
    page.goto("/")
    page.get_by_role("link", name="Signs that share entries with a sign").click()
    page.locator("[name=sign]").fill("M347")
    page.get_by_role("button", name="Ask").click()
    expect(page.locator(".result tbody a").first).to_have_text("M377~e")
    for _ in ("ascending", "descending"):
        with page.expect_navigation():
            page.get_by_role("link", name="tablets").click()
    expect(page.locator(".result tbody a").first).to_have_text("M388")
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert Path(download.value.path()).read_text("utf-8-sig").splitlines()[1].startswith("M388,")
    page.get_by_role("link", name="Carry on in the console").click()
    expect(page.locator(".cm-keyword").first).to_have_text("MATCH")
    expect(page.locator(".result tbody a").first).to_have_text("M377~e")


def test_the_console_draws_a_graph(page):
    page.goto("/console")
    page.locator(".CodeMirror").click()
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.insert_text("MATCH p = (:Tablet {id: 'P008805'})-[:HAS_ENTRY]->() RETURN p")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".network")).to_have_attribute("data-drawn", "3")
    page.get_by_role("link", name="Table", exact=True).click()
    expect(page.locator(".result tbody tr")).to_have_count(2)


def test_a_sequence_of_signs_leads_to_the_concordance(page):
    page.goto("/search?q=m341+M288")
    expect(page.locator(".result")).to_contain_text("P008805:5")


def test_every_page_fits_a_phone_and_has_a_json_form(page, address):
    page.set_viewport_size({"width": 375, "height": 700})
    for path in PAGES:
        assert page.goto(path).status == 200, path
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, path
        as_json = page.get_by_role("link", name="This page as JSON").evaluate("link => link.href")
        assert httpx.get(as_json, timeout=60).raise_for_status().json(), path
