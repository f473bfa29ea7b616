"""Files of plain data that only save time. One that is missing, damaged or stale reads as None."""

import hashlib
import logging
import zlib
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

import msgspec

import loaders
from loaders.atomic import PARTIAL_SUFFIX, rename

_T = TypeVar("_T")

_KEY_BYTES, _CHECKSUM_BYTES = 16, 4
_SOURCE_SUFFIXES = (".py", ".json", ".toml")
_NUMERICAL_LIBRARIES = ("networkx", "numpy", "scipy")

_log = logging.getLogger("kb")


def key_of(*inputs: object) -> bytes:
    """Changes with the inputs, and with the code that works on them."""
    return hashlib.blake2b(
        msgspec.msgpack.encode((_code(), inputs)), digest_size=_KEY_BYTES
    ).digest()


@cache
def _code() -> tuple[int, list[str]]:
    """The source itself, since a checkout changes between two releases."""
    checksum = 0
    for package in (Path(__file__).parents[1], Path(loaders.__file__).parent):
        for path in sorted(each for each in package.rglob("*") if each.suffix in _SOURCE_SUFFIXES):
            checksum = zlib.crc32(path.read_bytes(), checksum)
    return checksum, list(map(version, _NUMERICAL_LIBRARIES))


def read(path: Path, key: bytes, shape: type[_T]) -> _T | None:
    """Only data of that shape can come out, whoever wrote the file."""
    try:
        with path.open("rb") as file:
            if file.read(_KEY_BYTES) != key:
                return None
            checksum, data = file.read(_CHECKSUM_BYTES), file.read()
        return msgspec.msgpack.decode(data, type=shape) if checksum == _checksum(data) else None
    except (OSError, msgspec.DecodeError, RecursionError):
        return None


def write(path: Path, key: bytes, value: Any) -> None:
    """Only a job writes, and it holds the store's lock. The checksum stands in for a flush."""
    data, partial = msgspec.msgpack.encode(value), path.with_suffix(PARTIAL_SUFFIX)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.unlink(missing_ok=True)
        with partial.open("xb") as file:
            file.writelines((key, _checksum(data), data))
        rename(partial, path)
    except OSError as error:
        _log.debug("Cannot write the cache %s: %s", path, error)
        with suppress(OSError):
            partial.unlink()  # on a full disk, the graph needs the room more


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(_CHECKSUM_BYTES)
