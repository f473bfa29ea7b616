"""What only saves time: the last few results in memory, and some of them in files.

It keeps the parsed tablets, the fitted model, the searches, the goods, the last job's labels, and
the graph's rows without notes. So a label only sets the rows that it reaches, and a correction fits
nothing again. The files are plain data and never pickles, since stores are passed between people.
"""

import hashlib
import threading
import zlib
from collections import defaultdict
from collections.abc import Callable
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
_MOST_RECALLED = 3  # as written, as the notes have it, and as in the latest trial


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
        for path in sorted(file for file in package.rglob("*") if file.suffix in _SOURCE_SUFFIXES):
            checksum = zlib.crc32(path.read_bytes(), checksum)
    return checksum, list(map(version, _NUMERICAL_LIBRARIES))


class Cache:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._lock = threading.Lock()
        # By name and then by key, the least recently used first.
        self._held: dict[str, dict[bytes, Any]] = defaultdict(dict)
        self._whole: dict[str, bytes] = {}  # by file, the key that it was last read with

    def recall(
        self, name: str, key: bytes, make: Callable[[], _T], most: int = _MOST_RECALLED
    ) -> _T:
        with self._lock:
            held = self._held[name]
            if key in held:
                value: _T = held.pop(key)
                held[key] = value
                return value
            while len(held) >= most:  # first, to make room
                del held[next(iter(held))]
        return self.remember(name, key, make())

    def remember(self, name: str, key: bytes, value: _T) -> _T:
        with self._lock:
            self._held[name][key] = value
        return value

    def recalled(self, name: str) -> list[Any]:
        with self._lock:
            return list(self._held[name].values())

    def has(self, name: str, key: bytes) -> bool:
        """Whether it is in a file that is whole."""
        return self._whole.get(name) == key or self._data(name, key) is not None

    def read(self, name: str, key: bytes, shape: type[_T]) -> _T | None:
        """None if it is missing, damaged or of another key. Only that shape can come out."""
        try:
            if (data := self._data(name, key)) is None:
                return None
            value = msgspec.msgpack.decode(data, type=shape)
        except (msgspec.DecodeError, RecursionError):
            return None
        self._whole[name] = key
        return value

    def write(self, name: str, key: bytes, value: Any) -> None:
        """Only a job writes, and it holds the store's lock. The checksum stands in for a flush."""
        path = self._folder / name
        self._whole.pop(name, None)
        data, partial = msgspec.msgpack.encode(value), path.with_suffix(PARTIAL_SUFFIX)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            partial.unlink(missing_ok=True)
            with partial.open("xb") as file:
                file.writelines((key, _checksum(data), data))
            rename(partial, path)
        except OSError:
            with suppress(OSError):
                partial.unlink()  # on a full disk, the graph needs the room more

    def _data(self, name: str, key: bytes) -> bytes | None:
        try:
            with (self._folder / name).open("rb") as file:
                if file.read(_KEY_BYTES) != key:
                    return None
                checksum, data = file.read(_CHECKSUM_BYTES), file.read()
        except OSError:
            return None
        return data if checksum == _checksum(data) else None


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(_CHECKSUM_BYTES)
