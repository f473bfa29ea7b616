import pytest

import kb
from kb.evaluation.comparison import PAPER
from kb.graph.model import EDGES, NODES
from kb.queries.questions import questions
from tests.parts import cypher, whole_graph

OTHER_ARGUMENTS = [
    ("sign-companions", {"within": "tablet", "merge_variants": True, "limit": 500}),
    ("concordance", {"signs": "* m387~* *", "offset": 3}),
    ("magnitudes", {"by": "header", "min_numerals": 1, "limit": 999}),
    ("magnitudes", {"by": "first-entry", "min_confidence": 1}),
    ("recurring-ratios", {"max_q": 1, "sign": "M288"}),
    ("balanced-tablets", {"accepted_only": False}),
    ("suspected-errors", {"kind": "repair"}),
]


def test_counts_and_the_papers_example(real_db):
    with kb.open(real_db) as base:
        status = base.status()
    assert (status["tablets"], status["entries"]) == (1467, 11026)
    values = "MATCH (n:Numeral {tablet: 'P008805'}) RETURN [n.system, n.value] AS v ORDER BY n.id"
    assert cypher(real_db, values) == [{"v": ["S", 111.5]}, {"v": ["C", 44.6]}]


def test_the_reading_distribution_is_near_the_papers(real_db):
    with kb.open(real_db) as base:
        ours = base.ask("reading-distribution").set_index("systems").numerals
    assert (
        sum(abs(count - PAPER["readings"].get(systems, 0)) for systems, count in ours.items())
        <= 200
    )


@pytest.mark.parametrize(
    ("name", "given"), [*((name, {}) for name in questions()), *OTHER_ARGUMENTS]
)
def test_every_question_gives_the_same_rows_on_both_stores(name, given, real_embedded, real_neo4j):
    question = questions()[name]
    embedded, neo4j = (
        cypher(db, question.cypher, **question.arguments(given))
        for db in (real_embedded, real_neo4j)
    )
    assert embedded
    assert embedded == neo4j


def test_both_stores_hold_the_same_graph_as_declared(real_graph, real_embedded, real_neo4j):
    nodes, edges = real_graph
    assert (nodes, edges) == whole_graph(real_neo4j)
    assert {edge_kind.type for edge_kind in edges} == EDGES.keys()
    for label, node in NODES.items():
        keys = cypher(real_embedded, f"MATCH (n:{label}) UNWIND keys(n) AS k RETURN DISTINCT k")
        assert {row["k"] for row in keys} <= {each.name for each in node.properties}


@pytest.mark.parametrize(
    "query",
    [
        "MATCH (n:Numeral {id: 'P008014:6:num'}) RETURN n, [n] AS list, {n: n} AS map",
        "MATCH (:Numeral {id: 'P008805:4:num'})-[r:READS_AS]->() RETURN r",
        "MATCH p = (:Sign {id: 'M288'})<-[:COUNTS]-(:Numeral {tablet: 'P008805'}) RETURN p",
    ],
)
def test_nodes_relationships_and_paths_have_one_shape(query, real_embedded, real_neo4j):
    rows = cypher(real_embedded, query)
    assert rows == cypher(real_neo4j, query)
    assert rows
    assert "@rid" not in str(rows)


def test_an_empty_result_keeps_its_columns(real_db):
    with kb.open(real_db) as base:
        found = base.query(
            "MATCH (n:Sign {id: ''}) RETURN n.id, size([1, 2]) AS `a, b` ORDER BY n.id"
        )
    assert list(found.columns) == ["n.id", "a, b"]


@pytest.mark.parametrize(
    "impossible",
    [
        "n.system IS NOT NULL AND NOT n.system IN n.systems",
        "n.bootstrap_system IS NOT NULL AND NOT n.bootstrap_system IN n.systems",
        "n.confidence = 1 AND NOT n.basis IN ['notation', 'note']",
        "n.basis = 'none' AND n.system IS NOT NULL",
        "abs(n.p_B + n.p_C + n.p_D + n.p_S - 1) > 0.001",
        "n.modifier = 'b' AND NOT n.system IN ['B', 'C']",
        "n.damage <> 'none' AND EXISTS { (n)<-[:TERM|TOTAL|SEEN_IN]-() }",
    ],
)
def test_no_label_claims_more_than_it_may(impossible, real_embedded):
    assert cypher(real_embedded, f"MATCH (n:Numeral) WHERE {impossible} RETURN n.id") == []


def test_the_sign_network(real_db):
    with kb.open(real_db) as base:
        network = base.sign_network(max_q=0.05)
    assert network["M347"]["M377~e"]["tablets"] == 29
    assert network.nodes["M347"]["kind"] == "simple"


def test_py2neo_talks_to_this_neo4j(real_neo4j):
    with kb.open(real_neo4j) as base:
        graph = base.py2neo()
    assert graph.nodes.match("Tablet", id="P008805").first()["designation"] == "MDP 26, 117"
    assert graph.evaluate("MATCH (t:Tablet) RETURN count(t)") == 1467
