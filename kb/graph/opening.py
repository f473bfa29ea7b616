"""From an address to its store."""

import os
from pathlib import Path

from kb.graph.store import Store

DEFAULT_FOLDER = "kb-data"


def open_store(address: str | Path | None) -> Store:
    address = str(address or os.environ.get("KB_DB") or DEFAULT_FOLDER)
    # The engines are imported on demand: each is slow to load, and one may not be installed.
    if "://" in address:
        from kb.graph.server.store import Neo4jStore

        return Neo4jStore(address)
    from kb.graph.embedded.store import EmbeddedStore

    return EmbeddedStore(address)
