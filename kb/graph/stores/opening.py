"""From what `--db` names to its store: a folder, an address, or a file of credentials."""

import os
from pathlib import Path

from kb.graph.stores.server.addresses import is_meant_for_a_server
from kb.graph.stores.store import Store

DEFAULT_FOLDER = "kb-data"


def open_store(address: str | Path | None) -> Store:
    address = str(address or os.environ.get("KB_DB") or DEFAULT_FOLDER)
    is_address = is_meant_for_a_server(address)
    # The engines are imported on demand: each is slow to load, and one may not be installed.
    if not (is_address or _is_meant_for_a_file(address)):
        from kb.graph.stores.embedded.store import EmbeddedStore

        return EmbeddedStore(address)
    from kb.graph.stores.server.login import login_in, login_to

    login = login_to(address) if is_address else login_in(Path(address).expanduser())
    from kb.graph.stores.server.store import Neo4jStore

    return Neo4jStore(login)


def _is_meant_for_a_file(address: str) -> bool:
    path = Path(address).expanduser()
    return not path.is_dir() and (path.exists() or address.lower().endswith((".env", ".txt")))
