"""A Neo4j server for one user, on loopback, without Docker."""

import json
import os
import secrets
import socket
import subprocess
import time
from pathlib import Path

import platformdirs
import psutil

from kb.errors import KbError
from kb.graph.server.distribution import java_command, run_admin
from loaders.cache import APPLICATION

DEFAULT_PORT = 7687
_HOST = "127.0.0.1"
_WAIT_SECONDS = 180
_CONFIGURATION = f"""\
server.default_listen_address={_HOST}
server.http.enabled=false
server.https.enabled=false
dbms.usage_report.enabled=false
server.bolt.telemetry.enabled=false
db.tx_log.rotation.retention_policy=keep_none
db.tx_log.preallocate=false
"""
_PORT_SETTING = "server.bolt.listen_address"


class LocalServer:
    def __init__(self, home: Path | None = None) -> None:
        default = (
            os.environ.get("KB_NEO4J_HOME") or platformdirs.user_data_path(APPLICATION) / "neo4j"
        )
        self.home = Path(home or default).resolve()
        self.password_file = self.home / "password"
        self._record = self.home / "server.json"

    def running(self) -> tuple[psutil.Process, int] | None:
        """The server's process and port."""
        try:
            record = json.loads(self._record.read_bytes())
            process = psutil.Process(record["pid"])
            is_ours = f"--home-dir={self.home}" in process.cmdline()
        except (OSError, ValueError, psutil.Error):
            return None
        return (process, record["port"]) if is_ours else None

    @property
    def address(self) -> str | None:
        running = self.running()
        return f"bolt://{_HOST}:{running[1]}" if running else None

    def start(self, port: int = DEFAULT_PORT) -> None:
        if self.running():
            return
        _require_free(port)
        command = java_command("org.neo4j.server.CommunityEntryPoint")
        self.configure(port)
        log = self.home / "logs" / "neo4j.log"
        log.parent.mkdir(exist_ok=True)
        log.unlink(missing_ok=True)
        with (self.home / "logs" / "console.log").open("wb") as console:
            process = subprocess.Popen(
                [*command, f"--home-dir={self.home}", f"--config-dir={self.home / 'conf'}"],
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
                cwd=self.home,
                start_new_session=True,
            )
        self._record.write_text(json.dumps({"pid": process.pid, "port": port}))
        deadline = time.monotonic() + _WAIT_SECONDS
        while not (log.exists() and b"Started." in log.read_bytes()):
            if process.poll() is not None or time.monotonic() > deadline:
                process.kill()
                raise KbError(f"Neo4j did not start. The reason is in {log.parent}.")
            time.sleep(0.2)

    def stop(self) -> None:
        if running := self.running():
            running[0].terminate()
            deadline = time.monotonic() + _WAIT_SECONDS
            while self.running():
                if time.monotonic() > deadline:
                    raise KbError(f"Neo4j (process {running[0].pid}) is still stopping. Try again.")
                time.sleep(0.1)

    def configure(self, port: int) -> None:
        """Lay out the home folder. Settings that a user has added are kept."""
        path = self.home / "conf" / "neo4j.conf"
        self.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.parent.mkdir(exist_ok=True)
        lines = (path.read_text() if path.exists() else _CONFIGURATION).splitlines()
        kept = [line for line in lines if not line.startswith(_PORT_SETTING)]
        path.write_text("\n".join([*kept, f"{_PORT_SETTING}={_HOST}:{port}", ""]))
        if not self.password_file.exists():
            # Passed as an argument file, since a command line is visible to other users.
            pending = self.password_file.with_suffix(".new")
            pending.touch(mode=0o600)
            pending.write_text(secrets.token_hex(16))
            run_admin(self.home, "dbms", "set-initial-password", f"@{pending}")
            pending.rename(self.password_file)


def password_for(host: str, port: int) -> str | None:
    """The generated password, given only to the local server that it belongs to."""
    server = LocalServer()
    if host in (_HOST, "localhost") and server.address == f"bolt://{_HOST}:{port}":
        return server.password_file.read_text()
    return None


def _require_free(port: int) -> None:
    try:
        socket.create_server((_HOST, port)).close()
    except OSError:
        raise KbError(f"Port {port} is in use. Choose another with --port.") from None
