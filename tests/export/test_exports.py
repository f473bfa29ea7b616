import csv
import re
import shutil
from xml.etree import ElementTree

import networkx as nx
import pytest

import kb
from kb.graph.stores.server.java import run_admin
from tests.parts import ROOT, SMALL, run_kb, tablet, whole_graph


def noted(db, atf):
    base = kb.open(db)
    base.build(atf(SMALL + tablet(4, ", 1(N30D)", ", 1(N30D)", reverse=[", 1(N30C)"])))
    base.add_note("comment", "M701", '=cmd|"\u0161";\nmore')
    return base


def test_csv_keeps_text_as_text_and_carries_its_credit(db, atf, tmp_path):
    noted(db, atf).export("csv", tmp_path / "out", with_notes=True)

    def rows(name):
        assert (tmp_path / "out" / name).read_bytes().startswith(b"\xef\xbb\xbf")
        with (tmp_path / "out" / name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    assert (rows("Numeral.csv")[-1]["exact"], rows("Numeral.csv")[0]["value"]) == ('="1/30"', "0.4")
    assert rows("Note.csv")[0]["text"] == '\'=cmd|"\u0161";\nmore'
    assert rows("TOTAL.csv") == [{"start": "X000004:5:num:sum", "end": "X000004:5:num"}]
    readme = (tmp_path / "out/README.txt").read_text()
    assert all(part in readme for part in ("CDLI", "SHA-256", "seed=0"))
    with pytest.raises(kb.KbError, match="already exists"):
        kb.open(db).export("csv", tmp_path / "out")


def test_graphml_holds_the_whole_graph(embedded_db, atf, tmp_path):
    noted(embedded_db, atf).export("graphml", tmp_path / "graph.graphml", with_notes=True)
    graph = nx.read_graphml(tmp_path / "graph.graphml")
    nodes, edges = (sum(map(len, part.values())) for part in whole_graph(embedded_db))
    assert (len(graph), graph.number_of_edges()) == (nodes, edges)
    assert graph.nodes["X000002:2:num"]["value"] == 100
    assert "CDLI" in graph.graph["credit"]


def test_graphml_suits_gephi(embedded_db, atf, tmp_path):
    base = noted(embedded_db, atf)
    base.build(atf(tablet(5, "M701 M701 , 1(N01)"), "more.atf"))
    base.add_note("comment", "X000005:2", "twice")
    base.export("graphml", tmp_path / "graph.graphml", with_notes=True)
    document = ElementTree.parse(tmp_path / "graph.graphml")
    columns = [(key.get("for"), key.get("attr.name")) for key in document.iterfind("{*}key")]
    assert len(columns) == len(set(columns))
    edges = [
        (edge.get("source"), edge.get("target"), edge.get("{urn:proto-elamite-kb}label"))
        for edge in document.iterfind(".//{*}edge")
    ]
    assert len(edges) == len(set(edges)) > len({edge[:2] for edge in edges})
    entry = nx.read_graphml(tmp_path / "graph.graphml").nodes["X000005:2"]
    assert (entry["label"], entry["line_label"]) == ("1", "1")
    assert list(entry.items())[-1] == ("nodelabel", "M701 M701")


@pytest.mark.restarts_neo4j
def test_neo4j_admin_imports_a_working_store(server, embedded_db, atf, tmp_path):
    notes = noted(embedded_db, atf).notes()
    assert run_kb("export", "neo4j", tmp_path / "files", "--db", embedded_db).returncode == 0
    server.stop()  # a server that has run has a database, which the import must overwrite
    shutil.copytree(tmp_path / "files", server.local.home, dirs_exist_ok=True)
    [documented] = re.findall(r"neo4j-admin (database .*)", (ROOT / "docs/stores.md").read_text())
    run_admin(server.local.home, *documented.split())
    server.start("--no-browser")
    with kb.open(address := server.address_with_password) as base:
        assert base.notes().equals(notes)
        assert base.ask("sign-systems", sign="M701").equals(
            kb.open(embedded_db).ask("sign-systems", sign="M701")
        )
        assert not base.label().moved_labels
        assert whole_graph(address) == whole_graph(embedded_db)
