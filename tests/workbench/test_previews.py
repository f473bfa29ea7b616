"""A preview says what the job then does."""

from contextlib import closing

import pytest

import kb
from kb.graph.stores.opening import open_store
from kb.jobs.kept import Kept
from kb.queries.reader import Reader
from kb.workbench.in_memory import StoreInMemory
from kb.workbench.notes import draft_note
from kb.workbench.previews import preview

NOTES = [
    ("correction", "P008791:7:num", "8(N14) 3(N01) 1(N39B)", "corrected"),
    ("correction", "P008896:11", "M218 , 12(N01)", "corrected"),  # a numeral that was not there
    ("label", "P008014:6:num", "D", "labelled"),
    ("assumption", "M376", "S", "assumed"),
]


@pytest.mark.slow
def test_a_preview_says_what_the_job_then_does(embedded_db, built, real_text):
    db = built(embedded_db, real_text("M056~f", "M376", "M297", "M386"))
    with closing(open_store(db)) as store, kb.open(db) as base:
        memory = StoreInMemory(Reader(store), Kept(store))
        for kind, target, text, why in NOTES:
            found = preview(memory, [draft_note(memory.reader, kind, target, text, None)])
            base.add_note(kind, target, text)
            report = base.label()
            assert why in {row["why"] for row in found.moved}
            assert sorted(row["id"] for row in found.raised) == report.new_findings
            assert sorted(row["id"] for row in found.cleared) == report.cleared_findings
            before_and_after = [
                tuple(
                    row[f"{when}_{name}"] for when in ("old", "new") for name in ("system", "value")
                )
                for row in found.moved
            ]
            assert {
                row["numeral"]: labels
                for row, labels in zip(found.moved, before_and_after, strict=True)
                if labels[:2] != labels[2:]
            } == {
                m.numeral: (m.old_system, m.old_value, m.new_system, m.new_value)
                for m in report.moved_labels
            }
