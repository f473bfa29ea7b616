"""CSV that a spreadsheet opens as it was written."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from functools import cache

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_SIGNED = re.compile(r"-\d[\d ./]{0,40}", re.A)
# Control characters are written as in a workbook, and so is an underscore that could start one.
_ESCAPED = re.compile(r"_x(00[0189][0-9A-F]|007F|005F)_")
_TO_ESCAPE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]|_(?=x00[0-9A-F]{2})")
# Left alone, `5/2` would open as a date and `007` as a number.
_CONVERTED = re.compile(
    r"[\d .,/:%()eE+-]*\d[\d .,/:%()eE+-]*|true|false"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ .-]*\d[\d ,]*",
    re.I | re.A,
)
_LONGEST_CONVERTED = 60


def defused(text: str) -> str:
    """`text` in a form that no spreadsheet runs and no terminal obeys."""
    text = _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED.fullmatch(text) else text


def unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text)


def guard(text: str) -> str:
    """`text` in a form that a spreadsheet does not convert either."""
    text = defused(text)
    return f'="{text}"' if _is_converted(text) else text


def unguard(text: str) -> str:
    if text.startswith('="') and text.endswith('"') and _is_converted(text[2:-1]):
        return text[2:-1]
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _is_converted(text: str) -> bool:
    return len(text) <= _LONGEST_CONVERTED and bool(_CONVERTED.fullmatch(text))


def spreadsheet_csv(columns: Sequence[str], rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(guard, columns))
    guarded = cache(guard)  # most cells repeat others
    writer.writerows(
        (guarded(cell) if isinstance(cell, str) else cell for cell in row) for row in rows
    )
    # Without the byte-order mark Excel reads UTF-8 as the local code page.
    return text.getvalue().encode("utf-8-sig")
