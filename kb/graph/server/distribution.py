"""Neo4j's jars from Maven, and the Java command that runs them."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from kb.errors import KbError
from loaders.cache import cache_folder

VERSION = "5.26.30"
_LEAST_JAVA = 17
_COPY_DEPENDENCIES = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies"
_OPENED_PACKAGES = ("java.nio", "java.io", "sun.nio.ch")


def java_command(main_class: str) -> list[str]:
    opens = [f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in _OPENED_PACKAGES]
    return [_java(), *opens, "-cp", str(_jars() / "*"), main_class]


def run_admin(home: Path, *arguments: str) -> None:
    """`neo4j-admin` for the server in `home`."""
    done = subprocess.run(
        [*java_command("org.neo4j.cli.AdminTool"), *arguments],
        env=os.environ | {"NEO4J_HOME": str(home), "NEO4J_CONF": str(home / "conf")},
        cwd=home,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise KbError(f"neo4j-admin failed: {(done.stderr or done.stdout).strip()[:300]}")


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = (home and shutil.which("java", path=Path(home, "bin"))) or shutil.which("java")
    said = subprocess.run([java, "-version"], capture_output=True, text=True).stderr if java else ""
    found = re.search(r'version "(\d+)', said)
    if not java or not found or int(found[1]) < _LEAST_JAVA:
        raise KbError("Neo4j needs Java 17 or 21. Install it, or use `docker compose up`.")
    return java


def jar_folder() -> Path:
    return cache_folder() / f"neo4j-{VERSION}"


def _jars() -> Path:
    folder = jar_folder()
    if folder.is_dir():
        return folder
    maven = shutil.which("mvn")
    if not maven:
        raise KbError("Fetching Neo4j needs Maven (mvn). Install it, or use `docker compose up`.")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as work:
        shutil.copy(Path(__file__).with_name("pom.xml"), work)
        options = [f"-Dneo4j.version={VERSION}", "-DincludeScope=runtime", "-DoutputDirectory=lib"]
        done = subprocess.run(
            [maven, "-B", "-q", _COPY_DEPENDENCIES, *options], cwd=work, capture_output=True
        )
        if done.returncode:
            raise KbError(
                f"Maven could not fetch Neo4j {VERSION}. Check the network and try again."
            )
        Path(work, "lib").rename(folder)
    return folder
