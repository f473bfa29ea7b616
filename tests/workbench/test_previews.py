"""A preview says what saving then reports."""

import re
import shutil
from dataclasses import asdict
from pathlib import Path

import pytest

import kb
from tests.parts import explorer, run_kb

NOTES = [
    ("correction", "P008791:7:num", "8(N14) 3(N01) 1(N39B)", "corrected"),
    ("correction", "P008896:11", "M218 , 12(N01)", "corrected"),  # a numeral that was not there
    ("correction", "P008014:6", "M288 ,", "corrected"),  # and one that goes
    ("label", "P008014:7:num", "D", "labelled"),
    ("assumption", "M376", "S", "assumed"),
    ("merge", "M297", "M376", "a merge changes the evidence for M376"),
]


def by_numeral(moves):
    return sorted(moves, key=lambda move: move["numeral"])


@pytest.mark.slow
def test_a_previews_moves_and_findings_are_those_that_saving_reports(db, built, real_text):
    built(db, real_text("M056~f", "M376", "M297", "M386"))
    with explorer(db, is_writable=True) as client, kb.open(db) as base:
        for kind, target, text, why in NOTES:
            note = {"kind": kind, "target": target, "text": text}
            preview = client.get("/note", query_string=note | {"format": "json"}).json
            base.add_note(**note)
            report = base.last_report()
            assert why in {move["why"] for move in preview["moved"]}
            assert by_numeral(preview["moved"]) == by_numeral(map(asdict, report.moved_labels))
            assert [row["id"] for row in preview["raised"]] == report.new_findings
            assert [row["id"] for row in preview["cleared"]] == report.cleared_findings


def test_an_amount_that_a_correction_removes_is_a_move(embedded_db, built):
    note = {"kind": "correction", "target": "X000003:4", "text": "M703 ,"}
    with explorer(built(embedded_db), is_writable=True) as client:
        first = client.get("/note", query_string=note | {"format": "json"}).json["moved"][0]
    assert (first["numeral"], first["new_shown"]) == ("X000003:4:num", "no amount")
    said = run_kb("note", "add", *note.values(), "--db", embedded_db).stderr
    assert re.search(r"X000003:4:num from .* to no amount", said)


def test_a_trial_and_an_edition_report_the_moves_of_their_jobs(embedded_db, built, atf):
    edition = atf("&X000001 = Test 1\n@obverse\n1. M800\n2. M701 , 1(N23)\n")
    with kb.open(built(embedded_db)) as base:
        tried = base.trial(assume="M702 is S").moved
        base.add_note("assumption", "M702", "S")
        assert tried == list(map(asdict, base.last_report().moved_labels)) != []
        values = base.compare_edition(edition)["values"]
        moved = base.load(edition).moved_labels
        assert values == [move.in_short() for move in moved if move.changes_value] != []


@pytest.mark.parametrize(
    "note",
    [
        {"kind": "merge", "target": "M702", "text": "M701"},
        {"kind": "correction", "target": "X000003:4", "text": "M703 , 12(N01)"},
    ],
)
def test_a_preview_is_the_same_without_the_last_jobs_labels(note, embedded_db, built):
    def preview():
        with explorer(embedded_db, is_writable=True) as client:
            return client.get("/note", query_string=note | {"format": "json"}).json

    with kb.open(built(embedded_db)) as base:
        base.add_note("assumption", "M702", "S")
    from_the_last_job = preview()
    shutil.rmtree(Path(embedded_db, "cache"))
    assert from_the_last_job == preview()
    assert from_the_last_job["moved"]
