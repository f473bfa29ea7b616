import pytest

import kb
from tests.parts import SMALL, cypher, tablet, whole_graph


def systems(db):
    return {
        row["id"]: row["s"]
        for row in cypher(db, "MATCH (n:Numeral) RETURN n.id AS id, n.system AS s")
    }


def test_every_job_is_the_one_job_and_twice_changes_nothing(base, db, atf):
    assert base.load(atf(SMALL)).bases["notation"] == 4
    graph = whole_graph(db)
    for again in (base.load, base.convert, base.label, lambda: base.build(atf(SMALL))):
        report = again()
        assert whole_graph(db) == graph
        assert report.added == report.moved_labels == report.new_findings == []
        assert report.written == 0 or "://" not in db


def test_a_load_labels_its_tablets_and_says_what_they_move(base, db, atf):
    base.build(atf(SMALL))
    report = base.load(atf(tablet(1, "M701 , 1(N23)") + tablet(4, "M701 , 1(N01)")))
    assert (report.added, report.changed, report.tablets) == (["X000004"], ["X000001"], 4)
    assert (systems(db)["X000001:2:num"], "X000001:3:num" in systems(db)) == ("D", False)
    assert kb.MovedLabel("X000003:2:num", "C", "6", "D", "10") in report.moved_labels


def test_replace_leaves_what_a_fresh_build_would(base, db, atf, tmp_path):
    base.build(sample=30)
    path = atf(SMALL.replace("&X", "&P"))
    assert len(base.build(path, replace=True).removed) == 30
    kb.open(tmp_path / "fresh").build(path)
    assert whole_graph(db) == whole_graph(tmp_path / "fresh")


def test_catalogue_fields_and_settings_are_remembered(base, db, atf):
    base.build(atf(SMALL), method="bootstrap", seed=7)
    base.load(catalog=atf("id,provenience,height\nX1,Here,43\n", "c.csv"))
    base.build(atf(tablet(1, "M701 , 1(N01)")))
    [row] = cypher(
        db, "MATCH (t:Tablet {id: 'X000001'}) RETURN t.provenience AS site, t.height AS h"
    )
    assert row == {"site": "Here", "h": 43.0}
    assert (base.status()["method"], base.status()["seed"]) == ("bootstrap", 7)
    assert not cypher(db, "MATCH (n:Numeral) WHERE n.system <> n.bootstrap_system RETURN n.id")


def test_synthetic_and_real_tablets_never_share_a_store(base, atf, caplog):
    base.build(sample=20)
    with pytest.raises(kb.KbError, match="cannot share a store"):
        base.load(atf(SMALL))
    base.ask("reading-distribution")
    assert "Synthetic" in caplog.text
    assert base.build(sample=10).tablets == 10


def test_input_without_tablets_cannot_empty_a_store(base, atf):
    base.build(atf(SMALL))
    with pytest.raises(kb.KbError, match="nothing was loaded"):
        base.build(atf(""), replace=True)
    assert base.status()["tablets"] == 3


def test_queries_are_read_only(base, atf):
    base.load(atf(SMALL))
    with pytest.raises(kb.KbError, match="read-only"):
        base.query("MATCH (n) DETACH DELETE n")
    assert base.status()["tablets"] == 3


@pytest.mark.parametrize(
    ("query", "warning"),
    [
        ("MATCH (n:Numerals) RETURN n", "'Numerals' is not a label. Did you mean 'Numeral'?"),
        ("MATCH (n:Numeral) RETURN n.sytem", "property of Numeral. Did you mean 'system'?"),
        ("MATCH (s:Sign {notation: 'x'}) RETURN s", "'notation' is not a property of Sign"),
        ("MATCH ()-[:HAS_SIGNS]->() RETURN 1", "type. Did you mean 'HAS_SIGN'?"),
    ],
)
def test_unknown_names_warn(query, warning, base, atf, caplog):
    base.load(atf(SMALL))
    base.query(query)
    assert warning in caplog.text


def test_users_own_data_on_neo4j_is_left_alone(neo4j_db, atf, caplog):
    base = kb.open(neo4j_db)
    base.build(atf(SMALL))
    base.query(
        "MATCH (a:Sign {id: 'M701'}), (b:Sign {id: 'M703'}), "
        "(:Entry {id: 'X000001:2'})-[r:HAS_SIGN]->() "
        "CREATE (b)-[:VARIANT_OF {mine: 1}]->(a), (:Idea {mine: 2}), (:Note {mine: 3}), "
        "(:Tablet {id: 'own', mine: 4}) SET a.mine = 5, b.mine = 6, r.mine = 7",
        write=True,
    )
    mine = "MATCH (x) RETURN x.mine AS mine UNION MATCH ()-[x]->() RETURN x.mine AS mine"
    base.build(atf(tablet(1, "M701# , 1(N01)")), replace=True)
    assert sorted(base.query(mine).mine.dropna()) == [1, 2, 3, 4, 5, 6, 7]
    assert cypher(neo4j_db, "MATCH (n:Retired) RETURN n.id AS id") == [{"id": "M703"}]
    assert "is not a" not in caplog.text
    base.build(atf(SMALL))
    assert cypher(neo4j_db, "MATCH (s:Sign {id: 'M703'}) RETURN s.mine AS m, s.count AS n") == [
        {"m": 6, "n": 1}
    ]


@pytest.mark.parametrize("node", ["(:Sign {id: 'M701', count: 9})", "(:Build {id: 'build'})"])
def test_a_users_node_with_one_of_our_ids_is_not_taken_over(node, neo4j_db, atf):
    cypher(neo4j_db, f"CREATE {node}", write=True)
    before = cypher(neo4j_db, "MATCH (n) RETURN n, n._kb")
    with pytest.raises(kb.KbError, match=r"did not write is in the way.*(M701|build)"):
        kb.open(neo4j_db).build(atf(SMALL))
    assert cypher(neo4j_db, "MATCH (n) RETURN n, n._kb") == before


def test_hand_edits_on_neo4j_are_undone_as_the_manual_says(neo4j_db, atf):
    base = kb.open(neo4j_db)
    base.build(atf(SMALL))
    graph = whole_graph(neo4j_db)
    base.query("MATCH (n:Numeral)-[r:READS_AS]->() SET n.value = 0, r.value = 0", write=True)
    base.query("MATCH (n) WHERE n._kb IS NOT NULL SET n._kb = ''", write=True)
    base.label()
    assert whole_graph(neo4j_db) == graph


def test_what_a_user_deletes_on_neo4j_comes_back(neo4j_db, atf):
    base = kb.open(neo4j_db)
    base.build(atf(SMALL))
    graph = whole_graph(neo4j_db)
    for deletion in ("(x:Sign {id: 'M701'})", "(:Entry {id: 'X000001:2'})-[x:NEXT]->()"):
        base.query(f"MATCH {deletion} DETACH DELETE x", write=True)
        base.label()
        assert whole_graph(neo4j_db) == graph


def test_the_basic_bootstrap_is_a_setting_that_is_remembered(embedded_db):
    shares = "MATCH (n:Numeral) RETURN n.bootstrap_C AS share ORDER BY n.id"
    with kb.open(embedded_db) as base:
        base.build(sample=40)
        full = cypher(embedded_db, shares)
        base.label(bootstrap="basic")
        base.label()
        assert (base.status()["bootstrap"], cypher(embedded_db, shares) != full) == ("basic", True)
        with pytest.raises(kb.KbError, match="Use full, basic"):
            base.label(bootstrap="other")
