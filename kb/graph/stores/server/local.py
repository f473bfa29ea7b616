"""A Neo4j server for one user, on loopback, without Docker."""

import json
import logging
import os
import secrets
import socket
import subprocess
import sys
import time
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import platformdirs
import psutil

from kb.common.errors import KbError
from kb.graph.stores.server import browser
from kb.graph.stores.server.addresses import BOLT_PORT
from kb.graph.stores.server.configuration import HOST, configure, java_options
from kb.graph.stores.server.distribution import Progress, fetch_browser, fetch_server
from kb.graph.stores.server.java import find_java, java_command, run_admin
from loaders.cache import APPLICATION

_HTTP_PORT = 7474
_WAIT_SECONDS = 180
if sys.platform == "win32":
    # It needs a console of its own, to outlive ours and its Ctrl-C.
    _DETACHED = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
else:
    _DETACHED = 0

_log = logging.getLogger("kb")


class Running(NamedTuple):
    process: psutil.Process
    port: int
    http_port: int | None


class LocalServer:
    def __init__(self, home: Path | None = None) -> None:
        default = (
            os.environ.get("KB_NEO4J_HOME") or platformdirs.user_data_path(APPLICATION) / "neo4j"
        )
        self.home = Path(home or default).resolve()
        self.password_file = self.home / "password"
        self._record = self.home / "server.json"
        self._configuration = self.home / "conf" / "neo4j.conf"
        self._pages = self.home / "pages"

    def running(self) -> Running | None:
        try:
            record = json.loads(self._record.read_bytes())
            process = psutil.Process(record["pid"])
            is_ours = f"--home-dir={self.home}" in process.cmdline()
        except (OSError, ValueError, psutil.Error):
            return None
        return Running(process, record["port"], record.get("http_port")) if is_ours else None

    @property
    def address(self) -> str | None:
        running = self.running()
        return f"bolt://{HOST}:{running.port}" if running else None

    @property
    def address_with_password(self) -> str:
        """NEO4J_USERNAME and NEO4J_PASSWORD may be those of another server."""
        password = quote(self.password_file.read_text(), safe="")
        return (self.address or "").replace("://", f"://neo4j:{password}@")

    @property
    def browser_address(self) -> str | None:
        running = self.running()
        if not (running and running.http_port):
            return None
        return f"http://{HOST}:{running.http_port}/browser/?dbms=bolt://neo4j@{HOST}:{running.port}"

    def start(
        self, port: int | None, favourites: Mapping[str, str] | None, progress: Progress
    ) -> None:
        """Without `favourites`, there is no Browser."""
        if running := self.running():
            if port not in (None, running.port):
                _log.warning(
                    "Neo4j is already running on port %s, not %s. To move it, run "
                    "`kb neo4j stop` first.",
                    *(running.port, port),
                )
            return
        port = port or BOLT_PORT
        if not _free(port):
            raise KbError(f"Port {port} is in use. Choose another with --port.")
        # Either may refuse, which is better done before a long download.
        find_java()
        java_options(self._configuration)
        fetch_server(progress)
        self.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        http_port = None
        if favourites is not None and self._install_browser(favourites, progress):
            http_port = (port != _HTTP_PORT and _free(_HTTP_PORT)) or _free(0)
        self._configure(port, http_port)
        progress("Starting Neo4j.")
        self._launch(java_options(self._configuration), {"port": port, "http_port": http_port})

    def stop(self) -> None:
        if running := self.running():
            running.process.terminate()  # a kill on Windows, from which Neo4j recovers
            deadline = time.monotonic() + _WAIT_SECONDS
            while self.running():
                if time.monotonic() > deadline:
                    pid = running.process.pid
                    raise KbError(f"Neo4j (process {pid}) is still stopping. Try again.")
                time.sleep(0.1)

    def _configure(self, port: int, http_port: int | None) -> None:
        self._configuration.parent.mkdir(parents=True, exist_ok=True)
        configure(self._configuration, port, http_port)
        if not self.password_file.exists():
            # Passed as an argument file, since a command line is visible to other users.
            pending = self.password_file.with_suffix(".new")
            pending.touch(mode=0o600)
            pending.write_text(secrets.token_hex(16))
            run_admin(self.home, "dbms", "set-initial-password", f"@{pending}")
            pending.rename(self.password_file)

    def _install_browser(self, favourites: Mapping[str, str], progress: Progress) -> bool:
        try:
            fetch_browser(progress)
            browser.install(self._pages, favourites)
        except KbError as error:
            _log.warning("%s The server starts without Browser.", error)
            return False
        return True

    def _launch(self, options: list[str], ports: Mapping[str, int | None]) -> None:
        command = java_command("org.neo4j.server.CommunityEntryPoint", options, self._pages)
        log = self.home / "logs" / "neo4j.log"
        log.parent.mkdir(exist_ok=True)
        log.unlink(missing_ok=True)
        with (self.home / "logs" / "console.log").open("wb") as console:
            process = subprocess.Popen(
                [*command, f"--home-dir={self.home}", f"--config-dir={self._configuration.parent}"],
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
                cwd=self.home,
                start_new_session=True,
                creationflags=_DETACHED,
            )
        self._record.write_text(json.dumps({"pid": process.pid, **ports}))
        deadline = time.monotonic() + _WAIT_SECONDS
        while not (log.exists() and b"Started." in log.read_bytes()):
            if process.poll() is not None or time.monotonic() > deadline:
                process.kill()
                raise KbError(f"Neo4j did not start. The reason is in {log.parent}.")
            time.sleep(0.2)


def password_for(host: str, port: int) -> str | None:
    """The generated password, given only to the local server that it belongs to."""
    server = LocalServer()
    if host in (HOST, "localhost") and server.address == f"bolt://{HOST}:{port}":
        return server.password_file.read_text()
    return None


def _free(port: int) -> int | None:
    """`port` if nothing listens there; for 0, any such port."""
    try:
        with socket.create_server((HOST, port)) as listener:
            return int(listener.getsockname()[1])
    except OSError:
        return None
