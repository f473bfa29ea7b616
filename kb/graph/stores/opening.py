"""From what `--db` names to its store: a folder, an address, or a file of credentials."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from kb.graph.stores.server.addresses import is_meant_for_a_server
from kb.graph.stores.store import Store

DEFAULT_FOLDER = "kb-data"

_unused_by_driver: list[str] = []


def open_store(address: str | Path | None) -> Store:
    address = str(address or os.environ.get("KB_DB") or DEFAULT_FOLDER)
    is_address = is_meant_for_a_server(address)
    # The engines are imported on demand: each is slow to load, and one may not be installed.
    if not (is_address or _is_meant_for_a_file(address)):
        from kb.graph.stores.embedded.store import EmbeddedStore

        return EmbeddedStore(address)
    from kb.graph.stores.server.login import login_in, login_to

    login = login_to(address) if is_address else login_in(Path(address).expanduser())
    with _hidden(_unused_by_driver):
        from kb.graph.stores.server.store import Neo4jStore

    return Neo4jStore(login)


def spare_the_driver_pandas() -> None:
    """It imports pandas if it can, which doubles a short command. Not for another's process."""
    _unused_by_driver[:] = ["pandas", "pyarrow"]


def _is_meant_for_a_file(address: str) -> bool:
    path = Path(address).expanduser()
    return not path.is_dir() and (path.exists() or address.lower().endswith((".env", ".txt")))


@contextmanager
def _hidden(modules: list[str]) -> Iterator[None]:
    absent = [name for name in modules if name not in sys.modules]
    sys.modules.update(dict.fromkeys(absent))  # type: ignore[arg-type]
    try:
        yield
    finally:
        for name in absent:
            del sys.modules[name]
