"""A py2neo `Graph`, for scripts written against that library."""

from typing import Any

from kb.common.errors import KbError
from kb.graph.stores.server.store import Neo4jStore
from kb.graph.stores.store import Store


def py2neo_graph(store: Store) -> Any:
    if not isinstance(store, Neo4jStore):
        raise KbError("py2neo needs a Neo4j store. Open a bolt:// address instead of a folder.")
    try:
        from py2neo import Graph
    except ImportError:
        cure = 'In the project\'s folder, run: uv pip install ".[py2neo]"'
        raise KbError(f"py2neo is not installed. {cure}") from None
    store.manifest()  # a wrong password gets our message rather than py2neo's traceback
    login = store.connection.login
    return Graph(store.name, auth=(login.user, login.password), name=login.database)
