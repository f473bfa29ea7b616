"""The embedded store gives Neo4j's answer or refuses. benchmarks/cypher.py runs this at length."""

from collections import Counter
from contextlib import closing

import pytest

from kb.graph.stores.opening import open_store
from tests.cypher.comparison import DIFFERENT, REFUSED, SAME, compare
from tests.cypher.facts import Facts
from tests.cypher.generator import Query, generate
from tests.parts import FIXTURES


@pytest.fixture(scope="module")
def stores(real_embedded, real_neo4j):
    with closing(open_store(real_embedded)) as embedded, closing(open_store(real_neo4j)) as neo4j:
        yield embedded, neo4j


def test_written_queries(stores):
    lines = (FIXTURES / "queries.cypher").read_text("utf-8").splitlines()
    outcomes = {line: compare(Query(line, {}, is_ordered(line)), *stores, None) for line in lines}
    others = {line: each for line, each in outcomes.items() if each.verdict != SAME}
    assert Counter(each.verdict for each in others.values()) == {REFUSED: 1}, others


def is_ordered(line):
    return "ORDER BY" in line.rpartition("RETURN")[2]


def test_generated_queries(stores, real_graph):
    facts = Facts(*real_graph)
    outcomes = {seed: compare(generate(seed, facts), *stores) for seed in range(300)}
    assert {seed: each for seed, each in outcomes.items() if each.verdict == DIFFERENT} == {}
    assert sum(each.verdict == SAME for each in outcomes.values()) > 250
    assert sum(each.rows > 0 for each in outcomes.values()) > 100
