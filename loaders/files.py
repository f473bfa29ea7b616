"""Files, folders, archives and standard input, as named bytes.

Archives are read in memory, so nothing that they name is ever written to disk.
"""

import bz2
import gzip
import io
import lzma
import os
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import IO, Any, NamedTuple

from loaders import limits
from loaders.decoding import NAME_THE_ENCODING, decode, normalised
from loaders.errors import InputError

STANDARD_INPUT = "-"
_PACKED_SUFFIXES = (".gz", ".bz2", ".xz", ".zip", ".tar", ".tgz")
_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_DOCUMENTS = {
    b"%PDF": "a PDF",
    b"{\\rtf": "an RTF",
    b"\xd0\xcf\x11\xe0": "an Office",
    b"PK\x03\x04": "an Office",
}
_OTHER_FORMS = "Save a text as plain text, and a table as CSV UTF-8 or as .xlsx with no password."
_DAMAGE = (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError, tarfile.TarError)


class File(NamedTuple):
    name: str
    data: bytes

    def text(self, encoding: str | None = None, soft_breaks: bool = False) -> str:
        """With `soft_breaks`, a word processor's break within a paragraph is left as it is."""
        for magic, kind in _DOCUMENTS.items():
            if self.data.startswith(magic):
                raise InputError(f"{self.name} is {kind} document. {_OTHER_FORMS}")
        text = decode(self.data, self.name, encoding)
        if text.count("\0") > 8 + len(text) // 500:
            raise InputError(f"{self.name} is not a text file. {NAME_THE_ENCODING}")
        return "\v".join(map(normalised, text.split("\v"))) if soft_breaks else normalised(text)


def read_files(
    source: str | Path | File, suffixes: tuple[str, ...], passed_over: list[str] | None = None
) -> Iterator[File]:
    """The file `source`, or the files with these suffixes in a folder or archive."""
    reader = _Reader(suffixes, [] if passed_over is None else passed_over)
    if isinstance(source, File):  # an upload, which is in memory already
        yield from reader.unpack(source)
        return
    path = Path(source).expanduser()
    try:
        if str(source) == STANDARD_INPUT:
            yield from reader.unpack(_read_whole("standard input", sys.stdin.buffer))
            return
        for one in (file for named in _named_by(path) for file in _files_at(named, reader)):
            with one.open("rb") as stream:
                yield from reader.unpack(_read_whole(printable(str(one)), stream))
    except FileNotFoundError:
        raise InputError(f"There is no file or folder {source}. Check the path.") from None
    except OSError as error:
        raise InputError(f"Cannot read {error.filename or source}: {error.strerror}.") from None


def _named_by(path: Path) -> list[Path]:
    """Windows leaves wildcards and some variables to the program."""
    if path.exists():
        return [path]
    pattern = Path(os.path.expandvars(path))
    root = Path(pattern.anchor)
    try:
        return sorted(root.glob(str(pattern.relative_to(root)))) or [path]
    except ValueError:  # no pattern either
        return [path]


def _files_at(path: Path, reader: "_Reader") -> list[Path]:
    if not path.is_dir():
        return [path]
    paths = sorted(child for child in path.rglob("*") if child.is_file())
    return [child for child in paths if reader.wants(child.relative_to(path).as_posix())]


def printable(name: str) -> str:
    """A file name that can be stored and shown, whatever bytes it was made of."""
    return name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def without_folders(name: str) -> str:
    """For all that is stored or shown, since a user's folders are nobody else's business."""
    return PureWindowsPath(name).name or name  # which knows both separators


def _read_whole(name: str, stream: IO[bytes]) -> File:
    data = stream.read(limits.FILE_BYTES + 1)
    limits.require_file_size(name, len(data))
    return File(name, data)


def is_workbook(data: bytes) -> bool:
    return data.startswith(_ZIP) and b"xl/workbook.xml" in data


@dataclass
class _Reader:
    suffixes: tuple[str, ...]
    passed_over: list[str]
    unpacked_bytes: int = 0
    members: int = 0

    def wants(self, name: str) -> bool:
        parts = PurePosixPath(name).parts
        if any(
            (part.startswith((".", "~$")) and part != "..") or part == "__MACOSX" for part in parts
        ):
            return False
        wanted = name.lower().endswith(self.suffixes + _PACKED_SUFFIXES)
        if not wanted:
            self.passed_over.append(printable(name))
        return wanted

    def unpack(self, file: File, depth: int = 0) -> Iterator[File]:
        try:
            contents = self._contents(file)
            if contents is None:
                yield file
                return
            if depth > limits.ARCHIVE_NESTING:
                raise InputError(
                    f"{file.name} is packed too deeply, past the limit of "
                    f"{limits.ARCHIVE_NESTING} archives in an archive. Unpack it first."
                )
            for name, stream in contents:
                yield from self.unpack(self._read_member(name, stream), depth + 1)
        except (*_DAMAGE, zipfile.BadZipFile, RuntimeError) as error:
            raise InputError(
                f"Cannot unpack {file.name} ({error}). Get a fresh copy, or unpack it yourself."
            ) from None

    def _contents(self, file: File) -> Iterator[tuple[str, IO[bytes]]] | None:
        for magic, decompress in _DECOMPRESSORS.items():
            if file.data.startswith(magic):
                return iter([(file.name, decompress(io.BytesIO(file.data)))])
        if file.data.startswith(_ZIP):
            return self._zip_members(file)
        if file.data[257:262] == b"ustar":
            return self._tar_members(file)
        return None

    def _zip_members(self, file: File) -> Iterator[tuple[str, IO[bytes]]] | None:
        """The limits are checked against its directory first. An Office file is no archive."""
        archive = zipfile.ZipFile(io.BytesIO(file.data))
        members = sorted(archive.infolist(), key=lambda member: member.filename)
        self._count(file, len(members))
        is_document = not {"[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist())
        if not is_document:
            members = [
                member for member in members if not member.is_dir() and self.wants(member.filename)
            ]
        for member in members:
            limits.require_file_size(f"{file.name}/{member.filename}", member.file_size)
        sizes = (member.file_size for member in members)
        limits.require_unpacked_size(file.name, sum(sizes, self.unpacked_bytes))
        opened = ((f"{file.name}/{member.filename}", archive.open(member)) for member in members)
        return None if is_document else opened

    def _tar_members(self, file: File) -> Iterator[tuple[str, IO[bytes]]]:
        with tarfile.open(fileobj=io.BytesIO(file.data), mode="r:") as archive:
            for member in archive:
                self._count(file, 1)
                stream = archive.extractfile(member) if member.isfile() else None
                if stream and self.wants(member.name):
                    yield f"{file.name}/{printable(member.name)}", stream

    def _count(self, archive: File, members: int) -> None:
        self.members += members
        limits.require_members(archive.name, self.members)

    def _read_member(self, name: str, stream: IO[bytes]) -> File:
        file = _read_whole(name, stream)
        self.unpacked_bytes += len(file.data)
        limits.require_unpacked_size(name, self.unpacked_bytes)
        return file
