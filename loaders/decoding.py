"""Bytes to text, in the one place that knows about encodings and line ends."""

import codecs
import re
import unicodedata

from loaders.errors import InputError
from loaders.records import Problem

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOCUMENT_FORMATS = {
    b"%PDF": "a PDF",
    b"{\\rtf": "an RTF",
    b"\xd0\xcf\x11\xe0": "an Office",
    b"PK\x03\x04": "an Office",
}
_OTHER_FORMS = "Save a text as plain text, and a table as CSV UTF-8 or as .xlsx with no password."
_LINE_END = re.compile("\r\r?\n|[\r\x0b\x0c\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\ufeff\0]|\x1b\\[[0-9;]*m")  # the last is a terminal's colour code
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def decode(
    data: bytes,
    source: str,
    encoding: str | None = None,
    problems: list[Problem] | None = None,
    soft_breaks: bool = False,
) -> str:
    """Decode `data` and make every line end a newline.

    Bytes that are not UTF-8 are an error unless the caller takes `problems`: they are then
    read as Windows-1252 and reported. That suits ATF, whose syntax is ASCII.
    With `soft_breaks`, a word processor's break within a paragraph is left as it is.
    """
    for magic, name in _DOCUMENT_FORMATS.items():
        if data.startswith(magic):
            raise InputError(f"{source} is {name} document. {_OTHER_FORMS}")
    encoding = _marked_encoding(data) or encoding or "utf-8"
    try:
        text = data.decode(encoding, "surrogateescape")
    except LookupError:
        raise InputError(f"'{encoding}' is not an encoding. Try utf-8 or cp1252.") from None
    except UnicodeError:
        raise InputError(f"{source} is not valid {encoding}. Save it again as UTF-8.") from None
    if text.count("\0") > 8 + len(text) // 500:
        raise InputError(f"{source} is not a text file. Save it as plain text in UTF-8.")
    text = "\v".join(map(normalised, text.split("\v"))) if soft_breaks else normalised(text)
    if _STRAY_BYTE.search(text):
        text = "\n".join(
            _mend_stray_bytes(line, source, number, encoding, problems)
            for number, line in enumerate(text.split("\n"), 1)
        )
    return text


def normalised(text: str) -> str:
    """One form for what looks the same: line ends, spaces and accents, without invisible marks."""
    text = _INVISIBLE.sub("", _LINE_END.sub("\n", text)).replace("\u00a0", " ")
    return unicodedata.normalize("NFC", text)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: in mostly ASCII text, every other byte is zero.
    head = data[:200]
    for zeros, others, name in ((head[1::2], head[::2], "le"), (head[::2], head[1::2], "be")):
        if zeros.count(0) > 0.8 * len(zeros) and not others.count(0):
            return f"utf-16-{name}"
    return None


def _mend_stray_bytes(
    line: str, source: str, number: int, encoding: str, problems: list[Problem] | None
) -> str:
    if not _STRAY_BYTE.search(line):
        return line
    cure = "Save the file as UTF-8, or name its encoding with --encoding (such as cp1252)."
    if problems is None:
        raise InputError(f"{source}:{number} is not valid {encoding}. {cure}")
    message = f"not valid {encoding}: read as Windows-1252. {cure}"
    problems.append(Problem("repair", source, number, message))
    return _STRAY_BYTE.sub(
        lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), line
    )
