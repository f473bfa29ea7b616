"""A scholar's whole round of work in a real browser, with no terminal."""

import pytest
from playwright.sync_api import expect

from tests.parts import SMALL, downloaded, serving, watched

A_JOB = 180_000  # milliseconds


def relabelled(page):
    expect(page.locator(".activity")).to_contain_text("Relabelled:", timeout=A_JOB)


@pytest.mark.slow
def test_from_a_name_to_a_correction_an_assumption_and_a_figure(browser, base, db, corpus_path):
    base.build(corpus_path)
    with serving(db, "--author", "tester") as (address, _), watched(browser, address) as page:
        page.goto("/")
        page.get_by_label("Search").fill("MDP 26, 103")
        page.keyboard.press("Enter")
        expect(page.locator(".tie")).to_have_text("breaks 5/2")
        page.get_by_role("link", name="Accept the suggestion").click()
        expect(page.locator(".preview")).to_contain_text("read x? M288 , 8(N14) 3(N01) 1(N39B)")
        expect(page.locator(".preview")).to_contain_text("Cleared MDP 26, 103 obv. 3")
        assert base.notes().empty
        page.get_by_role("button", name="Save the correction").click()
        expect(page.locator(".activity progress")).to_be_visible()
        relabelled(page)
        expect(page.locator(".activity")).to_contain_text("1 finding cleared")
        expect(page.locator(".finding")).to_have_count(0)
        expect(page.locator(".tie")).to_have_text("ratio 5/2")

        page.get_by_role("link", name="Test", exact=True).click()
        form = page.get_by_role("form", name="A system or measure")
        form.get_by_label("Sign").fill("m376")
        form.get_by_label("System or measure").select_option("S")
        form.get_by_role("button").click()
        expect(page.locator(".sentence")).to_contain_text("Supported: it holds on 26 of the 27")
        expect(page.locator("tr", has_text="against")).to_contain_text("P008890:8:num")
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
def test_a_line_is_labelled_and_commented_in_place(browser, base, db, atf):
    base.build(atf(SMALL))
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
        comment = line.locator(".note", has_text="Collated \u0161 <b>")
        comment.get_by_role("button", name="Remove").click()
        expect(comment).to_have_count(0)
        page.get_by_role("button", name="Restore").click()
        expect(comment).to_be_visible()
        relabelled(page)
    assert list(base.notes().kind) == ["label", "comment"]
