"""A query that was given up on does not keep Neo4j busy."""

import time
from contextlib import closing

import pytest

from kb.common.errors import QueryError, TimeLimitError
from kb.graph.results import Limits
from kb.graph.stores.opening import open_store
from tests.parts import cypher

ENDLESS = "range(1, 2000000000)"
RUNNING = (
    "SHOW TRANSACTIONS YIELD currentQuery WHERE currentQuery CONTAINS $part RETURN currentQuery"
)


@pytest.mark.slow
def test_endless_loops_end_on_the_server(neo4j_db):
    inner = f"size([b IN {ENDLESS} WHERE a * b = -1])"
    with closing(open_store(neo4j_db)) as store:
        for loop in (
            f"reduce(s = 0, a IN {ENDLESS} | s + reduce(t = 0, b IN {ENDLESS} | t + b % 7))",
            f"any(a IN {ENDLESS} WHERE {inner} > 0)",
        ):
            with pytest.raises(TimeLimitError):
                store.query(f"RETURN {loop} AS n", limits=Limits(0.2, 10))
    # Left alone they would take years, so this is no measure of speed.
    for _ in range(600):
        if not (running := cypher(neo4j_db, RUNNING, part=ENDLESS)):
            break
        time.sleep(0.1)
    assert running == []


@pytest.mark.parametrize(
    "query",
    [
        "RETURN [a IN [1, 2]], [a IN [1, null, 3] WHERE a > 1 | a * 2], [a IN [1] | [b IN [a]]]",
        "RETURN all(a IN [1, null] WHERE a > 0), single(a IN [1, 2] WHERE(a = 2) OR a = 3)",
        "UNWIND [1, 2] AS k RETURN DISTINCT reduce(s = 0, x IN range(1, k) | s + x) ORDER BY 1",
        "UNWIND [1, 2] AS k RETURN sum(size([x IN range(1, k) WHERE x > 1]))",
        "MATCH (n:Numeral) WITH collect(n) AS all "
        "RETURN size([n IN all WHERE (n)-[:COUNTS]->()]), none(n IN all WHERE (n)-[:TERM]->())",
    ],
)
def test_a_time_limit_changes_no_answer(neo4j_db, built, query):
    built(neo4j_db)
    with closing(open_store(neo4j_db)) as store:
        limited, free = (store.query(query, limits=each) for each in (Limits(60, 10), None))
    assert free.rows
    assert (limited.columns, limited.rows) == (free.columns, free.rows)


def test_a_regular_expression_that_may_never_end_is_refused(neo4j_db):
    def matches(pattern, **parameters):
        query = f"RETURN 'M700 M701 M702' =~ {pattern} AS matches"
        return store.query(query, parameters, limits=Limits(60, 10)).rows[0]["matches"]

    with closing(open_store(neo4j_db)) as store:
        assert matches(r"'(M\\d+ )+.*'")
        for pattern in ("'(.*0){20}'", "'(' + $inner + ')+'", f"'{'.*' * 7}'"):
            with pytest.raises(QueryError, match="no repeat inside a repeat"):
                matches(pattern, inner="[0-9]+")
