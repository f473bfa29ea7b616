"""Counts and long lists, in words."""

from collections.abc import Sequence


def some(count: int, noun: str, plural: str = "") -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"


def first_of(items: Sequence[str], most: int, between: str = ", ") -> str:
    more = f"{between}and {len(items) - most:,} more" if items[most:] else ""
    return between.join(items[:most]) + more
