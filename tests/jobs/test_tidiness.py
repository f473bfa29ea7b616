"""Jobs tune the interpreter while they run, and must leave it as they found it."""

import gc

import kb
from kb.analysis.results import results_of
from kb.common.garbage_collection import garbage_collection_paused
from kb.common.settings import Settings


def test_a_build_leaves_the_collector_running(tmp_path):
    with kb.open(tmp_path / "store") as base:
        base.build(sample=5)
    assert gc.isenabled()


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
