"""A date as a spreadsheet or a person wrote it, if it can be read in only one way."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from kb.common.errors import KbError

_CURE = "Write it as 2026-05-31."
_SPREADSHEET_EPOCH = datetime(1899, 12, 30, tzinfo=UTC)  # a cell that lost its format counts days
# What the text leaves out is taken from these, so a date in full reads the same with either.
_DEFAULTS = (datetime(2000, 1, 1), datetime(2004, 3, 3))


def parse_moment(text: str) -> datetime:
    """In UTC, which is assumed where the text names no zone."""
    with suppress(ValueError, OverflowError):
        return _in_utc(datetime.fromisoformat(text))
    if re.fullmatch(r"[3-7]\d{4}(?:\.\d+)?", text, re.A):
        return _SPREADSHEET_EPOCH + timedelta(days=float(text))
    from dateutil.parser import parse

    orders = (False,) if re.match(r"\d{4}\D", text) else (True, False)
    try:
        readings = [
            {_in_utc(parse(text, default=default, dayfirst=first)) for default in _DEFAULTS}
            for first in orders
        ]
    except (ValueError, OverflowError):
        readings = []
    if not readings or len(readings[0]) > 1:
        raise KbError(f"'{text[:40]}' is not a date. {_CURE}")
    moment, *others = sorted(set.union(*readings))
    if others:
        raise KbError(f"'{text}' could be {moment.date()} or {others[0].date()}. {_CURE}")
    return moment


def _in_utc(moment: datetime) -> datetime:
    return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
