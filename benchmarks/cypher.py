"""Generated queries on both stores: python -m benchmarks.cypher FOLDER bolt://ADDRESS."""

import argparse
import secrets
import sys
from collections import Counter
from contextlib import closing

from kb.graph.stores.opening import open_store
from tests.cypher.comparison import DIFFERENT, SAME, compare
from tests.cypher.facts import Facts
from tests.cypher.generator import generate
from tests.parts import whole_graph


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("embedded", help="An embedded store.")
    parser.add_argument("neo4j", help="A server with the same graph.")
    parser.add_argument("--queries", type=int, default=5_000)
    parser.add_argument("--seed", type=int, default=secrets.randbelow(10**9), help="The first.")
    given = parser.parse_args()
    facts = Facts(*whole_graph(given.neo4j))
    verdicts, with_rows = Counter[str](), 0
    with closing(open_store(given.embedded)) as embedded, closing(open_store(given.neo4j)) as neo4j:
        for seed in range(given.seed, given.seed + given.queries):
            query = generate(seed, facts)
            verdict, detail, rows = compare(query, embedded, neo4j)
            verdicts[verdict] += 1
            with_rows += rows > 0
            if verdict != SAME:
                print(f"{verdict}, seed {seed}: {detail}\n  {query.cypher} {query.parameters}")
    print(f"From seed {given.seed}: {dict(verdicts)}. {with_rows} of the same answers have rows.")
    return verdicts[DIFFERENT] > 0


if __name__ == "__main__":
    sys.exit(main())
