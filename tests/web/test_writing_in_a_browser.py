"""A scholar's whole round of work in a real browser, with no terminal."""

import pytest
from playwright.sync_api import expect

import kb
from kb.workbench.table_rows import EXAMPLE
from tests.parts import downloaded, kb_json, serving, tablet, unfold, watched

A_JOB = 180_000  # milliseconds


def relabelled(page):
    expect(page.locator(".activity")).to_contain_text("cleared and", timeout=A_JOB)
    page.wait_for_load_state()


@pytest.mark.slow
def test_from_a_name_to_a_correction_assumption_and_figure(browser, base, db, built, real_text):
    built(db, real_text("M056~f", "M376", "M297"))
    with (
        serving(db, "--author", "tester") as (address, _),
        watched(browser, address) as page,
    ):
        page.goto("/")
        page.get_by_label("Search").fill("MDP 26, 103")
        page.keyboard.press("Enter")
        expect(page.locator(".tie")).to_have_text("breaks 5/2")
        page.get_by_role("link", name="Accept the suggestion").click()
        expect(page.locator(".preview")).to_contain_text("read x? M288 , 8(N14) 3(N01)# 1(N39B)")
        expect(page.locator(".preview")).to_contain_text("Cleared MDP 26, 103 obv. 3")
        assert base.notes().empty
        page.get_by_role("button", name="Save the correction").click()
        relabelled(page)
        expect(page.locator(".activity")).to_contain_text("1 finding cleared")
        expect(page.locator(".finding")).to_have_count(0)
        expect(page.locator(".tie")).to_have_text("ratio 5/2")
        expect(page.locator("main")).to_contain_text("As corrected, it now fits the ratio")

        page.get_by_role("link", name="Test", exact=True).click()
        form = page.get_by_role("form", name="A system or measure")
        form.get_by_label("Sign").fill("m376")
        form.get_by_label("System or measure").select_option("S")
        form.get_by_role("button").click()
        expect(page.locator(".verdict h2")).to_have_text("Supported as a rule")
        expect(page.locator(".sentence")).to_contain_text("It holds on 22 of the 22")
        expect(page.get_by_role("group", name="Examples")).to_contain_text("P008001:10:num")
        page.get_by_role("link", name="Assume it").click()
        expect(page.locator(".preview")).to_contain_text("only be C")
        page.get_by_role("button", name="Save the assumption").click()
        relabelled(page)
        noted = page.get_by_role("group", name="Systems").locator("tbody tr").first.locator("td")
        expect(noted.nth(4)).to_have_text("94")

        page.get_by_role("button", name="Undo").click()
        expect(page.locator(".activity")).to_contain_text("Removed the assumption on M376")
        relabelled(page)
        expect(noted.nth(4)).to_have_text("0")
        figure = downloaded(page, page.get_by_role("button", name="SVG").first)
        assert b"Amounts of M376 as a count" in figure
    assert base.notes()[["kind", "author"]].values.tolist() == [["correction", "tester"]]


@pytest.mark.slow
def test_from_a_sign_to_a_sequence_a_merge_and_a_spelling(browser, embedded_db, built, real_text):
    db = built(embedded_db, real_text("M240", "M240~e", "M096"))
    with serving(db) as (address, _), watched(browser, address) as page:
        page.goto("/sign/M240")
        unfold(page)
        name = "M386~a M240 M096"
        page.get_by_role("group", name="Sequences").get_by_role("link", name=name).first.click()
        expect(page.locator(".sentence")).to_contain_text("It stands on 6 tablets")
        sequence = page.url
        spellings = page.get_by_role("group", name="Other spellings")
        spellings.get_by_role("link", name="M240~e", exact=True).click()
        page.get_by_role("link", name="Add a note").click()
        page.get_by_label("Preview the merge").click()
        changed = page.get_by_role("group", name="Sequences that would change")
        expect(changed).to_contain_text(f"{name}8")
        page.get_by_role("button", name="Save the merge").click()
        relabelled(page)
        expect(page.locator("main")).to_contain_text("A note merges this sign into M240")
        saved = page.url
        page.goto(sequence)
        expect(page.locator(".sentence")).to_contain_text("It stands on 8 tablets")
        expect(page.get_by_role("group", name="Concordance")).to_contain_text("M240~e")
        page.goto(saved)
        page.get_by_role("button", name="Undo").click()
        expect(page.locator(".activity")).to_contain_text("Removed the merge on M240~e")
        relabelled(page)

        page.goto("/values")
        page.get_by_label("Name of the set").fill("Invented")
        page.get_by_label("A sign, a comma").fill("M386~a, ku\nM240, ri\nM096, na")
        page.get_by_role("button", name="Save the values").click()
        expect(page.locator(".activity")).to_contain_text("Close")
        words = {"name": "words.txt", "mimeType": "text/plain", "buffer": b"kurina\n"}
        page.get_by_label("Or a file of words").set_input_files(words)
        page.get_by_role("button", name="Test the values").click()
        expect(page.get_by_role("group", name="Matches")).to_contain_text("ku-ri-na")
        assert b"kurina" in downloaded(page, page.get_by_label("CSV of the matches"))
        page.goto(sequence)
        expect(page.locator(".sentence")).to_contain_text("It stands on 6 tablets")
        page.get_by_label("Spell in the values").select_option("invented")
        page.get_by_role("button", name="Filter").click()
        expect(page.locator(".own").first.locator(".sound")).to_have_text(["ku", "ri", "na"])
        expect(page.locator(".notice")).to_contain_text("are a hypothesis")


@pytest.mark.slow
def test_a_line_is_labelled_and_commented_in_place(browser, base, db, built):
    built(db)
    with serving(db) as (address, _), watched(browser, address) as page:
        page.goto("/tablet/X000003")
        line = page.locator("[id='X000003:2']")
        line.get_by_label("Add a note").click()
        line.get_by_label("Label 1(N14) as").select_option("S")
        line.get_by_label("Preview the label").click()
        expect(line.locator(".preview tbody tr").first).to_contain_text("10 in S")
        line.get_by_role("button", name="Save the label").click()
        relabelled(page)
        expect(line.locator(".value")).to_contain_text("noted")

        line.get_by_label("Add a note").click()
        line.get_by_label("Comment").fill("Collated \u0161 <b>")
        line.get_by_role("button", name="Save the comment").click()
        expect(page.locator(".activity")).to_contain_text("Saved the comment")
        comment = line.locator(".note", has_text="Collated \u0161 <b>")
        comment.get_by_role("button", name="Remove").click()
        expect(page.locator(".activity")).to_contain_text("Removed the comment")
        expect(comment).to_have_count(0)
        page.get_by_role("button", name="Restore").click()
        expect(comment).to_be_visible()
    assert list(base.notes().kind) == ["label", "comment"]


@pytest.mark.slow
def test_a_page_shows_that_a_note_is_being_saved(browser, embedded_db, built):
    with serving(built(embedded_db)) as (address, _), watched(browser, address) as page:
        page.goto("/note?kind=label&target=X000003:2:num&text=S")
        expect(page.locator(".activity")).to_be_hidden()
        # Playwright cannot look at a page that is being left.
        page.evaluate("addEventListener('submit', (event) => event.preventDefault())")
        page.get_by_role("button", name="Save the label").click()
        expect(page.locator(".activity progress")).to_be_visible()


def test_from_a_query_to_a_tested_and_saved_claim(browser, db, built, real_text):
    query = EXAMPLE.replace(" RETURN", "\nRETURN")
    with (
        serving(built(db, real_text("M376"))) as (address, _),
        watched(browser, address) as page,
    ):
        page.goto("/console")
        page.evaluate("text => editor.setValue(text)", query)
        page.get_by_role("button", name="Test against chance").click()
        expect(page.locator(".sentence")).to_contain_text("In each shuffle a tablet kept its a")
        row = page.locator(".result tbody tr", has_text="M376").first
        tablets = row.locator("td").nth(2).get_by_role("link")
        count = tablets.inner_text()
        tablets.click()
        expect(page.locator("main")).to_contain_text(f"{count} tablets")
        page.go_back()
        page.get_by_role("button", name="Save as a claim").click()
        saved = page.locator("tbody tr").first
        expect(saved).to_contain_text("supported, M376 with S")
        saved.get_by_role("link").click()
        expect(page.locator(".result tbody tr").first).to_contain_text("M376")
    [again] = kb_json("test", "--saved", "--db", db)
    assert (again["claim"], again["verdict"], again["changed"]) == (query, "supported", False)


def test_what_is_saved_is_what_the_box_holds(browser, embedded_db, built):
    built(embedded_db, tablet(1, "M701 , 2(N14)# 1(N39B)", "M701 , 1(N39B)"))
    with serving(embedded_db) as (address, _), watched(browser, address) as page:
        page.goto("/tablet/X000001")
        page.get_by_label("Add a note to obv. 1").click()
        box, save = (
            page.get_by_label("Correct the line to"),
            page.get_by_text("Save the correction"),
        )
        for typed in ("5(N14) 1(N39B)", "3(N14) 1(N39B)"):
            box.fill(typed)
            expect(save).to_have_count(0)
            page.get_by_label("Preview the correction").click()
            expect(save).to_be_visible()
        save.click()
        relabelled(page)
    [note] = kb_json("note", "list", "--db", embedded_db)
    assert note["text"] == "M701 , 3(N14)# 1(N39B)"


def test_a_removed_note_is_restored_after_the_bar_is_closed(browser, embedded_db, built):
    built(embedded_db)
    with kb.open(embedded_db) as base:
        base.add_note("comment", "X000001", "worth keeping")
    with serving(embedded_db) as (address, _), watched(browser, address) as page:
        page.goto("/notes")
        page.get_by_role("button", name="Remove").click()
        page.get_by_role("link", name="Close").click()
        page.reload()
        page.get_by_role("button", name="Restore").click()
        expect(page.get_by_role("group", name="Notes")).to_contain_text("worth keeping")
