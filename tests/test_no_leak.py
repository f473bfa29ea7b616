"""What leaves a store, and who can get in."""

import csv
import io
import os
import subprocess
import sys
from contextlib import closing
from xml.etree import ElementTree

import httpx
import platformdirs
import pytest
from hypothesis import given
from hypothesis import strategies as st

import kb
from kb.web.keys import users_key
from loaders.cache import APPLICATION
from loaders.spreadsheet import guard, unescaped, unguard
from tests.parts import FIXTURES, SMALL, explorer, run_kb, serving
from tests.web.test_writing import COMMENT, token_of

ODD = '=HYPERLINK("x") \x1b]0;title\x07 \x08\x9b _x001B_'


def all_text(path):
    files = [path] if path.is_file() else (each for each in path.rglob("*") if each.is_file())
    return "".join(each.read_text("utf-8") for each in files)


@pytest.mark.parametrize("kind", ["csv", "graphml", "print", "svg"])
def test_notes_leave_only_when_asked_for(kind, base, atf, tmp_path):
    base.build(atf(SMALL))
    base.add_note("comment", "X000003:2", "A secret.", author="Private")
    base.add_note("dossier", "hunch", "X000003")
    base.add_note("correction", "X000003:2", "M701 , 7(N14)")
    for with_notes in (False, True):
        base.export(kind, path := tmp_path / f"{with_notes}", within="hunch", with_notes=with_notes)
        text = all_text(path)
        traces = [each for each in ("7(N14)", "secret", "Private") if each in text]
        assert traces[:1] == ["7(N14)"] * with_notes
        assert tmp_path.name not in text


def test_no_page_or_query_shows_a_folder(base, db, atf, tmp_path):
    (tmp_path / "other").mkdir()
    base.build(atf(SMALL), atf("&X000009 = More\n1. m701 , 1(N01)", "other/tablets.atf"))
    assert list(base.status()["sources"]) == ["tablets.atf", "tablets.atf (2)"]
    asked = "/console?q=MATCH (n:Build|Tablet|Finding) RETURN n"
    with explorer(db) as client:
        for page in ("/?", "/tablet/X000001?", f"{asked}&"):
            text = client.get(page).text + client.get(f"{page}format=json").text
            assert ("tablets.atf" in text, tmp_path.name in text) == (True, False), page


@pytest.mark.parametrize("form", ["csv", "tsv"])
def test_a_listing_holds_no_formula_or_escape_code(form, base, db, built):
    built(db)
    base.add_note("comment", "M701", ODD)
    listing = run_kb("note", "list", "--format", form, "--db", db).stdout
    [row] = csv.DictReader(io.StringIO(listing), delimiter="," if form == "csv" else "\t")
    assert (row["text"][:2], row["text"].isprintable()) == ("'=", True)


def test_such_a_note_is_exported_and_imported_unchanged(base, db, built, tmp_path):
    built(db)
    note_id = base.add_note("comment", "M701", ODD, author="A\x07B")
    before = base.notes()
    run_kb("note", "export", sheet := tmp_path / "notes.csv", "--db", db)
    assert "0 new notes" in run_kb("note", "import", sheet, "--db", db).stderr
    base.remove_note(note_id)
    run_kb("note", "import", sheet, "--db", db)
    assert (base.notes().equals(before), before.text[0]) == (True, ODD)


@given(st.lists(st.sampled_from([*"_x01B'=-5/\"\x1b\x07\x9b", "_x001B", "_x005F_"])).map("".join))
def test_any_text_comes_back_from_its_cell(text):
    assert (unescaped(unguard(guard(text))), guard(text).isprintable()) == (text, True)


def test_control_characters_leave_an_svg_well_formed(base, tmp_path):
    base.build(FIXTURES / "inputs/control-characters.atf")
    base.export("svg", path := tmp_path / "tablet.svg", within='query "MATCH (t:Tablet) RETURN t"')
    assert ElementTree.parse(path).getroot().tag.endswith("svg")


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="needs /dev/full")
@pytest.mark.parametrize("command", [["note", "export"], ["status"]], ids=str)
def test_a_full_disk_is_a_clear_error(command, embedded_db, built):
    words = [sys.executable, "-m", "kb", *command, "--db", built(embedded_db)]
    with open("/dev/full", "w") as full:  # noqa: PTH123
        done = subprocess.run(words, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1), done.stderr
    assert done.stderr.startswith("Error: Cannot write the result: No space")


@pytest.mark.slow
def test_only_the_key_opens_notes(db, built):
    def visitor():
        options = {"headers": {"Origin": address}, "follow_redirects": True, "timeout": 60}
        return closing(httpx.Client(base_url=address, **options))

    with serving(built(db)) as (address, _), visitor() as owner, visitor() as stranger:
        assert "Add a note" not in stranger.get("/tablet/X000001").raise_for_status().text
        assert stranger.post("/notes", data=COMMENT | token_of(stranger)).status_code == 403
        page = owner.get("/tablet/X000001", params={"key": users_key(), "view": "compact"})
        assert (page.url.query, users_key() in page.text) == (b"view=compact", False)
        assert "<b>Saved</b>" in owner.post("/notes", data=COMMENT | token_of(owner)).text
        for path in ("/", "/notes?format=csv", "/notes?key=wrong", "/console?q=RETURN 1", "/none"):
            answer = stranger.get(path)
            assert (answer.status_code, "only with its key" in answer.text) == (403, True)
        asked = {"key": users_key(), "format": "json"}
        assert "A thought." in httpx.get(f"{address}/notes", params=asked).text
    with serving(db, "--read-only") as (address, _):
        assert "A thought." in httpx.get(f"{address}/notes", timeout=60).text
    with kb.open(db) as base:
        assert len(base.notes()) == 1
    kept = platformdirs.user_state_path(APPLICATION) / "explorer-key"
    assert os.name == "nt" or kept.stat().st_mode & 0o077 == 0


@pytest.mark.slow
def test_the_key_on_a_browsers_command_line_works_once(embedded_db, built, tmp_path, monkeypatch):
    run_kb("note", "add", "comment", "M701", "A thought.", "--db", built(embedded_db))
    os.mkfifo(told := tmp_path / "told")
    monkeypatch.setenv("BROWSER", f"sh -c 'echo \"$0\" > {told}' %s")
    command = [sys.executable, "-m", "kb", "serve", "--port", "0", "--db", embedded_db]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            printed, opened = server.stdout.readline().strip(), told.read_text().strip()
            visits = [opened, opened, printed, printed]
            answers = [httpx.get(each, follow_redirects=True, timeout=60) for each in visits]
        finally:
            server.kill()
    assert [each.status_code for each in answers] == [200, 403, 200, 200]
    assert printed.endswith(f"/?key={users_key()}")
