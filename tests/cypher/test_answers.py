"""Each kind of query that the engine, left to itself, answers differently from Neo4j."""

import pytest

import kb
from tests.parts import cypher, run_kb

NO_SIGN = "OPTIONAL MATCH (n:Sign {id: 'none'}) WITH n"
M288 = "MATCH (s:Sign {id: 'M288'})"
LINES = "COUNT { (t)-[:HAS_ENTRY]->() }"


@pytest.mark.parametrize(
    ("query", "answer"),
    [
        (
            f"{M288}-[c:CO_OCCURS]-(b) WITH b ORDER BY c.tablets DESC LIMIT 3 RETURN b.id",
            ["M388", "M218", "M371"],
        ),
        (
            "MATCH (e:Entry)-[h:HAS_SIGN]->(s) WITH e, s ORDER BY h.position "
            "WITH e, collect(s.id) AS signs "
            "WHERE signs <> [x IN split(e.sequence, ' ') WHERE x IN signs] RETURN count(e)",
            [0],
        ),
        ("UNWIND [1, 2, 3] AS x WITH x ORDER BY x LIMIT 2 WHERE x > 1 RETURN x", [2]),
        ("UNWIND [1, 2] AS x RETURN x ORDER BY x LIMIT 2147483647", [1, 2]),
        ("UNWIND [1, 2] AS x RETURN x ORDER BY x LIMIT 4294967297", [1, 2]),
        (f"{M288} ((a)<-[:VARIANT_OF]-()){{1}} ()-[:VARIANT_OF]->() RETURN count(*)", [0]),
        ("UNWIND [1, 2] AS x RETURN x SKIP 4294967296", []),
        ("WITH 4294967297 AS n RETURN [[1, 2][n], left('ab', n)]", [[None, "ab"]]),
        ("UNWIND [1, 1, 2] AS x RETURN count(*) > 2 AND max(x) IS NOT NULL", [True]),
        ("UNWIND [1, 1, 2] AS x WITH *, count(*) AS c RETURN c ORDER BY x", [2, 1]),
        ("UNWIND [1, 2, 4] AS x RETURN percentileCont(x, 0.5) / 4", [0]),
        ("RETURN [toInteger('1.d'), toInteger(' 1'), toInteger('1.5')]", [[None, None, 1]]),
        ("RETURN round(-2.5, 0)", [-2.0]),
        ("WITH 1 AS a WHERE coalesce(false, all(x IN [1] WHERE x = 1)) RETURN a", []),
        ("RETURN COUNT { (a:System)--(d:Digit) WHERE a.id <> d['id'] AND d.id = 'N01' }", [4]),
        (f"{NO_SIGN} MATCH (:Sign)-[:VARIANT_OF*1..2]-(n) RETURN count(*)", [0]),
        (f"{NO_SIGN} OPTIONAL MATCH p = (:Sign)--(n)--(:Sign) RETURN count(p)", [0]),
        (f"{NO_SIGN} RETURN size([(n)--(b) | b])", [0]),
        (f"{M288} RETURN COUNT {{ MATCH (s)-[:TERM]-() WITH count(*) AS c RETURN c }}", [0]),
        (f"{M288} RETURN COUNT {{ MATCH (s)-[:TERM]-() RETURN count(*) AS c }}", [1]),
        (f"{M288} CALL (s) {{ WITH 1 AS a RETURN s.id AS id }} RETURN id", ["M288"]),
        (f"{M288}-[c:CO_OCCURS WHERE c.tablets > 9999]-{{1,2}}() RETURN count(*)", [0]),
        (
            f"{M288}, (b:Sign {{id: 'M006'}}), p = shortestPath((s)-[:CO_OCCURS*..4]-(b)) "
            "WHERE all(r IN relationships(p) WHERE r.tablets > 1) RETURN length(p)",
            [2],
        ),
        (f"MATCH (t:Tablet) WHERE {LINES} * 2 > 40 RETURN count(*)", [71]),
        (f"MATCH (t:Tablet) WHERE {LINES} - 1 > 20 RETURN count(*)", [66]),
        (f"MATCH (t:Tablet) WHERE -{LINES} < -20 RETURN count(*)", [71]),
        (f"MATCH (t:Tablet) WHERE [{LINES}][0] > 20 RETURN count(*)", [71]),
        (
            f"{M288} OPTIONAL MATCH (c:System {{id: 'C'}}) "
            "WHERE COUNT { (s)-[:TERM]->(:Numeral) } < 3 RETURN c.id",
            ["C"],
        ),
        (
            f"{M288} OPTIONAL MATCH (c:System {{id: 'C'}}) "
            "WHERE 3 > size(COLLECT { MATCH (s:Sign)-[:TERM]->(n:Numeral) RETURN n }) RETURN c.id",
            ["C"],
        ),
        (f"{M288} RETURN COUNT {{ (:Digit {{id: 'N01'}})-[:DIGIT_OF|DIGIT_OF]->() }}", [4]),
        (f"{M288} RETURN {{sign: s {{.id}}}}", [{"sign": {"id": "M288"}}]),
        (
            f"{M288} OPTIONAL CALL (s) {{ MATCH (s)-[:TERM]-() RETURN s AS t, count(*) AS c }} "
            "RETURN [t <> s, t.id, s.id]",
            [[None, None, "M288"]],
        ),
        (f"{M288} RETURN [(:Digit {{id: 'N01'}})-->() | 1][..-1]", [[1, 1, 1]]),
        (f"{M288} WITH s {{.id}} RETURN s", [{"id": "M288"}]),
        (f"{M288} RETURN [k IN keys(s) WHERE k STARTS WITH '_']", [[]]),
    ],
)
def test_both_stores_give_the_right_answer(query, answer, real_db):
    assert [value for row in cypher(real_db, query) for value in row.values()] == answer


def test_a_condition_that_neo4j_would_ignore_is_refused(real_neo4j):
    query = "MATCH (s:System {id: ['B', 'C'][COUNT { (d:Digit WHERE d.id = 'N01') }]}) RETURN s.id"
    with pytest.raises(kb.KbError, match="Write it after the inner pattern"):
        cypher(real_neo4j, query)
    assert cypher(real_neo4j, query.replace(" WHERE d.id = 'N01')", ") WHERE d.id = 'N01'"))


@pytest.mark.parametrize(
    ("query", "cure"),
    [
        ("SHOW CONSTRAINTS", "`kb schema`"),
        ("CALL db.schema.nodeTypeProperties()", "UNWIND keys(n)"),
        ("UNWIND [{a: 1}] AS m RETURN m ORDER BY m", "Order by their values"),
        ("RETURN 'M' IN 'M288'", "CONTAINS"),
        ("RETURN 'a' =~ '('", "Invalid Regex"),
        ("WITH {a: 1} AS m WHERE m.a RETURN m", "expected boolean (line 1, column 24). Compare"),
        ("WITH {a: 'text'} AS m RETURN m.a[1..]", "expected list"),
        ("UNWIND [1, {a: 1}] AS m RETURN m ORDER BY m", "Order by their values"),
        ("UNWIND [1] AS x RETURN percentileCont(DISTINCT x, 0.5)", "WITH DISTINCT"),
        ("RETURN toUper('a')", "Did you mean toupper()?"),
        ("RETURN datetime('2020-01-01')", "stored as text"),
        ("MATCH p = SHORTEST 2 (:Sum)--+(:Note) RETURN p", "ORDER BY length(p)"),
        ("MATCH p = shortestPath((:Sum)-[*]-(:Note)) WHERE length(p) > 2 RETURN p", "LIMIT 1"),
        (f"{M288}<-[r:VARIANT_OF WHERE s.count > 1]-{{1,2}}() RETURN r", "an earlier MATCH"),
        (f"{M288} OPTIONAL MATCH p = (s), (s)-[:TERM]-() RETURN p", "Name it in a MATCH"),
    ],
)
def test_what_cannot_be_rewritten_is_refused_with_a_cure(query, cure, real_embedded):
    with pytest.raises(kb.KbError) as raised:
        cypher(real_embedded, query)
    assert cure in str(raised.value)


@pytest.mark.parametrize(
    "query",
    [
        "CALL db.labels()",
        "MATCH (n:Tablet {id: 'P008805'}) RETURN n, keys(n), properties(n), n {.*} AS m",
        "MATCH (:Sum)-[r]->() RETURN r, keys(r), properties(r) LIMIT 1",
    ],
)
def test_our_bookkeeping_stays_out_of_results(query, real_db):
    rows = cypher(real_db, query)
    assert rows
    assert not any(name in str(rows) for name in ("'_", "KbLock"))


def test_explain_and_profile_give_a_plan(real_db):
    query = "MATCH (t:Tablet) WHERE t.id > 'P' RETURN count(t) AS tablets"
    with kb.open(real_db) as base:
        explained, profiled = base.query(f"EXPLAIN {query}"), base.query(f"profile {query}")
    assert (explained.empty, profiled.tablets[0]) == (True, 1467)
    assert all("Tablet" in frame.attrs["plan"] for frame in (explained, profiled))
    assert "Tablet" in run_kb("query", f"EXPLAIN {query}", "--db", real_db).stdout
    as_csv = run_kb("query", f"PROFILE {query}", "--db", real_db, "--format", "csv")
    assert (as_csv.stdout, "Tablet" in as_csv.stderr) == ("tablets\n1467\n", True)


def test_one_query_follows_the_types_of_its_parameters_each_time(real_db):
    def added(a, b):
        return cypher(real_db, "RETURN $a + $b AS sum", a=a, b=b)[0]["sum"]

    assert [added(1, 2), added("1", 2.5), added([1], 2), added(1, 2)] == [3, "12.5", [1, 2], 3]


@pytest.mark.parametrize("ids", [150, 280, 1500])
def test_a_long_run_of_or_is_answered_or_gets_a_cure(ids, real_db):
    asked = " OR ".join(f"t.id = 'P{8001 + number:06}'" for number in range(ids))
    done = run_kb(
        "query", f"MATCH (t:Tablet) WHERE {asked} RETURN keys(t) LIMIT 1", "--db", real_db
    )
    assert "designation" in done.stdout or "Write IN [...]" in done.stderr
    assert done.returncode == 0 or ids > 150
