import pytest

import kb
from kb.analysis.numerals.notation import write
from kb.graph.cypher.misreadings import doubts_about
from loaders.records import SYNTHETIC_MARK
from loaders.sample import generate
from tests.goods.test_reading import LEFT_OUT, TABLETS, WRITTEN
from tests.parts import cypher, explorer, kb_json, run_kb, tablet, text_of, whole_graph

GOODS = """
MATCH (n:Numeral {tablet: $tablet}) OPTIONAL MATCH (n)-[:AMOUNT_OF]->(s:Sign)
RETURN n.id AS id, s.id AS goods, n.goods_basis AS basis ORDER BY size(id), id
"""


def goods_on(db, tablet_id):
    return [(row["goods"], row["basis"]) for row in cypher(db, GOODS, tablet=tablet_id)]


INVENTED = generate(write, 60).atf.replace(SYNTHETIC_MARK, "#") + "".join(TABLETS)


def test_notes_of_goods_take_effect_travel_and_leave_no_trace(db, built, tmp_path):
    built(db, INVENTED)
    before, sheet = whole_graph(db), tmp_path / "notes.csv"
    carried = [("M700", "written"), ("M700", "carried"), ("M700", "carried")]
    assert goods_on(db, "X000902") == carried

    done = run_kb("note", "add", "goods", "X000902:3", "m701", "--db", db)
    assert "X000902:3:num from M700 to M701" in done.stderr
    assert goods_on(db, "X000902") == [carried[0], ("M701", "note"), carried[2]]
    with kb.open(db) as base:
        base.add_note("assumption", "M804", "volume")
        base.add_note("assumption", "M804", "Goods")
        assert set(base.notes().status) == {"attached"}
        [row] = base.ask("sign-functions", sign="M804").itertuples()
        assert (row.function, row.assumed, row.goods_tablets) == ("goods", True, 0)
        assert "X000905" in base.select("goods M804")
    assert goods_on(db, "X000902")[2] == ("M804", "note")

    noted = whole_graph(db)
    assert run_kb("note", "export", sheet, "--db", db).returncode == 0
    note_ids = [row["id"] for row in kb_json("note", "list", "--db", db)]
    assert run_kb("note", "remove", *note_ids, "--db", db).returncode == 0
    assert whole_graph(db) == before
    assert run_kb("note", "import", sheet, "--db", db).returncode == 0
    assert whole_graph(db) == noted


def test_a_note_of_goods_is_checked_previewed_and_follows_its_line(embedded_db, built, atf):
    db = built(embedded_db, INVENTED)
    for target, text, cause in (
        ("X000902:3", "grain", "is not a sign"),
        ("X000902:3", "M001", "is not in this store"),
        ("M700", "M701", "is about a numeral or line"),
    ):
        done = run_kb("note", "add", "goods", target, text, "--db", db)
        assert (done.returncode, cause in done.stderr) == (1, True)
    with explorer(db, is_writable=True) as client:
        preview = client.get("/note?kind=goods&target=X000902:3:num&text=M701")
        assert "the goods of 1 amount" in text_of(preview.text)
    with kb.open(db) as base:
        tried = base.trial(assume=["M803 is goods"]).moved_goods
        assert {"numeral": "X000902:3:num", "old": "M700", "new": "M803"} in tried
        base.add_note("goods", "X000902:3:num", "M701")
        base.build(atf(tablet(902, WRITTEN, "M805 , 1(N39B)", *LEFT_OUT)))
    assert goods_on(db, "X000902")[2] == ("M701", "note")


def test_the_showpieces_of_the_real_corpus(real_db):
    assert goods_on(real_db, "P008014") == [
        ("M288", "written"),
        *[("M288", "carried")] * 9,
        ("M288", "written"),
    ]
    gangs = "MATCH (n:Numeral {tablet: 'P008185', measure: 'count'}) RETURN n.goods AS goods"
    assert "M288" not in [row["goods"] for row in cypher(real_db, gangs)]
    herds = cypher(
        real_db,
        "MATCH (e:Entry {tablet: 'P008294'})-[:HAS_NUMERAL]->(n) WHERE e.group <= 5 "
        "WITH e, n ORDER BY e.position "
        "RETURN e.group, collect(n.goods)[0] AS first, collect(DISTINCT e.holder) AS holders",
    )
    assert [(row["first"], len(row["holders"])) for row in herds] == [("M362", 1)] * 5


def test_a_tablet_opens_with_its_sentence_wherever_it_is_shown(real_db):
    gist = "Under M157: 25.6 measures of M288 for 10 holders. The total agrees."
    assert gist in run_kb("show", "P008014", "--db", real_db).stdout
    assert "3 nanny goats" in run_kb("show", "P008294", "--db", real_db).stdout
    with kb.open(real_db) as base:
        atf = base.query("MATCH (t:Tablet {id: 'P008014'}) RETURN t.atf AS atf").atf[0]
    assert gist in run_kb("try", "-", "--db", real_db, input=atf).stdout
    with explorer(real_db) as client:
        page, figure = (
            client.get(each).text for each in ("/tablet/P008014", "/print?in=P008014&format=svg")
        )
        reasons = text_of(client.get("/numeral/P008014:14:num").text)
    assert gist in page
    assert gist in figure
    assert (page.count('carried" href'), figure.count("(M288)")) == (9, 9)
    assert "carried from obv. 2" in reasons


def test_each_count_of_a_function_or_system_has_its_lines(real_db):
    with kb.open(real_db) as base:
        [row] = base.ask("sign-functions", sign="M388").to_dict("records")
        for use in ("goods", "total", "holder", "header", "last", "first"):
            assert len(base.ask("function-lines", sign="M388", use=use)) == row[f"{use}_tablets"]
        signs = base.ask("multi-system-signs", place="entry").set_index("sign")
        lines = base.ask("multi-system-lines", sign="M388", place="entry")
    assert list(lines.groupby("system").size()) == signs.numerals["M388"]
    assert {"M001", "M096", "M218", "M305", "M327"} <= set(signs.index)


@pytest.mark.parametrize(
    "query",
    [
        "MATCH (n:Numeral {basis: 'notation'}) RETURN n.goods AS a, n.system AS b",
        "MATCH (n:Numeral)-[:AMOUNT_OF]->(s) RETURN s.id AS a, n.notation AS b",
    ],
)
def test_a_tested_query_warns_that_goods_are_inferred(query):
    [warning] = doubts_about(query, ["a", "b"])
    assert "are inferred from the signs" in warning
