"""This release's number, and how releases are ordered."""

import re

VERSION = "0.6.0"


def is_before(version: str, other: str) -> bool:
    return _numbers(version) < _numbers(other)


def _numbers(version: str) -> list[int]:
    return list(map(int, re.findall(r"\d+", version)))
