"""Who may write through the explorer, and that nothing written is lost."""

import re
import signal
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import httpx
import pytest

import kb
from kb.web.keys import users_key
from tests.parts import SMALL, explorer, serving, tablet, text_of

OURS = {"Origin": "http://localhost"}
COMMENT = {"kind": "comment", "target": "X000001:2", "text": "A thought."}
WRITES = (
    "/notes",
    "/notes/remove",
    "/notes/restore",
    "/values",
    "/values/remove",
    "/notes/import",
    "/notes/import/undo",
)


@pytest.fixture
def small(embedded_db, built):
    with kb.open(built(embedded_db)) as base:
        yield base


@pytest.fixture
def client(small, embedded_db):
    with explorer(embedded_db, is_writable=True) as client:
        yield client


def token_of(client):
    return {"token": re.search('name="token" value="(.+?)"', client.get("/try").text)[1]}


def test_a_write_from_another_origin_or_without_the_token_is_refused(client, small):
    token, kept = token_of(client), small.add_note("comment", "M701", "Kept.")
    for path in (*WRITES, "/try"):
        for headers, given, status in (
            (OURS, {}, 403),
            (OURS, {"token": "guess\u00e9"}, 403),
            ({}, token, 403),
            ({"Origin": "null"}, token, 403),
            ({"Origin": "http://other.example"}, token, 403),
            ({"Origin": "http://localhost:8000"}, token, 403),
            ({"Origin": "http://other.example", "Host": "other.example"}, token, 400),
        ):
            answer = client.post(path, data=COMMENT | {"id": kept} | given, headers=headers)
            assert answer.status_code == status, (path, headers, given)
        client.get(path, query_string=COMMENT | token | {"id": kept})
    assert list(small.notes().id) == [kept]
    assert client.post("/notes", data=COMMENT | token, headers=OURS).status_code == 303
    assert len(small.notes()) == 2


def test_a_refused_form_gives_its_text_back(client):
    assert "A thought." in client.post("/notes", data=COMMENT, headers=OURS).text
    bad = {"kind": "correction", "target": "X000001:2", "text": "M701 , two"} | token_of(client)
    answer = client.post("/notes", data=bad, headers=OURS)
    assert (answer.status_code, "M701 , two" in answer.text) == (400, True)


def test_a_save_leads_only_to_our_own_pages(client):
    for back, place in (
        ("", "/tablet/X000001?done=NOTE#X000001:2"),
        ("/findings?page=2", "/findings?page=2&done=NOTE"),
        ("//other.example/", "/tablet/X000001?done=NOTE#X000001:2"),
        ("/\\other.example/", "/tablet/X000001?done=NOTE#X000001:2"),
        ("https://other.example/", "/tablet/X000001?done=NOTE#X000001:2"),
    ):
        data = COMMENT | token_of(client) | {"back": back}
        location = client.post("/notes", data=data, headers=OURS).location
        assert re.sub(r"note-\w+", "NOTE", location) == place
    assert "Saved" not in client.get("/?done=note-00000000").text


@pytest.mark.parametrize(
    ("kind", "target", "text"),
    [
        ("comment", "X000001:2", "A thought."),
        ("label", "X000003:2:num", "S"),
        ("correction", "X000003:4", "M703 , 1(N14) 1(N01)"),
        ("assumption", "M702", "count"),
    ],
)
def test_a_double_click_acts_once(kind, target, text, client, small):
    token = token_of(client)

    def send_twice(path, **fields):
        def send(_):
            return client.application.test_client().post(path, data=fields | token, headers=OURS)

        with ThreadPoolExecutor(2) as pool:
            first, second = pool.map(send, range(2))
        assert (first.status_code, first.location) == (303, second.location)

    send_twice("/notes", kind=kind, target=target, text=text)
    [saved] = small.notes().id
    for path, left in (("remove", []), ("restore", [saved]), ("remove", [])):
        send_twice(f"/notes/{path}", id=saved)
        assert list(small.notes().id) == left


def test_an_earlier_label_can_be_given_again(client, small):
    for system in "SDS":
        label = {"kind": "label", "target": "X000003:2:num", "text": system}
        client.post("/notes", data=label | token_of(client), headers=OURS)
    assert small.notes().query("status == 'attached'").text.tolist() == ["S"]


def test_the_page_after_a_save_shows_its_effect(client):
    label = {"kind": "label", "target": "X000003:2:num", "text": "S"} | token_of(client)
    page = text_of(client.post("/notes", data=label, headers=OURS, follow_redirects=True).text)
    assert re.search(r"Saved the label on X000003:2:num.* \d labels? moved", page)
    assert client.get("/numeral/X000003:2:num?format=json").json["numeral"]["basis"] == "note"


def test_a_comment_can_be_saved_and_seen_during_a_job(client, small):
    with small._store.job_lock():
        place = client.post("/notes", data=COMMENT | token_of(client), headers=OURS).location
        page = client.get(place).text
    assert all(words in page for words in ("Saved", "A thought.", "Another job is running"))


def test_a_pasted_tablet_shows_its_labels_sums_misses_and_findings(client):
    text = tablet(8, "M701 , 2(N39B)", "M701 , 1(N39B)", reverse=["M701 , 3(N39B)"])
    text += tablet(9, "M702 , 1(N23)", "M702 , 1(N01) 1(N23)", reverse=["M702 , 9(N23)"])
    page = text_of(client.post("/try", data={"text": text} | token_of(client), headers=OURS).text)
    for said in ("0.4 + 0.2 = 0.6 in C", "X000009:5:num does not close", "do not descend"):
        assert said in page


def test_pasted_text_has_a_limit(client):
    for size, status, cause in ((2_000, 400, "20,000 characters"), (80_000, 413, "1,048,576")):
        data = {"text": "1. M701 , 1(N01)\n" * size} | token_of(client)
        answer = client.post("/try", data=data, headers=OURS)
        assert (answer.status_code, cause in answer.text) == (status, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", [["--read-only"], ["--allow-host", "kb.example"], ["--host", "0.0.0.0"]], ids=str
)
def test_writing_is_off_when_asked_or_when_others_can_reach_it(options, small, embedded_db):
    with serving(embedded_db, *options) as (address, _):
        address = address.replace("0.0.0.0", "127.0.0.1")
        with httpx.Client(base_url=address, headers={"Origin": address}, timeout=60) as client:
            for path in WRITES:
                answer = client.post(path, data=COMMENT | token_of(client))
                assert (answer.status_code, "read-only" in answer.text) == (403, True)
            assert "Add a note" not in client.get("/tablet/X000001").text
    assert small.notes().empty


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT], ids=lambda each: each.name)
def test_a_note_that_the_page_calls_saved_survives_a_kill(stop, base, db, atf):
    base.build(atf(SMALL))
    with (
        serving(db) as (address, server),
        httpx.Client(base_url=address, headers={"Origin": address}, timeout=60) as client,
    ):
        client.get("/", params={"key": users_key()})
        page = client.post("/notes", data=COMMENT | token_of(client), follow_redirects=True)
        server.send_signal(stop)
        server.wait()
    assert "<b>Saved</b>" in page.text
    assert list(base.notes().text) == ["A thought."]
    assert base.status()["tablets"] == 3


def test_a_colleagues_notes_are_previewed_imported_and_undone(client, small):
    def send(text):
        form = token_of(client) | {"notes_file": (BytesIO(text.encode("utf-16")), "theirs.csv")}
        return client.post("/notes/import", data=form, headers=OURS)

    rows = "kind;target;text;page\nlabel;X000003:2:num;S;4\nmerge;M703;M702;5\n"
    refused = send(f"{rows}label;X000003:3:num;Q;6\n")
    assert (refused.status_code, "theirs.csv:4" in refused.text) == (400, True)
    assert send(rows + "#" * 2**20).status_code == 413
    preview = send(rows).text
    assert all(each in preview for each in ("Import 2 notes", "X000003:2:num", "did not use"))
    assert small.notes().empty
    form = token_of(client) | {"sheet": re.search('name="sheet" value="(.+?)"', preview)[1]}
    saved, _ = (client.post("/notes/import", data=form, headers=OURS) for _ in range(2))
    assert sorted(small.notes().kind) == ["label", "merge"]
    assert "<b>Imported</b> 2 notes" in client.get(saved.location).text
    first = token_of(client) | {"id": re.search("done=([\\w-]+)", saved.location)[1]}
    for path, left in (("/notes/import/undo", 0), ("/notes/restore", 2)):
        client.post(path, data=first, headers=OURS)
        assert len(small.notes()) == left


def test_an_edition_is_compared_in_the_explorer(client, small):
    edition = BytesIO(SMALL.replace("11(N01)", "9(N01)").encode())
    form = token_of(client) | {"transliterations_file": (edition, "new.atf")}
    page = client.post("/compare", data=form, headers=OURS).text
    assert "It changes 1 tablet and adds 0" in page
    assert "9(N01)" in page


def test_a_form_that_would_supersede_a_note_asks_first(client, small):
    def send(path, **form):
        return client.post(path, data=form | token_of(client), headers=OURS)

    small.add_note("dossier", "mine", "sign M701")
    small.add_note("value", "M701", "ka")
    dossier = {"kind": "dossier", "target": "mine", "text": "sign M702"}
    assert "is 'sign M701'" in text_of(send("/notes", **dossier).text)
    assert 'name="keep"' in send("/values", values="M701,ku").text
    rows = BytesIO(b"kind,target,text\ndossier,mine,sign M703\ncomment,M701,New")
    page = send("/notes/import", notes_file=(rows, "theirs.csv")).text
    assert len(small.notes()) == 2
    sheet = re.search('name="sheet" value="(.+?)"', page)[1]
    assert "Import, and keep mine" in page
    send("/notes/import", sheet=sheet, keep="mine")
    send("/values", values="M701,ku", keep="theirs")
    send("/notes", **dossier, replace="1")
    notes = small.notes()
    assert list(notes[notes.status == "attached"].text) == ["New", "ku", "sign M702"]
