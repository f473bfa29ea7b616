"""Neo4j and its Browser, fetched with Maven. Both are GPL, so neither is shipped."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from kb.errors import KbError
from loaders.atomic import rename
from loaders.cache import cache_folder

VERSION = "5.26.30"
BROWSER_VERSION = "5.24.0"
_PLUGIN = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1"
_SECONDS_BETWEEN_REPORTS = 10

Progress = Callable[[str], None]


def jar_folder() -> Path:
    return cache_folder() / f"neo4j-{VERSION}"


def browser_jar() -> Path:
    return jar_folder() / "browser" / f"neo4j-browser-{BROWSER_VERSION}.jar"


def fetch_server(progress: Progress) -> None:
    goal = [f"{_PLUGIN}:copy-dependencies", "-DincludeScope=runtime"]
    _fetch(f"Neo4j {VERSION}", goal, jar_folder(), progress)


def fetch_browser(progress: Progress) -> None:
    goal = [f"{_PLUGIN}:copy", f"-Dartifact=org.neo4j.client:neo4j-browser:{BROWSER_VERSION}"]
    _fetch(f"Neo4j Browser {BROWSER_VERSION}", goal, browser_jar().parent, progress)


def _fetch(what: str, goal: list[str], folder: Path, progress: Progress) -> None:
    if folder.is_dir():
        return
    if not (maven := shutil.which("mvn")):
        raise KbError(f"Fetching {what} needs Maven (mvn). Install it, or use `docker compose up`.")
    progress(f"Fetching {what}. This is done once, and can take minutes.")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as work:
        shutil.copy(Path(__file__).with_name("pom.xml"), work)
        command = [maven, "-B", *goal, f"-Dneo4j.version={VERSION}", "-DoutputDirectory=lib"]
        if not _run_reporting(command, work, progress):
            raise KbError(f"Maven could not fetch {what}. Check the network and try again.")
        rename(Path(work, "lib"), folder)


def _run_reporting(command: list[str], folder: str, progress: Progress) -> bool:
    files, due = 0, 0.0
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as maven:
        for _ in (line for line in maven.stdout or () if b"Downloaded from" in line):
            files += 1
            if time.monotonic() >= due:
                progress(f"  Files so far: {files}")
                due = time.monotonic() + _SECONDS_BETWEEN_REPORTS
    return maven.returncode == 0
