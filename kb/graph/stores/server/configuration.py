"""The local server's `neo4j.conf`, which a user may edit too."""

import re
import shlex
from pathlib import Path

from kb.common.errors import KbError

HOST = "127.0.0.1"
_DEFAULTS = {
    "server.default_listen_address": HOST,
    "server.https.enabled": "false",
    "server.http_enabled_modules": "BROWSER",
    "dbms.usage_report.enabled": "false",
    "server.bolt.telemetry.enabled": "false",
    "client.allow_telemetry": "false",
    # Browser would else fetch news and guides, and report its use.
    "dbms.security.http_static_content_security_policy_header": (
        "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'none'; "
        f"connect-src 'self' ws://{HOST}:* ws://localhost:*"
    ),
    "db.tx_log.rotation.retention_policy": "keep_none",
    "db.tx_log.preallocate": "false",
    # Once its connections are closed, the server would idle for ten seconds before it stops.
    "internal.dbms.bolt.netty_server_shutdown_quiet_period": "0",
    # Java's second compiler would take a whole core from the first build, and its commit needs most
    # of the heap for objects that last, or it is stopped by a full collection.
    "server.jvm.additional": (
        "-XX:TieredStopAtLevel=1 -XX:+UseParallelGC -XX:InitialRAMPercentage=10 -XX:NewRatio=8"
    ),
}
_HEAP_OPTIONS = {"server.memory.heap.initial_size": "-Xms", "server.memory.heap.max_size": "-Xmx"}
_SIZE = re.compile(r"(\d+(?:\.\d+)?) *(?:([kmgt])i?)?b?", re.I)


def configure(path: Path, port: int, http_port: int | None) -> None:
    """Sets the ports. Every other line that the user has written is kept."""
    ours = {
        "server.bolt.listen_address": f"{HOST}:{port}",
        "server.bolt.advertised_address": f"{HOST}:{port}",  # Browser connects to this
        "server.http.enabled": "true" if http_port else "false",
        "server.http.listen_address": f"{HOST}:{http_port or 0}",
    }
    kept = [line for line in _lines(path) if _setting(line)[0] not in ours]
    given = {_setting(line)[0] for line in kept}
    added = {name: value for name, value in _DEFAULTS.items() if name not in given} | ours
    lines = [*kept, *(f"{name}={value}" for name, value in added.items())]
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8", "surrogateescape")


def java_options(path: Path) -> list[str]:
    """Neo4j leaves these settings to whatever starts it."""
    options = []
    for name, value in map(_setting, _lines(path)):
        try:
            if name in _HEAP_OPTIONS:
                options.append(f"{_HEAP_OPTIONS[name]}{_kibibytes(value)}k")
            elif name == "server.jvm.additional":
                options += shlex.split(value.replace("\\", "\\\\"))
        except ValueError:
            raise KbError(
                f"{path}: cannot read {name}={value}. Write a size as 512m or 2g, and close quotes."
            ) from None
    return options


def _lines(path: Path) -> list[str]:
    return path.read_text("utf-8-sig", "surrogateescape").splitlines() if path.exists() else []


def _setting(line: str) -> tuple[str, str]:
    name, _, value = line.partition("=")
    return name.strip(), value.strip()


def _kibibytes(size: str) -> int:
    if not (match := _SIZE.fullmatch(size)):
        raise ValueError(size)
    return int(float(match[1]) * 1024 ** "kmgt".find((match[2] or "b").lower()))
