"""Work in other processes ends with one clear error, however it fails."""

import os
import time

import pytest

from kb.common.errors import KbError
from kb.common.processes import processes


def test_results_come_in_the_order_of_their_parts():
    with processes() as workers:
        assert list(workers.map(abs, range(0, -30, -1))) == list(range(30))


def test_a_failure_leaves_the_waiting_parts_quietly(caplog):
    with pytest.raises(ValueError, match="non-negative"), processes() as workers:
        list(workers.map(time.sleep, [-1, *[1] * 100]))
    assert not caplog.records


def test_a_process_that_is_ended_is_explained():
    with pytest.raises(KbError, match="lack of memory"), processes() as workers:
        list(workers.map(os._exit, [1]))
