"""Refusing while a query runs, where only the values can tell."""

import re

_MESSAGE = re.compile(r"<<(.*)>>")


def failure(message: str) -> str:
    """An expression that ends the query. Cypher has none, but a bad date is quoted in its error."""
    return f"date('<<{message}>>')"


def message_in(error: str) -> str | None:
    match = _MESSAGE.search(error)
    return match[1] if match else None
