import threading

import pytest

from tests.parts import http_server


def test_a_stand_in_server_stops_when_its_test_raises():
    before = set(threading.enumerate())
    with pytest.raises(KeyError), http_server(None):  # noqa: PT012
        [serving] = set(threading.enumerate()) - before
        raise KeyError
    serving.join(30)
    assert not serving.is_alive()
