"""Files that appear whole or not at all, even across a crash."""

import os
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

PARTIAL_SUFFIX = ".partial"
# Windows refuses to rename a file that a reader or a virus scanner has open, and the reverse.
_WAITS = (0.01, 0.05, 0.2, 0.5, 1, 2) if os.name == "nt" else ()

_T = TypeVar("_T")


def write_atomically(path: Path, data: bytes) -> None:
    partial = path.with_name(f".{path.name}.{secrets.token_hex(4)}{PARTIAL_SUFFIX}")
    try:
        partial.write_bytes(data)
        flush(partial)
        rename(partial, path)
    finally:
        partial.unlink(missing_ok=True)
    flush(path.parent)


def rename(path: Path, target: Path) -> None:
    patiently(lambda: path.replace(target))


def patiently(use_file: Callable[[], _T]) -> _T:
    for seconds in _WAITS:
        with suppress(PermissionError):
            return use_file()
        time.sleep(seconds)
    return use_file()


def flush(path: Path) -> None:
    """Wait until a file, or a folder's list of files, is on the disk."""
    if path.is_dir() and os.name == "nt":
        return
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
