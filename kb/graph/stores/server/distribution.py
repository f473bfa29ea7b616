"""Neo4j and its Browser, from Maven or as one archive. Both are GPL, so neither is shipped."""

import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from kb.common.errors import KbError
from kb.graph.stores.server.archive import fetch_archive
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
    """From Maven or from the archive, whose Browser is of another version."""
    usual = jar_folder() / "browser" / f"neo4j-browser-{BROWSER_VERSION}.jar"
    return next(usual.parent.glob("neo4j-browser-*"), usual)


def is_the_tested_browser() -> bool:
    """A later one is reported to keep its colours and favourites elsewhere."""
    return browser_jar().stem.endswith(BROWSER_VERSION)


def fetch_server(progress: Progress) -> None:
    if jar_folder().is_dir():
        return
    if shutil.which("mvn"):
        goal = [f"{_PLUGIN}:copy-dependencies", "-DincludeScope=runtime"]
        if _fetched_with_maven(f"Neo4j {VERSION}", goal, jar_folder(), progress):
            return
        progress("Maven could not fetch it.")
    fetch_archive(VERSION, jar_folder(), progress)


def fetch_browser(progress: Progress) -> None:
    what, folder = f"Neo4j Browser {BROWSER_VERSION}", browser_jar().parent
    goal = [f"{_PLUGIN}:copy", f"-Dartifact=org.neo4j.client:neo4j-browser:{BROWSER_VERSION}"]
    if folder.is_dir():
        return
    if not shutil.which("mvn"):
        raise KbError(f"Neo4j was fetched without Browser. Delete {jar_folder()} to fetch both.")
    if not _fetched_with_maven(what, goal, folder, progress):
        raise KbError(f"Maven could not fetch {what}. Check the network and try again.")


def _fetched_with_maven(what: str, goal: list[str], folder: Path, progress: Progress) -> bool:
    progress(f"Fetching {what}. This is done once, and can take minutes.")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as work:
        shutil.copy(Path(__file__).with_name("pom.xml"), work)
        options = ["-B", *goal, f"-Dneo4j.version={VERSION}", "-DoutputDirectory=lib"]
        if _run_reporting([shutil.which("mvn") or "mvn", *options], work, progress):
            rename(Path(work, "lib"), folder)
    return folder.is_dir()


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
