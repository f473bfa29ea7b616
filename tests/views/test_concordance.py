import re

import pytest

import kb
from tests.parts import cypher, explorer, run_kb, tablet

ANY = r"(?!\.\.\.)\S+"
LINES = tablet(
    1,
    "M701 M702 M703 , 1(N01)",
    "M709 M701~a x M703 , 2(N01)",
    "M701 [...] M703 , 1(N01)",
    "M705 M701 M702 M703 M704 , 1(N01)",
    "|M701+M702| M703 , 1(N01)",
    "|M702+M701| , 1(N01)",
)


@pytest.mark.parametrize(
    ("signs", "written"),
    [
        ("M124 * M288", rf"M124 {ANY} M288"),
        ("M263~*", r"M263([~@][^ +]+)?"),
        ("M362+*", r"M362\+\S+"),
        ("* M387~* *", rf"{ANY} M387([~@][^ +]+)? {ANY}"),
        ("M388 M362+*", r"M388 M362\+\S+"),
        ("M377~e M347 M371", "M377~e M347 M371"),
        ("M218 M218", "M218 M218"),
    ],
)
def test_the_concordance_its_question_and_a_selection_find_the_lines(
    signs, written, accounts, real_db
):
    entries = (entry for each in accounts for entry in each.tablet.entries)
    lines = [each.id for each in entries if re.search(f" {written} ", f" {' '.join(each.tokens)} ")]
    with kb.open(real_db) as base:
        asked = base.ask("concordance", signs=signs, limit=5000)
        found = base.concordance(signs)
        assert list(asked.entry) == list(dict.fromkeys(found.get("entry", []))) == lines
        if lines:
            assert base.select(f"sequence {signs}") == sorted({each[:7] for each in lines})


@pytest.mark.parametrize(
    ("signs", "lines"),
    [("M701~a", [3]), ("M701", [2, 3, 4, 5]), ("M709 M701", [3]), ("M701~a * M703", [3])],
)
def test_a_merged_sign_is_found_by_both_of_its_names(signs, lines, base, db, built):
    built(db, LINES)
    base.add_note("merge", "M701~a", "M701")
    for found in (base.ask("concordance", signs=signs), base.concordance(signs)):
        assert list(found.entry) == [f"X000001:{line}" for line in lines]


def test_a_later_page_follows_a_selection_by_the_users_own_property(neo4j_db, built):
    built(neo4j_db, tablet(1, *["M701 , 1(N01)"] * 60) + tablet(2, *["M701 , 2(N01)"] * 70))
    asked = {"in": 'query "MATCH (t:Tablet {mine: true}) RETURN t.id"', "page": 2, "format": "json"}
    totals = []
    with explorer(neo4j_db) as client:
        for own in ("X000001", "X000002"):
            cypher(neo4j_db, "MATCH (t:Tablet {id: $id}) SET t.mine = true", write=True, id=own)
            totals.append(client.get("/sign/M701", query_string=asked).json["total"])
    assert totals == [60, 130]


def test_a_users_own_variant_does_not_join_a_family(neo4j_db, built):
    own = "MATCH (a:Sign {id: 'M703'}), (b:Sign {id: 'M701'}) CREATE (a)-[:VARIANT_OF]->(b)"
    cypher(built(neo4j_db, LINES), own, write=True)
    with explorer(neo4j_db) as client:
        page = client.get("/sign/M701~*?format=json").json
    assert [member["id"] for member in page["members"]] == ["M701", "M701~a"]
    assert page["total"] == 4


def test_lines_are_aligned_sorted_and_tallied(embedded_db, built):
    with kb.open(built(embedded_db, LINES)) as base:
        found = base.concordance("m701~* * M703", sort="before")
        assert list(base.concordance("|M701+*|").match) == ["|M701+M702|"]
    assert found[["before", "match", "after"]].values.tolist() == [
        ["M705", "M701 M702 M703", "M704"],
        ["M709", "M701~a x M703", ""],
        ["", "M701 M702 M703", ""],
    ]
    fills = [row for row in found.attrs["tallies"] if row["where"] == "sign 2"]
    assert [(row["sign"], row["lines"], row["pattern"]) for row in fills] == [
        ("M702", 2, "M701~* M702 M703"),
        ("x", 1, None),
    ]


@pytest.mark.parametrize(
    ("signs", "status", "said"),
    [("* *", 1, "at least one sign"), ("M701 sheep", 1, "not a sign"), ("M999", 0, "not written")],
)
def test_a_search_that_finds_nothing_says_why(signs, status, said, embedded_db, built):
    done = run_kb("concordance", signs, "--db", built(embedded_db, LINES))
    assert (done.returncode, said in done.stderr) == (status, True)


def test_a_page_leads_with_what_its_sign_does(real_db):
    with explorer(real_db) as client:
        assert "It mostly heads a tablet: on 203 of its 231" in client.get("/sign/M157").text
        compound = client.get("/sign/M131+M388?format=json").json["sign"]
        family = client.get("/search?q=m263~*", follow_redirects=True).text
        sequence = client.get("/sequence/M377~e M347 M371?format=json").json
    assert {each["id"]: each["as_inside"] for each in compound["parts"]}["M388"] == 205
    assert "M263~b1" in family
    assert sequence["total"] == sequence["sequence"]["tablets"] == 17
    assert [each["sequence"] for each in sequence["sequence"]["shorter"]] == [
        "M347 M371",
        "M377~e M347",
    ]
