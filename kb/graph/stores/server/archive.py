"""Neo4j's own archive, for those who have no Maven."""

import hashlib
import os
import re
import shutil
import tarfile
import tempfile
import zlib
from collections.abc import Callable
from pathlib import Path

from kb.common.errors import KbError
from loaders.atomic import PARTIAL_SUFFIX, rename

_SITE = "https://dist.neo4j.org"
_JAR = re.compile(r"[^/]+/lib/([\w.+-]+\.jar)")
# Earlier releases of 5.26 have it in lib/, and later ones in web/.
_BROWSER = re.compile(r"[^/]+/(?:lib|web)/(neo4j-browser-[\w.+-]+\.(?:jar|zip))")
_BYTES_BETWEEN_REPORTS = 20_000_000


def fetch_archive(version: str, folder: Path, progress: Callable[[str], None]) -> None:
    """Its jars run on any system. A download that is cut off goes on at the next try."""
    from loaders.download import download, download_to

    name = f"neo4j-community-{version}-unix.tar.gz"
    url = f"{(os.environ.get('KB_NEO4J_URL') or _SITE).rstrip('/')}/{name}"
    partial, due = folder.with_name(name + PARTIAL_SUFFIX), 0

    def report(done: int, size: int) -> None:
        nonlocal due
        if done >= due or done == size:
            progress(f"  {done / 1e6:.0f}{f' of {size / 1e6:.0f}' if size else ''} MB")
            due = done + _BYTES_BETWEEN_REPORTS

    progress(f"Downloading {name}. This is done once.")
    if not (published := re.search(rb"\b[0-9a-fA-F]{64}\b", download(f"{url}.sha256").data)):
        raise KbError(f"{name}.sha256 holds no checksum. Check the network and try again.")
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        download_to(partial, url, report)
        with partial.open("rb") as file:
            is_whole = (
                hashlib.file_digest(file, "sha256").hexdigest() == published[0].decode().lower()
            )
        is_usable = is_whole and _unpacked(partial, folder)
        partial.unlink()
    except OSError as error:
        raise KbError(
            f"Cannot write in {folder.parent}: {error.strerror}. Set KB_CACHE to another folder."
        ) from None
    if not is_usable:
        fault = "holds no Neo4j" if is_whole else "does not match its published SHA-256"
        raise KbError(f"The download of {name} {fault}. Nothing was kept; try again.")


def _unpacked(archive: Path, folder: Path) -> bool:
    with tempfile.TemporaryDirectory(dir=folder.parent) as work:
        jars = Path(work, "lib")
        try:
            with tarfile.open(archive, "r|gz") as members:
                for member in members:
                    if (place := _place_for(member.name)) and (
                        stream := members.extractfile(member)
                    ):
                        (jars / place).parent.mkdir(parents=True, exist_ok=True)
                        with (jars / place).open("wb") as file:
                            shutil.copyfileobj(stream, file)
        except (tarfile.TarError, EOFError, zlib.error):
            return False
        if any(jars.glob("*.jar")):
            rename(jars, folder)
    return folder.is_dir()


def _place_for(member: str) -> str | None:
    if match := _BROWSER.fullmatch(member):
        return f"browser/{match[1]}"
    return match[1] if (match := _JAR.fullmatch(member)) else None
