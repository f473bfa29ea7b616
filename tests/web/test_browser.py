"""The real `kb serve`, in headless Chromium. Both stores give the same pages, so one will do."""

import math
import re
from contextlib import closing
from xml.etree import ElementTree

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from kb.queries.questions import questions
from tests.parts import downloaded, serving, unfold, watched
from tests.web.addresses import A_GRAPH, OWN_PAGES, PAGES


@pytest.fixture(scope="module")
def address(real_embedded, glyphs):
    with serving(real_embedded, "--glyphs", glyphs) as (address, _):
        yield address


@pytest.fixture
def page(browser, address):
    with watched(browser, address) as page:
        yield page


def test_from_search_to_sign_to_tablet_to_the_reason(page):
    page.goto("/")
    page.get_by_label("Search").fill("m56~F")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("M056~f")
    expect(page.locator("h1 img")).to_have_js_property("naturalWidth", 1)
    expect(page.locator("footer")).to_contain_text("Jacob Dahl")
    expect(page.locator(".plot svg").first).to_be_visible()
    unfold(page)
    page.get_by_role("link", name="MDP 26, 103 obv. 2 P008791:6").click()
    expect(page.locator(".finding")).to_contain_text("8(N14) 3(N01) 1(N39B)")
    page.locator("a.value.inferred").first.click()
    expect(page.locator(".why")).to_contain_text("S is inferred")
    expect(page.locator(".why")).to_contain_text("M056~f is certainly S")
    page.locator(".steps a").first.click()
    expect(page.locator("h1")).not_to_contain_text("P008791")


def test_from_a_tablets_sentence_to_a_total_with_its_interval_and_back_to_a_line(page):
    page.goto("/tablet/P009190")
    expect(page.locator(".gist")).to_contain_text("2.5 measures of M288")
    page.locator(".gist").get_by_role("link", name="M288").click()
    expect(page.locator("h1")).to_have_text("Totals of M288")
    expect(page.locator(".plot svg").first).to_contain_text("90% interval")
    figure = downloaded(page, page.get_by_role("button", name="SVG").first).decode()
    assert "no estimate of the economy" in " ".join(ElementTree.fromstring(figure).itertext())
    page.get_by_label("In the selection").fill("seal PES0329")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("seal PES0329")
    page.locator("tbody tr").first.get_by_role("link", name=re.compile(r"\d to \d")).click()
    expect(page.locator("h1")).to_contain_text("The volume of M288")
    page.get_by_role("group", name="Amounts").get_by_role("link", name="P009190").click()
    expect(page.locator(".gist")).to_contain_text("2.5 measures of M288")


@pytest.mark.parametrize(
    ("path", "answer"),
    [
        ("/", "Test an idea"),
        ("/sign/M288", "It is probably measured"),
        ("/tablet/P008014", "closes over 10 lines"),
        ("/test?claim=M288+per+M388+is+1/2", "is the figure to quote"),
    ],
)
def test_a_page_answers_in_its_first_screen_and_is_short(path, answer, page):
    page.set_viewport_size({"width": 1280, "height": 800})
    page.goto(path)
    expect(page.get_by_text(answer)).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollHeight") <= 3 * 800
    expect(page.get_by_role("navigation", name="Sections").get_by_role("link")).to_have_count(7)


def test_a_doubtful_value_is_undecided_on_every_page(page):
    for path in ("/tablet/P008760", "/numeral/P008760:8:num", "/sign/M354?page=2"):
        page.goto(path)
        value = page.locator("[data-numeral='P008760:8:num']")
        expect(value).to_contain_text(re.compile(r"undecided\s+a count of 50 .* or a volume of 30"))


def test_a_question_sorted_downloaded_and_carried_on(page):
    page.goto("/")
    page.get_by_role("link", name="Choose a question").click()
    page.get_by_role("link", name="The pairs of signs that share lines most clearly").click()
    page.locator("[name=sign]").fill("M347")
    page.get_by_role("button", name="Ask").click()
    partner = page.locator(".result tbody td:nth-child(2) a").first
    expect(partner).to_have_text("M377~e")
    for _ in ("ascending", "descending"):
        with page.expect_navigation():
            page.locator(".result thead").get_by_role("link", name="tablets").first.click()
    expect(partner).to_have_text("M388")
    table = downloaded(page, page.get_by_role("link", name="CSV"))
    assert table.splitlines()[1].startswith(b"M347,M388,")
    page.get_by_role("link", name="Carry on in the console").click()
    expect(page.locator(".cm-keyword").first).to_have_text("MATCH")
    expect(partner).to_have_text("M377~e")


def test_the_console_draws_a_graph(page):
    page.goto("/console")
    page.locator(".CodeMirror").click()
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.insert_text("MATCH p = (:Tablet {id: 'P008805'})-[:HAS_ENTRY]->() RETURN p")
    page.keyboard.press("Control+Enter")
    expect(page.locator(".plot text", has_text="P008805")).to_have_count(3)
    expect(page.locator(".plot text", has_text="HAS_ENTRY")).to_have_count(2)
    page.get_by_role("link", name="Table", exact=True).click()
    expect(page.locator(".result tbody tr")).to_have_count(2)


def test_the_consoles_graph_draws_signs_and_names_each_edge_beside_it(page):
    page.goto("/console?q=MATCH+p=(:Ratio+{id:'M056~f:M288:5/2'})-[:OF|PER]->()+RETURN+p")
    expect(page.locator(".plot image")).to_have_count(1)  # the test has no drawing of M288
    boxes = [page.locator(".plot").get_by_text(e, exact=True).bounding_box() for e in ("OF", "PER")]
    assert math.dist(*((each["x"], each["y"]) for each in boxes)) > 50


def test_a_page_that_is_slow_to_come_is_announced(page):
    page.goto("/test")
    notice = page.get_by_text("Working it out")
    expect(notice).to_be_hidden()
    # To a browser, an answer with no content is a page that never comes.
    page.route("**/test/saved", lambda route: route.fulfill(status=204))
    page.get_by_role("link", name="Saved claims").first.click(no_wait_after=True)
    expect(notice).to_be_visible()


def test_a_sequence_of_signs_leads_to_the_concordance(page):
    page.goto("/search?q=m341+M288")
    expect(page.get_by_role("group", name="Concordance")).to_contain_text("P008805:5")


def test_a_neighbourhood_can_be_walked(page):
    page.goto("/sign/M347")
    page.locator(".plot text", has_text="M371 (30)").click()
    expect(page.locator("h1")).to_have_text("M371")
    expect(page.locator(".plot text", has_text="M347 (30)")).to_be_in_viewport()


def test_from_a_seal_to_a_claim_two_tablets_and_a_sheet(page):
    page.goto("/tablet/P009190")
    page.get_by_role("link", name="PES0329").click()
    expect(page.locator(".facts")).to_contain_text("9 tablets")
    expect(page.get_by_role("group", name="What sets it apart")).to_contain_text("M153+M342")
    form = page.get_by_role("form", name="Test a claim in it")
    form.get_by_label("Claim").fill("M288 per M388 is 1/2")
    form.get_by_role("button").click()
    expect(page.locator(".sentence")).to_contain_text("holds on 5 of the 5 tablets")
    page.go_back()
    for tablet in ("P009190", "P009211"):
        page.get_by_label(f"Choose {tablet}").check()
    page.get_by_role("button", name="Set two side by side").click()
    expect(page.locator(".paired .unlike").first).to_be_visible()
    page.get_by_role("link", name="P009211").first.click()
    svg = ElementTree.fromstring(downloaded(page, page.get_by_role("link", name="As SVG")))
    assert "|M153+M342|" in "".join(svg.itertext())
    page.get_by_role("link", name="For print").click()
    expect(page.locator("main")).to_contain_text("CDLI")
    assert page.pdf().startswith(b"%PDF")


def test_a_claim_that_is_put_together_keeps_its_selection(page):
    page.goto("/test")
    page.get_by_label("In the tablets of a selection").fill("seal PES0329")
    form = page.get_by_role("form", name="A ratio")
    for label, text in (("First sign", "M288"), ("Second sign", "M388"), ("Ratio", "1/2")):
        form.get_by_label(label).fill(text)
    form.get_by_role("button").click()
    expect(page.locator(".sentence")).to_contain_text("holds on 5 of the 5 tablets")
    page.goto("/seal/PES0329")
    page.get_by_role("link", name="M388:M288:2").click()
    expect(page.locator("h1")).to_contain_text("in seal PES0329")


def test_ticks_stay_from_page_to_page(page):
    page.goto("/dossier?in=header+M157")
    boxes = page.locator("tbody input[type=checkbox]")
    boxes.first.check()
    first = boxes.first.input_value()
    page.get_by_role("link", name="Next").click()
    expect(page.locator("[data-elsewhere]")).to_contain_text(first)
    boxes.first.check()
    page.get_by_role("button", name="Set two side by side").click()
    expect(page.get_by_role("group", name="Side by side")).to_contain_text(first)


@pytest.mark.parametrize(
    ("path", "label", "typed", "said"),
    [
        ("/tablets", "In the selection", "MDP 17", "Did you mean 'volume MDP 17'?"),
        ("/sequence/M347%20M371", "With the sign", "M28o8", "is not a sign"),
        ("/seal/PES0329", "Against", "M288", "Did you mean 'sign M288'?"),
    ],
)
def test_a_mistyped_filter_keeps_its_page_and_its_text(browser, address, path, label, typed, said):
    with closing(browser.new_page(base_url=address)) as page:
        page.goto(path)
        tables = page.locator("table").count()
        page.get_by_label(label).fill(typed)
        page.keyboard.press("Enter")
        expect(page.get_by_role("alert")).to_contain_text(said)
        expect(page.get_by_label(label)).to_have_value(typed)
        assert page.locator("table").count() == tables


def test_every_list_fits_a_wide_screen_and_opens_with_its_answer(page):
    page.set_viewport_size({"width": 1280, "height": 800})
    too_wide = []
    for name in questions():
        page.goto(f"/question/{name}")
        for table in page.get_by_role("group", name="Result").all():
            expect(table.locator("tbody tr").first).to_be_in_viewport()
            if table.evaluate("each => each.scrollWidth > each.clientWidth"):
                too_wide.append(name)
    assert too_wide == []
    page.goto("/question/sign-pairs")
    expect(page.get_by_role("link", name="Test it").first).to_be_in_viewport()
    page.goto("/signs")
    expect(page.locator("nav.tabs")).to_have_count(1)


# Axe takes seconds over a long list, whose later rows come from the same template as its first.
SHORTEN_LISTS = """document.querySelectorAll(":is(tbody, .grid, .tablet) > :nth-child(n + 21)")
    .forEach(each => each.remove())"""
DEPEND_ON_LOOKS = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]


# Sifted in the page, since handing Python every rule that passed takes longer than the rules do.
SERIOUS_FAULTS = """async options => (await axe.run({resultTypes: ["violations"], ...options}))
    .violations.filter(each => ["serious", "critical"].includes(each.impact))
    .map(each => [each.id, each.nodes[0].html.slice(0, 120)])"""


@pytest.fixture(scope="module")
def tab(browser, address):
    """One for the whole sweep, in which Chromium compiles axe only once."""
    with watched(browser, address) as page:
        page.add_init_script(f"window.loadAxe = () => {{ {Axe().axe_script}\n }}")
        yield page


def test_axe_finds_a_fault_that_is_planted(tab):
    tab.goto("/")
    tab.evaluate("loadAxe(); document.body.append(document.createElement('select'))")
    assert tab.evaluate(SERIOUS_FAULTS, {}) == [["select-name", "<select></select>"]]


@pytest.mark.parametrize("path", PAGES)
def test_every_page_fits_a_phone_has_a_citation_and_passes_axe(path, tab):
    page = tab
    page.set_viewport_size({"width": 375, "height": 700})
    page.emulate_media(color_scheme="dark")
    assert page.goto(path).status == 200
    unfold(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    expect(page.locator("#citation")).to_contain_text(re.compile(r"data [0-9a-f]{12}\b.*CDLI"))
    downloads = page.locator("a.download", has_text="CSV").count()
    assert downloads >= page.locator("table:not(details:not(.fold) table)").count()
    if path in OWN_PAGES:
        for opener in page.locator(".line a[data-panel]").all()[:3]:
            opener.click()
        expect(page.get_by_text("Working…")).to_have_count(0)
        page.evaluate(SHORTEN_LISTS)
        page.evaluate("loadAxe()")
        assert page.evaluate(SERIOUS_FAULTS, {}) == []
        page.set_viewport_size({"width": 1280, "height": 900})
        page.emulate_media(color_scheme="light")
        assert page.evaluate(SERIOUS_FAULTS, {"runOnly": DEPEND_ON_LOOKS}) == []


def test_every_figure_downloads_with_its_credit(page):
    kinds = set()
    for path in (
        "/sign/M347?by=object",
        "/ratio/M056~f:M288:5/2",
        "/test?claim=M376+is+S",
        A_GRAPH,
    ):
        page.goto(path)
        unfold(page)
        for figure in page.locator("figure").all():
            kinds.add(figure.evaluate("figure => JSON.parse(figure.dataset.chart).kind"))
            svg = ElementTree.fromstring(downloaded(page, figure.get_by_role("button", name="SVG")))
            words = "".join(svg.itertext())
            assert figure.locator("figcaption span").inner_text() in words
            assert "CDLI" in words
            assert len(svg.findall(".//{*}path")) > 2
            assert all(each.get("href").startswith("data:") for each in svg.iterfind(".//{*}image"))
            assert downloaded(page, figure.get_by_role("button", name="PNG"))[1:4] == b"PNG"
    assert kinds == {"histogram", "network", "scatter", "verdict"}


def test_the_keyboard_skips_to_the_content_and_closes_a_panel(page):
    page.goto("/tablet/P008791")
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the content")).to_be_in_viewport()
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_be_focused()
    value = page.locator("a.value").first
    value.press("Enter")
    expect(page.locator(".why")).to_contain_text("Cite as MDP 26, 103 obv. 2 P008791:6:num")
    page.keyboard.press("Escape")
    expect(page.locator(".why")).to_have_count(0)
    expect(value).to_be_focused()


def test_the_first_column_stays_in_view_on_a_phone(page):
    page.set_viewport_size({"width": 400, "height": 700})
    page.goto("/question/uncertain-numerals")
    page.locator(".result tbody tr").first.locator("td").last.scroll_into_view_if_needed()
    assert page.locator(".scroll").evaluate("table => table.scrollLeft") > 0
    expect(page.locator(".result tbody td").first).to_be_in_viewport(ratio=0.9)


def test_the_console_completes_and_remembers(page):
    page.goto("/console")
    page.locator(".CodeMirror").click()
    page.keyboard.press("ControlOrMeta+A")
    for typed, offered in (("MATCH (r:Rati", "Ratio"), (") RETURN max(r.dis", "distinct_pairs")):
        page.keyboard.type(typed, delay=20)
        expect(page.locator(".CodeMirror-hint")).to_have_text([offered])
        page.keyboard.press("Enter")
    page.keyboard.type(")")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("Earlier queries")).to_be_visible()
    page.goto("/console")
    page.get_by_text("Earlier queries").click()
    page.get_by_role("link", name="MATCH (r:Ratio) RETURN max(r.distinct_pairs)").click()
    expect(page.locator(".result tbody tr")).to_have_count(1)


def test_a_pasted_tablet_is_previewed_and_stays_text(page):
    page.goto("/try")
    lines = "1. M056~f , 5(N14)\n2. M288 , 3(N14) 2(N01)\n3. <img src=x> , 1(N01)"
    page.get_by_label("The tablet").fill(lines)
    page.get_by_role("button", name="Preview").click()
    expect(page.locator(".concordance tbody tr").nth(1)).to_contain_text(
        re.compile(r"20\s+C.*ratio", re.S)
    )
    expect(page.get_by_role("link", name="P008810")).to_be_visible()
    expect(page.get_by_label("The tablet")).to_have_value(lines)
    expect(page.locator("img[src=x]")).to_have_count(0)
    assert b"X999999:2:num,M288" in downloaded(page, page.get_by_label("CSV of the labels"))
