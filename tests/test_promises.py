"""What users stored with a release opens whole. These fixtures are never regenerated."""

import json
import tarfile
from contextlib import closing

import pytest

import kb
from kb.common.release import VERSION
from kb.graph.model import DECLARED
from kb.graph.stores.manifest import FORMAT
from kb.graph.stores.opening import open_store
from tests.parts import FIXTURES, cypher, run_kb, whole_graph

QUERY = "MATCH (n:Numeral) RETURN n.tablet AS tablet, n.object AS a, n.notation AS b"
NOTES = [
    ("label", "X000003:2:num", "S", "attached"),
    ("correction", "X000003:4", "M703 , 1(N14) 1(N01)", "attached"),
    ("comment", "M701", "Grain? \u0160", "attached"),
    ("comment", "X000001:4", "This line moves.", "moved"),
    ("comment", "X000002:4", "This line changes.", "changed"),
]
ASSUMPTIONS = [
    ("assumption", "M702", "D", "attached"),
    ("assumption", "M701~*", "volume", "attached"),
]
OF_SIGNS = [
    ("merge", "M801", "M800", "attached"),
    ("value", "M701", "first: ku", "attached"),
    ("dossier", "grain", "sign M701", "attached"),
]


OF_QUERIES = [
    ("claim", "M800 with M701", "undecided", "attached"),
    ("claim", QUERY, "Do objects keep to systems?", "attached"),
    ("dossier", "short", 'query "MATCH (t:Tablet) WHERE size(t.signs) < 3 RETURN t"', "attached"),
]
OF_GOODS = [
    ("goods", "X000001:3:num", "M703", "attached"),
    ("assumption", "M702", "goods", "attached"),
]
NOTES_OF_FORMAT = {
    1: NOTES,
    2: NOTES + ASSUMPTIONS,
    3: NOTES + ASSUMPTIONS + OF_SIGNS,
    4: NOTES + ASSUMPTIONS + OF_SIGNS + OF_QUERIES,
    5: NOTES + ASSUMPTIONS + OF_SIGNS + OF_QUERIES + OF_GOODS,
}


def stored(format, db, tmp_path):
    if "://" in db:
        dump = json.loads((FIXTURES / f"format-{format}-neo4j.json").read_text("utf-8"))
        for label, rows in dump["nodes"].items():
            cypher(db, f"UNWIND $rows AS row CREATE (n:{label}) SET n = row", write=True, rows=rows)
        for kind, rows in dump["relationships"].items():
            link = f"MATCH (a {{id: row[0]}}), (b {{id: row[1]}}) CREATE (a)-[r:{kind}]->(b)"
            cypher(db, f"UNWIND $rows AS row {link} SET r = row[2]", write=True, rows=rows)
    else:
        with tarfile.open(FIXTURES / f"format-{format}.tar.xz") as archive:
            archive.extraction_filter = getattr(tarfile, "data_filter", None)  # new in 3.11.4
            archive.extractall(tmp_path)
    return db


def notes_of(base):
    return list(base.notes()[["kind", "target", "text", "status"]].itertuples(False, None))


@pytest.mark.parametrize("format", NOTES_OF_FORMAT)
def test_a_released_store_opens_whole(format, db, tmp_path):
    with kb.open(stored(format, db, tmp_path)) as base:
        assert notes_of(base) == NOTES_OF_FORMAT[format]
        if "://" in db:
            assert base.label().is_rebuilt or format == FORMAT
        status = base.status()
        assert (status["tablets"], status["seed"], status["version"]) == (3, 7, VERSION)
        assert (notes_of(base), status["format"]) == (NOTES_OF_FORMAT[format], FORMAT)
        values = base.query(
            "MATCH (n:Numeral {tablet: 'X000003'}) "
            "RETURN n.value_S AS v, n.basis AS b ORDER BY n.id"
        )
        assert (list(values.v), values.b[0]) == ([10, 20, 11], "note")
        assert list(base.ask("signs-by-site").site.unique()) == ["Here"]
        if format >= 2:
            assumed = base.query("MATCH (n:Numeral {basis: 'assumption'}) RETURN n.system AS s")
            assert sorted(assumed.s) == ["C", "D", "D"]
        if format >= 3:
            assert base.select("grain") == ["X000001", "X000003"]
            assert base.spell("X000001", "first").spelt_as_hypothesis[1] == "ku"
            merged = base.query("MATCH (s:Sign {id: 'M801'}) RETURN s.merged_into AS sign")
            assert list(merged.sign) == ["M800"]
        if format >= 4:
            assert base.select("short") == ["X000002"]
            again = base.test_saved()
            assert (list(again.was), list(again.new_tablets)) == (["undecided"] * 2, [0, 0])
        if format >= 5:
            noted = base.query(
                "MATCH (:Numeral {goods_basis: 'note'})-[:AMOUNT_OF]->(s) RETURN s.id AS id"
            )
            assert set(noted.id) == {"M702", "M703"}


@pytest.mark.parametrize("format", NOTES_OF_FORMAT)
def test_nothing_of_an_older_graph_is_left_on_a_server(format, neo4j_db, tmp_path):
    with kb.open(stored(format, neo4j_db, tmp_path)) as base:
        base.label()
    declared = {each.name for owner in DECLARED.values() for each in owner.properties} | {"_kb"}
    everything = (
        "MATCH (x) RETURN properties(x) AS p UNION MATCH ()-[x]->() RETURN properties(x) AS p"
    )
    with closing(open_store(neo4j_db)) as store:
        assert {key for [row] in store.connection.read(everything) for key in row} <= declared
    assert cypher(neo4j_db, "MATCH (n:Retired) RETURN n") == []


def test_an_older_folder_is_made_again_at_its_first_use(embedded_db, tmp_path):
    stored(1, embedded_db, tmp_path)
    done = run_kb("query", "MATCH (n:Numeral) WHERE n.decided RETURN n.id", "--db", embedded_db)
    assert (done.returncode, "X000003:2:num" in done.stdout) == (0, True)
    graph = whole_graph(embedded_db)
    assert run_kb("label", "--db", embedded_db).returncode == 0
    assert whole_graph(embedded_db) == graph


def test_an_older_server_gives_its_notes_and_otherwise_asks_for_one_job(neo4j_db, tmp_path):
    def kb_with(*arguments):
        return run_kb(*arguments, "--db", neo4j_db)

    stored(4, neo4j_db, tmp_path)
    before = whole_graph(neo4j_db)
    assert all("Grain?" in kb_with("note", each).stdout for each in ("list", "export"))
    for command in (
        ["status"],
        ["query", "RETURN 1"],
        ["show", "X000003"],
        ["test", "M701 is C"],
        ["note", "add", "comment", "M701", "New."],
        ["note", "remove", min(before[0]["Note"])],
        ["export", "csv", tmp_path / "tables"],
        ["serve", "--no-browser", "--port", "0"],
    ):
        done = kb_with(*command)
        assert (done.returncode, "Run `kb label` once" in done.stderr) == (1, True), command
    assert whole_graph(neo4j_db) == before
    assert kb_with("label").returncode == kb_with("show", "X000003").returncode == 0
