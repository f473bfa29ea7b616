"""The Java commands that run Neo4j."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from kb.errors import KbError
from kb.graph.server.distribution import jar_folder

_SUPPORTED = ("17", "21")
_OPENED_PACKAGES = ("java.nio", "java.io", "sun.nio.ch")


def find_java() -> str:
    """That of JAVA_HOME, or else of the PATH."""
    home = os.environ.get("JAVA_HOME")
    places = [home and shutil.which("java", path=Path(home, "bin")), shutil.which("java")]
    others = ""
    for java in dict.fromkeys(filter(None, places)):
        said = subprocess.run([java, "-version"], capture_output=True, errors="replace").stderr
        if found := re.search(r'version "(?:1\.)?(\d+)', said):
            if found[1] in _SUPPORTED:
                return java
            others += f" {java} is Java {found[1]}."
    raise KbError(
        f"Neo4j needs Java {' or '.join(_SUPPORTED)}.{others} Install one and point JAVA_HOME "
        "at it, or use `docker compose up`."
    )


def java_command(main_class: str, options: Sequence[str] = (), *resources: Path) -> list[str]:
    opens = [f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in _OPENED_PACKAGES]
    path = os.pathsep.join(map(str, [*resources, jar_folder() / "*"]))
    return [find_java(), *opens, *options, "-cp", path, main_class]


def run_admin(home: Path, *arguments: str) -> None:
    """`neo4j-admin` for the server in `home`."""
    done = subprocess.run(
        [*java_command("org.neo4j.cli.AdminTool"), *arguments],
        env=os.environ | {"NEO4J_HOME": str(home), "NEO4J_CONF": str(home / "conf")},
        cwd=home,
        capture_output=True,
        errors="replace",
    )
    if done.returncode:
        raise KbError(f"neo4j-admin failed: {(done.stderr or done.stdout).strip()[:300]}")
