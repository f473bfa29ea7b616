"""Addresses for ids, and transliterated text cut into linkable words."""

import re
from typing import Any, NamedTuple
from urllib.parse import quote, urlencode

from flask import request

from kb import ids
from loaders.atf import names

_PAGES = {"Tablet": "tablet", "Sign": "sign", "Numeral": "numeral", "Ratio": "ratio"}
_PLACE = re.compile(r"\b([PX]\d{6,7}(?::\d+:num(?::\d+)?)?)")
_FLAGS = re.compile(r"[\[\]<>#?!*]")


class Word(NamedTuple):
    text: str
    sign: str | None


def address_of(value: object) -> str | None:
    """The page about `value`, if it is an id that has one."""
    if not isinstance(value, str):
        return None
    label, path = ids.label_of(value), quote(value, safe=":~+@()/")
    if label in ("Entry", "Sum"):
        return f"/tablet/{ids.tablet_of(value)}#{ids.entry_of(value)}"
    if label == "Rate":
        return f"/question/rate-places?{urlencode({'rate': value})}"
    if label == "Ratio" and not all(map(names.sign, value.split(":")[:2])):
        return None
    return f"/{_PAGES[label]}/{path}" if label in _PAGES else None


def words(text: str) -> list[Word]:
    return [Word(word, names.sign(_FLAGS.sub("", word))) for word in text.split()]


def with_ids(text: str) -> list[str]:
    """Prose and the ids of tablets or numerals in it, by turns."""
    return _PLACE.split(text)


def this_page(**changes: Any) -> str:
    """The current address with some of its arguments changed; None removes one."""
    arguments = {key: v for key, v in (request.args.to_dict() | changes).items() if v is not None}
    return f"?{urlencode(arguments)}"
