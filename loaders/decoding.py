"""Bytes to text, and one form for text that looks the same."""

import codecs
import re
import unicodedata

import webencodings

from loaders.errors import InputError

NAME_THE_ENCODING = "Save it as UTF-8, or name its encoding with --encoding, such as cp1252."

_LINE_END = re.compile("\r\r?\n|[\r\x0b\x0c\x85\u2028\u2029]")
_INVISIBLE = re.compile("[\ufeff\0]|\x1b\\[[0-9;]*m")  # the last is a terminal's colour code


def decode(data: bytes, source: str, encoding: str | None = None) -> str:
    """A byte-order mark outranks `encoding`. Nothing is guessed."""
    name = encoding or "utf-8"
    try:
        " ".encode(name)  # refuses a codec that is not for text, such as base64
        given = webencodings.Encoding(name, codecs.lookup(name))
        return webencodings.decode(data, given, "strict")[0]
    except UnicodeError as error:
        line = 1 + data[: getattr(error, "start", 0)].count(b"\n")
        raise InputError(f"{source}:{line} is not valid {name}. {NAME_THE_ENCODING}") from None
    except (LookupError, ValueError):
        raise InputError(f"'{name}' is not an encoding. Try utf-8 or cp1252.") from None


def normalised(text: str) -> str:
    """One form for line ends, spaces and accents, without invisible marks."""
    text = _INVISIBLE.sub("", _LINE_END.sub("\n", text)).replace("\u00a0", " ")
    return unicodedata.normalize("NFC", text)
