"""The corpus, drawings and find sites at fixed commits, downloaded once."""

import hashlib
import io
import os
import re
import tarfile
import tempfile
import zlib
from pathlib import Path
from urllib.parse import quote

from loaders import limits
from loaders.atomic import rename
from loaders.cache import cache_folder, glyph_folder
from loaders.corpus import PINNED_SHA256
from loaders.download import download, save
from loaders.errors import InputError

_CORPUS = ("sfu-natlang/pe-headers", "88948d18f3d9c0250c33344fd9e6c8968438869f")
_TOOLKIT = ("sfu-natlang/pe-decipher-toolkit", "404f0505c1ece2baf1efd1f9bd9a21f4e8b39ab4")
_FORBIDDEN = re.compile(r'["*<>?|%\0-\x1f]')  # in a name on Windows, and the escape for those
_SITES = "data/provenance.bz2"


def fetch_corpus() -> Path:
    path = cache_folder() / f"pe-headers-{_CORPUS[1][:7]}.atf"
    if path.is_file() and _is_pinned_corpus(path.read_bytes()):
        return path
    try:
        files = _repository_files(*_CORPUS, r"corpus/[^/]+\.atf")
    except InputError as error:
        raise InputError(
            f"{error}\nOffline, name a local copy (kb build FOLDER) or use kb build --sample."
        ) from None
    joined = b"".join(files[name] for name in sorted(files))
    if not _is_pinned_corpus(joined):
        raise InputError(
            "The download is not the pinned corpus: its SHA-256 differs. Nothing was kept. "
            "Try again, or name a local copy (kb build FOLDER)."
        )
    return save(path, joined)


def fetch_glyphs() -> tuple[Path, Path]:
    """The folder of drawings, and the list of find sites that comes with them."""
    folder, sites = glyph_folder(), cache_folder() / "find-sites.tsv.bz2"
    if folder.is_dir() and sites.is_file():
        return folder, sites
    files = _repository_files(*_TOOLKIT, rf"pngs/PE_\w+/[^/\\:]+\.png|{_SITES}")
    if _SITES not in files or len(files) < 2:
        raise InputError("The download lacks the drawings or the find sites. Try again later.")
    save(sites, files.pop(_SITES))
    if not folder.is_dir():
        with tempfile.TemporaryDirectory(dir=folder.parent) as work:
            for name, data in files.items():
                save(Path(work, _FORBIDDEN.sub(lambda match: quote(match[0]), name)), data)
            rename(Path(work, "pngs"), folder)
    return folder, sites


def _is_pinned_corpus(data: bytes) -> bool:
    return hashlib.sha256(data).hexdigest() == PINNED_SHA256


def _repository_files(repository: str, commit: str, wanted: str) -> dict[str, bytes]:
    site = os.environ.get("KB_GITHUB_URL") or "https://github.com"
    archive = download(f"{site}/{repository}/archive/{commit}.tar.gz").data
    files, size = {}, 0
    try:
        with tarfile.open(fileobj=io.BytesIO(archive), mode="r|gz") as members:
            for member in members:
                name = member.name.partition("/")[2]
                if member.isfile() and re.fullmatch(wanted, name):
                    size += member.size
                    limits.require_unpacked_size(repository, size)
                    if stream := members.extractfile(member):
                        files[name] = stream.read()
    except (tarfile.TarError, EOFError, OSError, zlib.error):
        raise InputError(f"The download of {repository} is damaged. Try again.") from None
    return files
