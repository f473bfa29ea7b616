"""Which worker runs each test, and in what order.

Neo4j's free edition holds one graph, and all tests share one server. So those that need it run on
one worker, and those that read the real corpus there come before any that empties it.
"""

import pytest

_WITH_THE_REAL_CORPUS = {"real_db", "real_embedded", "real_neo4j"}


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if _uses_neo4j(item):
            item.add_marker("neo4j")
            item.add_marker(pytest.mark.xdist_group("neo4j"))
        if {"jars", *_WITH_THE_REAL_CORPUS} & set(item.fixturenames):
            item.add_marker("slow")
    yield
    items.sort(key=_turn)


def _uses_neo4j(item):
    parameters = item.callspec.params.values() if hasattr(item, "callspec") else ()
    return "neo4j" in parameters or "server" in item.fixturenames


def _turn(item):
    if not _uses_neo4j(item):
        return 0
    if item.get_closest_marker("restarts_neo4j"):
        return 3
    return 1 if _WITH_THE_REAL_CORPUS & set(item.fixturenames) else 2
