"""What a release has promised. These fixtures are only ever added to, never regenerated."""

import json
import tarfile

import pytest

import kb
from tests.parts import FIXTURES, cypher
from tests.public_names import public_names

NOTES = [
    ("label", "X000003:2:num", "S", "attached"),
    ("correction", "X000003:4", "M703 , 1(N14) 1(N01)", "attached"),
    ("comment", "M701", "Grain? \u0160", "attached"),
    ("comment", "X000001:4", "This line moves.", "moved"),
    ("comment", "X000002:4", "This line changes.", "changed"),
]


@pytest.fixture
def format_1(db, tmp_path):
    if "://" in db:
        dump = json.loads((FIXTURES / "format-1-neo4j.json").read_text("utf-8"))
        for label, rows in dump["nodes"].items():
            cypher(db, f"UNWIND $rows AS row CREATE (n:{label}) SET n = row", write=True, rows=rows)
        for kind, rows in dump["relationships"].items():
            link = f"MATCH (a {{id: row[0]}}), (b {{id: row[1]}}) CREATE (a)-[r:{kind}]->(b)"
            cypher(db, f"UNWIND $rows AS row {link} SET r = row[2]", write=True, rows=rows)
    else:
        with tarfile.open(FIXTURES / "format-1.tar.xz") as archive:
            archive.extractall(tmp_path, filter="data")
    return db


def test_a_store_of_format_1_opens_whole(format_1):
    with kb.open(format_1) as base:
        for use in (base.status, base.label):
            use()
            status = base.status()
            assert (status["tablets"], status["seed"], status["label"]) == (3, 7, "current")
            notes = base.notes()[["kind", "target", "text", "status"]]
            assert list(notes.itertuples(index=False, name=None)) == NOTES
            values = base.query(
                "MATCH (n:Numeral {tablet: 'X000003'}) "
                "RETURN n.value_S AS v, n.basis AS b ORDER BY n.id"
            )
            assert (list(values.v), values.b[0]) == ([10, 20, 11], "note")
            assert list(base.ask("signs-by-site").site.unique()) == ["Here"]


def test_public_names_are_all_kept_and_all_deliberate():
    promised = (FIXTURES / "public-names.txt").read_text().splitlines()
    assert set(promised) - set(public_names()) == set(), "a released name is gone"
    assert set(public_names()) - set(promised) == set(), "to promise these, add them to the file"
