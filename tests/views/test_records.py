"""Answers are typed, and say what they mean."""

import importlib
import inspect
import pkgutil
import re

import pytest
from flask import render_template_string

import kb.views
from kb.views.remarks import Remark
from tests.parts import cypher, explorer, kb_json, run_kb, tablet, text_of


def test_no_view_returns_an_untyped_dictionary():
    modules = pkgutil.iter_modules(kb.views.__path__, "kb.views.")
    returned = {
        f"{module.__name__}.{name}": str(inspect.signature(function).return_annotation)
        for module in (importlib.import_module(each.name) for each in modules)
        for name, function in inspect.getmembers(module, inspect.isfunction)
        # `as_rows` lays a record out flat, for a file.
        if function.__module__ == module.__name__ and not re.match("_|as_rows", name)
    }
    assert "kb.views.tablet.tablet_view" in returned
    assert {name for name, kind in returned.items() if "Any" in kind} == set()


def test_a_record_is_frozen_and_a_template_gets_only_its_fields(embedded_db, built):
    remark = Remark.from_row({"about": "M701", "kind": "comment", "text": "Grain?", "more": 1})
    assert "more" not in remark.as_row()
    with pytest.raises(AttributeError, match="immutable"):
        remark.text = ""
    with explorer(built(embedded_db)) as client, client.application.test_request_context():
        assert render_template_string("{{ remark.text }}", remark=remark) == "Grain?"
        with pytest.raises(TypeError, match="Remark has no more"):
            render_template_string("{{ remark.more }}", remark=remark)


def test_a_property_that_was_edited_by_hand_is_named(neo4j_db, built):
    cypher(built(neo4j_db), "MATCH (t:Tablet) SET t.designation = 7, t.mine = 1", write=True)
    assert re.search(
        "X000001.*designation.*undo", run_kb("show", "X000001", "--db", neo4j_db).stderr
    )
    cypher(neo4j_db, "MATCH (t:Tablet) REMOVE t.designation", write=True)
    assert kb_json("show", "X000001", "--db", neo4j_db)[0]["id"] == "X000001"


def test_one_of_anything_is_not_a_plural(embedded_db, atf):
    source = atf(tablet(1, "M701 M702 , 1(N01)"))
    commands = [("build", source), ("show", "X000001"), ("show", "M702"), ("test", "M702 is S")]
    commands += [("show", "X000001:2:num"), ("dossier", "X000001"), ("concordance", "M701")]
    commands += [("note", "add", "assumption", "M702", "S"), ("label",), ("compare", source)]
    done = [run_kb(*each, "--db", embedded_db) for each in commands] + [run_kb("check", source)]
    said = [each.stdout + each.stderr for each in done]
    paths = ["/", "/tablets", "/tablet/X000001", "/sign/M702", "/digit/N01", "/dossier?in=X000001"]
    with explorer(embedded_db) as client:
        said += [text_of(client.get(each).text) for each in (*paths, "/test?claim=M701+with+M702")]
    nouns = "tablet|line|entrie|numeral|place|row|note|time|problem"
    assert re.findall(rf"(?<![\w.,])1 (?:{nouns})\(?s\b", " | ".join(said)) == []
    assert "1 tablet, 1 entry, 1 numeral." in said[0]


def test_figures_are_set_to_the_right(embedded_db, built):
    query = "UNWIND ['5%', '100%', null] AS share RETURN share, 'a' + share AS text"
    rows = run_kb("query", query, "--db", built(embedded_db)).stdout.splitlines()
    assert rows[2:4] == ["   5%  a5%", " 100%  a100%"]
