"""Record Neo4j's answers for the check of the engine: python -m tests.cypher.recording ADDRESS.

To ask more, first add `[query, parameters, []]` to the file's answers. The server must be empty.
"""

import json
import sys
from contextlib import closing

from kb.graph.stores.embedded.admission import RECORDING, small_graph, values_of
from kb.graph.stores.opening import open_store


def as_neo4j_answers(address):
    """The file's text, with the answers that this server gives."""
    recording = json.loads(RECORDING.read_bytes())
    tables = small_graph(recording)
    with closing(open_store(address)) as store:
        assert not store.query("MATCH (n) RETURN n LIMIT 1").rows, "the server is not empty"
        for label, rows in tables.nodes.items():
            create = f"UNWIND $rows AS row CREATE (n:{label}) SET n = row"
            store.query(create, {"rows": list(rows.values())}, write=True)
        for kind, edges in tables.edges.items():
            create = (
                "UNWIND $rows AS row MATCH (a {id: row[0]}), (b {id: row[1]}) "
                f"CREATE (a)-[r:{kind.type}]->(b) SET r = coalesce(row[2], {{}})"
            )
            store.query(create, {"rows": edges}, write=True)
        recording["answers"] = [
            [cypher, parameters, values_of(store.query(cypher, parameters))]
            for cypher, parameters, _ in recording["answers"]
        ]
        store.query("MATCH (n) DETACH DELETE n", write=True)
    return "{\n" + ",\n".join(_part(name, rows) for name, rows in recording.items()) + "\n}\n"


def _part(name, rows):
    lines = ",\n".join(f"  {json.dumps(row, sort_keys=True)}" for row in rows)
    return f' "{name}": [\n{lines}\n ]'


if __name__ == "__main__":
    RECORDING.write_text(as_neo4j_answers(sys.argv[1]))
