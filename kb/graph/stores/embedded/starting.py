"""Starting ArcadeDB, or saying why it cannot start."""

import os
import sys
from functools import cache
from typing import Any

from kb.common.errors import KbError

_OPTIONS = (
    "-Darcadedb.opencypher.loadCsv.allowFileUrls=false",
    "-Darcadedb.opencypher.loadCsv.allowRemoteUrls=false",
    "-Xmn96m",  # the space for new objects: less slows a build, and more only costs memory
)
_VARIABLE = "ARCADEDB_NATIVE_ISOLATE_ARGS"
_RESERVATION = "-XX:ReservedAddressSpaceSize="
USE_NEO4J = "run `kb neo4j start` and pass its address as --db"
_MEGABYTE = 2**20


@cache
def arcadedb() -> Any:
    os.environ.setdefault("ARCADEDB_LOG_CONSOLE", "0")
    # Its shortcut for commands keeps their parameters for good, and ours are the graph's rows.
    os.environ.setdefault("ARCADEDB_NATIVE_CMD", "0")
    options, limit = [*_OPTIONS, os.environ.get(_VARIABLE, "")], _address_space_limit()
    if limit and _RESERVATION not in options[-1]:
        # Left alone it reserves 32 GB. Python and the threads' stacks need most of the limit.
        options.append(f"{_RESERVATION}{limit // 4 // _MEGABYTE}m")
    os.environ[_VARIABLE] = " ".join(options)
    engine = _imported()
    try:
        engine.database_exists(os.devnull)  # the first call starts it
    except (engine.ArcadeDBError, OSError) as error:
        cure = (
            f"Virtual memory is limited to {limit // _MEGABYTE:,} MB (ulimit -v). Raise that"
            if limit
            else f"Check {_VARIABLE} if you have set it"
        )
        raise KbError(
            f"The embedded engine cannot start: {str(error).rstrip('.')}. The store is unharmed. "
            f"{cure}, or {USE_NEO4J}."
        ) from None
    return engine


def _imported() -> Any:
    try:
        import arcadedb as engine
    except ImportError:
        raise KbError(
            "The embedded engine is not installed; it has no build for some platforms, such as "
            f"Intel Macs and Alpine. Use Neo4j: {USE_NEO4J}."
        ) from None
    return engine


def _address_space_limit() -> int | None:
    if sys.platform == "win32":
        return None
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if limit == resource.RLIM_INFINITY else limit
