"""Jobs tune the interpreter while they run, and must leave it as they found it."""

import gc
import sys

import pytest

import kb
from kb.common.garbage_collection import garbage_collection_paused
from kb.common.settings import Settings
from kb.graph.stores.embedded.writer import GraphWriter
from kb.jobs.results import results_of


def test_a_build_leaves_the_interpreter_as_it_was(tmp_path):
    switch = sys.getswitchinterval()
    with kb.open(tmp_path / "store") as base:
        base.build(sample=5)
    assert (gc.isenabled(), sys.getswitchinterval()) == (True, switch)


@pytest.mark.parametrize("order", [list, reversed])
def test_two_writers_at_once_leave_the_switch_interval_as_it_was(tmp_path, order):
    switch = sys.getswitchinterval()
    for writer in order([GraphWriter(tmp_path / name) for name in "ab"]):
        writer.close()
    assert sys.getswitchinterval() == switch


def test_what_a_program_has_frozen_stays_frozen():
    gc.freeze()
    try:
        with garbage_collection_paused():
            pass
        assert gc.get_freeze_count() > 0
    finally:
        gc.unfreeze()


def test_inference_leaves_no_cycles_for_an_explorer_to_hoard(accounts):
    tablets = [each.tablet for each in accounts[:200]]

    def garbage_left():
        gc.collect()
        with garbage_collection_paused():
            results = results_of(tablets, Settings())
            assert all([results.findings, results.profiles, results.dossiers.clusters])
            del results
        return gc.collect()

    garbage_left()  # imports leave some
    assert garbage_left() < len(tablets)
