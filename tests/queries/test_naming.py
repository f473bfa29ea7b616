"""Names as people type them."""

import pytest

import kb
from kb.analysis.names import ids
from tests.parts import SMALL, explorer, kb_json

NAMED = (
    "&P000112 = MDP 17, 112 + 113\n@obverse\n1. M056~f , 2(N14) 3(N01)\n2. M288 , 1(N01)\n"
    "2'. M288 , 2(N01)\n&P000430 = MDP 17, 430\n1. M288 , 1(N14)\n"
)


@pytest.fixture
def base(embedded_db, atf):
    with kb.open(embedded_db) as opened:
        opened.build(atf(SMALL + NAMED), catalog=atf("id,museum no\n112,Sb 15166", "c.csv"))
        yield opened


@pytest.mark.parametrize(
    ("typed", "node_id"),
    [
        ("https://cdli.earth/artifacts/8014", "P008014"),
        ("cdli.mpiwg-berlin.mpg.de/artifacts/8014/reader/1", "P008014"),
        ("http://cdli.ucla.edu/search/archival_view.php?ObjectID=P008014", "P008014"),
        ("&p8014", "P008014"),
        ("'p8014:6:NUM'", "P008014:6:num"),
        ("M 288", "M288"),
        ("m56f", "M056~f"),
        ("|M175 + M131d|", "M175+M131~d"),
        ("2n39b", "N39B"),
        ("m56~f:m288:2.5", "M056~f:M288:5/2"),
        ("RUN:m288:1/2", "run:M288:1/2"),
        ("M-0632", "M-0632"),
    ],
)
def test_what_needs_no_store(typed, node_id):
    assert ids.canonical(typed) == node_id


def test_every_way_in_takes_a_tablets_name(base, embedded_db):
    with explorer(embedded_db) as client:
        for name in ("MDP 17, 112", "mdp17 113", "Sb 15166"):
            assert kb_json("show", *name.split(), "--db", embedded_db)[0]["id"] == "P000112"
            assert client.get(f"/tablet/{name}?format=json").json["tablet"]["id"] == "P000112"
            assert "tablet=P000112" in client.get(f"/question/lost-amounts?tablet={name}").text
            assert client.get(f"/search?q={name}").location == "/tablet/P000112"
    for name in ("MDP 17, 112 obv. 2", "MDP 17, 112 obverse 2'", "Sb 15166:2:num"):
        base.add_note("label", name, "S")
    assert list(base.notes().target) == ["P000112:3:num", "P000112:4:num", "P000112:2:num"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("MDP 17", r"not the name of one tablet. It matches P000112 .*, P000430"),
        ("MDP 17, 43", "not an id, nor the name of a tablet"),
        ("MDP 17, 112 rev. 1", "no line of its tablet"),
    ],
)
def test_a_name_that_is_not_of_one_thing_takes_no_note(name, cause, base):
    with pytest.raises(kb.KbError, match=cause):
        base.add_note("comment", name, "text")


def test_a_site_is_not_the_name_of_its_only_tablet(base, atf):
    base.load(catalog=atf("id,site\n430,Ozbaki", "sites.csv"))
    with pytest.raises(kb.KbError, match=r"not the name of one tablet\. It matches P000430"):
        base.add_note("comment", "Ozbaki", "text")


def test_signs_and_notations_as_in_print(base, embedded_db):
    assert base.test("M 56f per m 288 is 2").claim == "M056~f per M288 is 2"
    assert list(base.ask("concordance", signs="M 56f").entry) == ["P000112:2"]
    assert list(base.ask("notation-places", notation="2N14 3N1").numeral) == ["P000112:2:num"]
    for command in ("read", "show"):
        assert [row["exact"] for row in kb_json(command, "2N14", "3N1")] == ["23", "15", "23", "23"]
    with explorer(embedded_db) as client:
        assert "P000112:2:num" in client.get("/search?q=2N14+3N1", follow_redirects=True).text


def test_plain_and_modified_digits_are_read_apart():
    rows = kb_json("read", "3(N39B) 1(N39B@b)")
    values = [(row["notation"], row["exact"]) for row in rows if row["system"] == "C"]
    assert values == [("3(N39B)", "0.6"), ("1(N39B@b)", "0.2")]


@pytest.mark.parametrize(
    ("question", "given", "why"),
    [
        ("signs-by-site", {}, "No tablet has a find site. Load a catalogue"),
        ("ratio-pairs", {"ratio": "m1:m2:3"}, "M001:M002:3 is not in this store"),
        ("sign-profiles", {"min_tablets": 99}, "Nothing in this store matches min_tablets=99"),
    ],
)
def test_an_empty_answer_says_why(question, given, why, base, caplog):
    assert base.ask(question, **given).empty
    assert why in caplog.text
