import pytest
from hypothesis import given
from hypothesis import strategies as st

import kb
from kb.analysis.dossiers.selections import parse_selection
from tests.parts import explorer, run_kb, tablet

TABLETS = (
    tablet(1, "M157 ,\n# header", "M701 M702 , 1(N01)").replace("Test 1", "MDP 17, 001")
    + "# seal 1 = PES0701\n"
    + tablet(2, "M702 M701~a , 1(N01)").replace("Test 2", "MDP 06, 002")
    + tablet(3, "|M703+1(N14)| , 1(N01)").replace("Test 3", "Yahya 12")
    + "# seal 1 = PES0701\n"
)
SITES = "id,site\nX000001,Susa (mod. Shush)\nX000002,An\u0161an\nX000003,Tepe Yahya\n"


def test_every_kind_of_selection(base, db, built, atf):
    built(db, TABLETS)
    with pytest.raises(kb.KbError, match="kb load --catalog"):
        base.select("site Susa")
    base.load(catalog=atf(SITES, "sites.csv"))
    base.add_note("dossier", "My  Herds", "SEAL 701 and not site yahya")
    for selection, numbers in {
        "seal PES0701": "13",
        "site Anshan": "2",
        'site "Susa (mod. Shush)"': "1",
        "header M157~*": "1",
        "sign M701~*": "12",
        "(sign |M703+1(N14)|)": "3",
        "sequence M701 M702": "1",
        "volume MDP XVII": "1",
        "X000003, x2": "23",
        "my herds or site Yahya": "13",
        "sign M702 not my herds": "2",
        "not sign M702 or seal 701 and header M157": "13",
        "not (sign M701 or site Yahya)": "2",
    }.items():
        assert base.select(selection) == [f"X00000{each}" for each in numbers], selection


@pytest.mark.parametrize(
    ("selection", "said"),
    [
        ("", "Something is missing"),
        ("seal", "Say which seal"),
        ("seal PESxxxx", "An unidentified seal joins no tablets"),
        ("seal PES0999", "No tablet bears PES0999"),
        ("sign M701 and", "Something is missing"),
        ("(sign M701", "not closed"),
        ("site Susa (mod. Shush)", "in quotes"),
        ("sign M701 or sign M999", "M999 is not written"),
        ("sign M701 and volume Yahya", "'sign M701' has 1; 'volume Yahya' has 1"),
        ("volume MDP 26", "The volumes are: MDP 06; MDP 17; Yahya"),
        ("cluster 4", "There is no cluster 4"),
        ("X000001 X000009", "X000009: not in this store"),
        ("X000001 sheep", "only ids"),
        ("sael 701", "neither a selection nor a saved dossier"),
        ("not " * 500 + "sign M701", "too many parts"),
    ],
    ids=lambda text: text[:24],
)
def test_a_selection_that_fails_says_why(selection, said, embedded_db, built):
    done = run_kb("dossier", selection, "--db", built(embedded_db, TABLETS))
    assert (done.returncode, said in done.stderr) == (1, True), done.stderr


def test_a_saved_dossier_needs_a_name_of_its_own(embedded_db, built):
    with kb.open(built(embedded_db, TABLETS)) as base:
        base.add_note("dossier", "first", "sign M701")
        base.add_note("dossier", "second", "first or sign M702")
        for name, text, said in (
            ("first", "second", "part of itself"),
            ("sign of life", "first", "Choose another"),
            ("P008001", "first", "Choose another"),
            ("third", "sign M999", "not written"),
        ):
            with pytest.raises(kb.KbError, match=said):
                base.add_note("dossier", name, text)
        assert set(base.query("MATCH (n:Note) RETURN n.status AS s").s) == {"attached"}
        assert base.status()["format"] >= 3


def test_one_selection_serves_lists_concordances_and_exports(embedded_db, built, tmp_path):
    with kb.open(built(embedded_db, TABLETS)) as base, explorer(embedded_db) as client:
        assert list(base.concordance("M702", within="seal 701").entry) == ["X000001:4"]
        assert client.get("/tablets?in=seal+701&format=json").json["total"] == 2
        assert client.get("/sign/M702?in=seal+701&format=json").json["total"] == 1
        built_on = client.get("/dossier?in=seal+701&join=and+not&kind=sign&value=m702")
        assert built_on.location == "/dossier?in=seal+PES0701+and+not+sign+M702"
        base.add_note("comment", "X000002:2", "Not for them.")
        base.export("csv", tmp_path / "tables", within="seal 701")
    written = "".join(path.read_text("utf-8") for path in (tmp_path / "tables").iterdir())
    assert "X000003:2:num" in written
    assert "X000002:" not in written
    assert "selection: seal PES0701" in written


TERMS = st.sampled_from(["sign M036+1(N30D)", 'site "A (b)"', "P008001 P008002", "mine", "seal 7"])
SELECTIONS = st.recursive(
    TERMS,
    lambda parts: st.one_of(
        parts.map("not {}".format),
        parts.map("({})".format),
        st.builds("{} {} {}".format, parts, st.sampled_from(["and", "OR"]), parts),
    ),
    max_leaves=6,
)


@given(SELECTIONS)
def test_a_selection_reads_back_as_it_is_written(text):
    selection = parse_selection(text)
    assert parse_selection(str(selection)) == selection
