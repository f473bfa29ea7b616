"""CSV that a spreadsheet opens as it was written."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# Left alone, `5/2` would open as a date and `007` as a number.
_CONVERTED = re.compile(
    r"[\d .,/:%()eE+-]*\d[\d .,/:%()eE+-]*|true|false"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ .-]*\d[\d ,]*",
    re.I | re.A,
)
_LONGEST_CONVERTED = 60


def guard(text: str) -> str:
    """`text` in a form that a spreadsheet neither runs nor converts."""
    if _FORMULA.match(text):
        return f"'{text}"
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
    writer.writerows(
        (guard(cell) if isinstance(cell, str) else cell for cell in row) for row in rows
    )
    # Without the byte-order mark Excel reads UTF-8 as the local code page.
    return text.getvalue().encode("utf-8-sig")
