"""Queries that run, and cannot mean what they say."""

import re

import pytest

import kb
from kb.graph.model import DECLARED, NODES
from kb.queries.advice import slips_in
from kb.queries.questions import questions
from tests.parts import ROOT, cypher, explorer, reading, run_kb

NUMERALS = "MATCH (n:Numeral)"
WHOLE = "n.damage = 'none' AND n.modifier IS NULL"
ADDABLE = f"{NUMERALS} WHERE NOT n.is_total AND n.role <> 'edge' AND {WHOLE}"
VOLUMES = f"{NUMERALS} WHERE n.decided AND n.measure = 'volume'"
SLIPS = [
    ("MATCH (s:Sign)-[:COUNTS]->(n:Numeral) RETURN count(*)", "(:Numeral)-[:COUNTS]->(:Sign)"),
    ("MATCH (t:Tablet) MATCH (t)<-[:HAS_ENTRY]-(e) RETURN count(e)", "points the wrong way"),
    ("MATCH (s:Sign) WITH s LIMIT 9 MATCH (s)-[:COUNTS]-(:Entry) RETURN s", "Sign to Entry"),
    ("MATCH (s:Sign) WHERE EXISTS { (s)-[:COUNTS]->() } RETURN count(s)", "points the wrong way"),
    ("MATCH (:Tablet)-[:HAS_SIGN]-(s:Sign) RETURN count(s)", "HAS_SIGN never joins Tablet to Sign"),
    ("MATCH (:Seal)-->(s:Sign) RETURN count(s)", "No relationship of ours joins"),
    ("MATCH (:Sign {id: 'M288'})-[:CO_OCCURS]->(s) RETURN count(s)", "Write -[:CO_OCCURS]-"),
    ("MATCH (a)<-[:CO_OCCURS]-(b) WHERE a.id = 'M288' RETURN a.id, b.id", "no direction"),
    ("MATCH (a:Sign)-[:CO_OCCURS]->(b) RETURN a.id, count(b)", "no direction"),
    ("MATCH (s:Sign {id: 'm288'}) RETURN s.count", "spells that 'M288'"),
    ("MATCH (s:Sign) WHERE s.id IN ['M001', '|M153+M342|'] RETURN s.id", "spells that 'M153+M342'"),
    ("MATCH (t:Tablet) WHERE 'M56f' IN t.signs RETURN t.id", "spells that 'M056~f'"),
    ("MATCH (t:Tablet {id: 'MDP 26, 117'}) RETURN t.id", "spells that 'P008805'"),
    (f"{NUMERALS} WHERE 'P8014' = n.tablet RETURN n.id", "spells that 'P008014'"),
    (f"{NUMERALS} WITH n.object AS sign WHERE sign = 'm288' RETURN sign", "spells that 'M288'"),
    (f"{NUMERALS} WHERE n.notation = '2N14' RETURN n.id", "spells that '2(N14)'"),
    ("MATCH (n:Numeral {system: 'capacity'}) RETURN count(n)", "Did you mean 'C'?"),
    (f"{NUMERALS} WHERE n.measure <> 'Volume' RETURN count(n)", "Did you mean 'volume'?"),
    (f"{NUMERALS} WHERE n.damage = 'no' RETURN count(n)", "Did you mean 'none'?"),
    ("MATCH (n {id: 'x'})-[:COUNTS]->() WHERE n.role = 'total' RETURN n", "It is one of header"),
    ("MATCH (e:Entry {surface: 'rev'}) RETURN count(e)", "Did you mean 'reverse'?"),
    ("MATCH (n:Numeral {value: '3'}) RETURN count(n)", "without quotes"),
    ("MATCH (n:Numeral {decided: 'true'}) RETURN count(n)", "Write true or false"),
    ("MATCH (e:Entry {label: 5}) RETURN count(e)", "Put the value in quotes"),
    (f"{NUMERALS} WHERE n.systems = 'C' RETURN count(n)", "systems is a list"),
    ("MATCH (t:Tablet) WHERE t.signs > 40 RETURN count(t)", "size()"),
    (f"{NUMERALS} WHERE n.system = ['C', 'S'] RETURN count(n)", "Write IN"),
    (f"{NUMERALS} WHERE n.object = null RETURN count(n)", "IS NULL"),
    (f"{ADDABLE} AND n.decided RETURN sum(n.value)", "counts and volumes"),
    (f"{VOLUMES} AND n.role = 'entry' AND {WHOLE} RETURN sum(n.value)", "counts them twice"),
    (f"{VOLUMES} AND NOT n.is_total AND {WHOLE} RETURN sum(n.value_C)", "n.role <> 'edge'"),
    (f"{VOLUMES} AND NOT n.is_total AND n.goods = 'M288' RETURN sum(n.value)", "marginal systems"),
    ("MATCH ()-[r:RECORDS]->(s) RETURN s.id, sum(r.amount)", "Ask for one r.unit"),
    (f"{ADDABLE} AND n.decided AND n.system IN ['C', 'S'] RETURN sum(n.value)", "and volumes"),
    (f"{ADDABLE} AND n.decided AND n.measure IS NOT NULL RETURN avg(n.value)", "and volumes"),
    (f"{ADDABLE} WITH n.value AS v, n.measure AS m RETURN m, avg(v)", "undecided values"),
    ("MATCH (r:Ratio) WHERE r.value = 5/2 RETURN r.id", "Write 5.0 / 2"),
    ("MATCH (s:Sign) RETURN 100 * s.as_object / s.tablets", "toFloat(100 * s.as_object)"),
    (f"{NUMERALS} WITH count(n.system) AS k, count(*) AS every RETURN k / every", "toFloat(k)"),
    (f"{NUMERALS} RETURN max(n.exact)", "For a number, use value"),
    (f"{NUMERALS} WHERE n.exact > 100 RETURN count(n)", "'100'. For a number, use value"),
    (f"{NUMERALS} WHERE n.exact > '100' RETURN count(n)", "For a number, use value"),
    (f"{NUMERALS} RETURN n.exact AS amount ORDER BY amount DESC", "For a number, use value"),
    ("MATCH (e:Entry) RETURN e.text ORDER BY e.label", "For a number, use position"),
    ("MATCH (s:Sign) WHERE s.id =~ 'M218+M288' RETURN s", "+ does not stand for itself"),
    (f"{NUMERALS} WHERE n.notation =~ '2(N14).*' RETURN n", "( does not stand for itself"),
    ("MATCH (s:Sign) WHERE s.id =~ 'M263~*' RETURN s", "base = 'M263'"),
    ("MATCH (s:Sign {id: 'M263~*'}) RETURN s", "base = 'M263'"),
    ("MATCH (t:Tablet) WHERE 'M362+*' IN t.signs RETURN t", "STARTS WITH 'M362+'"),
    ("MATCH (e:Entry) WHERE e.sequence CONTAINS 'M124 * M288' RETURN e", "no wildcard"),
]
SOUND = [
    "MATCH (s:Sign)<-[:COUNTS]-(n:Numeral) RETURN count(*)",
    "MATCH (:Sign {id: 'M288'})-[:CO_OCCURS]-(s) RETURN count(s)",
    "MATCH (a)-[c:CO_OCCURS]->(b) WHERE a.id = 'M288' OR b.id = 'M288' RETURN count(c)",
    "MATCH ()-[c:CO_OCCURS]->() RETURN count(c)",
    "MATCH (t:Tablet)-[:HAS_ENTRY|HAS_SIGN*2]->(s:Sign) RETURN count(s)",
    "MATCH (e:Entry {text: '|M153+M342|'}), (s:Sign {id: 'M999'}) RETURN e.id",
    f"{ADDABLE} AND n.basis = 'notation' RETURN n.measure, sum(n.value)",
    f"{ADDABLE} AND n.system = 'C' AND n.decided RETURN avg(n.value)",
    "MATCH (s:Sum)-[:TERM]->(n {decided: true}) RETURN s.id, n.measure, sum(n.value)",
    "MATCH ()-[r:RECORDS {unit: 'volume'}]->(s) RETURN s.id, sum(r.amount)",
    "MATCH (:Numeral)-[r:READS_AS]->(:System {id: 'C'}) RETURN sum(r.value)",
    "MATCH (n:Tablet) RETURN n.id AS id UNION MATCH (n:Numeral)-[:COUNTS]->() RETURN n.id AS id",
    "MATCH (n:Tablet) WITH count(n) AS k MATCH (n)-[:COUNTS]->() RETURN k, count(n)",
    "MATCH (c:Tablet) RETURN c.id AS id UNION MATCH (:Entry)-[:ABOUT]-(c) RETURN c.id AS id",
    "MATCH (s:Sum) WITH {kind: 'mine'} AS s WHERE s.kind = 'mine' RETURN count(s)",
    "MATCH (r:Ratio) WHERE r.value IN [5.0/2, 4/2] RETURN toInteger(r.pairs / 10), r.value / 2",
    "MATCH (t:Tablet) WITH t.signs AS s WITH size(s) AS s RETURN [1][s / 2], toFloat(s) / 2",
    "MATCH (n:Numeral {exact: '2 1/2'}) RETURN n.exact ORDER BY n.value, n.exact",
    "MATCH (s:Sign) WHERE s.id =~ 'M263(~.*)?|M2[0-9]+' OR s.id =~ 'M218[+]M288' RETURN s",
]


@pytest.fixture(scope="module")
def reader(real_db):
    with reading(real_db) as reader:
        yield reader


def test_each_slip_gets_one_warning_with_its_cure(reader):
    for query, cure in SLIPS:
        [warning] = slips_in(reader, query, {})
        assert cure in warning, query


def test_no_sound_query_named_question_or_recipe_draws_one(reader):
    recipes = re.findall(
        r"^```cypher\n(.*?)^```", (ROOT / "docs/cypher.md").read_text(), re.S | re.M
    )
    asked = [(each.cypher, each.arguments({})) for each in questions().values()]
    for query, parameters in (*((each, {}) for each in (*SOUND, *recipes)), *asked):
        assert slips_in(reader, query, parameters) == [], query


def test_a_warning_reaches_every_way_in_and_changes_no_answer(real_db, caplog):
    query = "MATCH (:Sign {id: $sign})-[:CO_OCCURS]->(s) RETURN count(s) AS n"
    done = run_kb("query", query, "-p", "sign=M288", "--format", "csv", "--db", real_db)
    assert (done.stdout, "no direction" in done.stderr) == ("n\n110\n", True)
    with kb.open(real_db) as base, explorer(real_db) as client:
        assert list(base.query(query, {"sign": "m288"}).n) == [0]
        page = client.get("/console", query_string={"q": query, "parameters": '{"sign": "m288"}'})
    assert all("It spells that" in each for each in (caplog.text, page.text))


def test_the_values_that_are_declared_are_those_in_the_graph(real_graph):
    nodes, edges = real_graph
    rows = {label: list(nodes.get(label, {}).values()) for label in NODES}
    for kind, found in edges.items():
        rows.setdefault(kind.type, []).extend(each or {} for _, _, each in found)
    for name, owner in DECLARED.items():
        for each in (each for each in owner.properties if each.takes):
            if isinstance(each.takes, tuple):
                cells = (row[each.name] for row in rows[name] if each.name in row)
                values = {v for cell in cells for v in (cell if isinstance(cell, list) else [cell])}
                assert values <= set(each.takes), (name, each.name)


def test_a_users_own_labels_and_types_are_left_alone(neo4j_db, built):
    built(neo4j_db)
    cypher(neo4j_db, "MATCH (s:Sign) CREATE (s)-[:MINE]->(:Idea {kind: 'x'})", write=True)
    query = "MATCH (:Sign)-[:MINE]->(i:Idea {kind: 'x'}) RETURN count(i)"
    assert run_kb("query", query, "--db", neo4j_db).stderr == ""
