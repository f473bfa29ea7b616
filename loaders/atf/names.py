"""The one spelling of each tablet id, sign and digit, from the many that people type."""

import re
from functools import lru_cache

from loaders import limits
from loaders.records import Digit

_TABLET_ID = re.compile(r"([PX]?) ?0*(\d{1,7})", re.I | re.A)
_SIGN = re.compile(r"M0*(\d{1,3})((?:[~@][a-z0-9]{1,3})*)", re.I | re.A)
_DIGIT = re.compile(r"(\d{1,9})\(N0*(\d{1,2})([a-z]?)(~[a-z])?(?:@([a-z]))?\)", re.I | re.A)
_UNKNOWN_DIGIT = re.compile(r"n|(?:[nx]|\d+)\([nx][\w~@]*\)", re.I | re.A)
_UNIDENTIFIED = ("X", "MXXX")


def tablet_id(text: str) -> str | None:
    """`P008014` from `p8014` or from CDLI's bare artifact number."""
    match = _TABLET_ID.fullmatch(text.strip())
    return f"{match[1].upper() or 'P'}{int(match[2]):06}" if match else None


def digit(text: str) -> Digit | None:
    match = _DIGIT.fullmatch(text)
    if not match or not 0 < int(match[1]) <= limits.DIGIT_COUNT:
        return None
    name = f"N{int(match[2]):02}{match[3].upper()}{(match[4] or '').lower()}"
    return Digit(int(match[1]), name, (match[5] or "").lower())


def is_unknown_digit(text: str) -> bool:
    """Whether `text` is a digit whose count or shape cannot be read, such as `n(N01)`."""
    return bool(_UNKNOWN_DIGIT.fullmatch(text)) and not _DIGIT.fullmatch(text)


def is_unidentified(text: str) -> bool:
    return text.upper() in _UNIDENTIFIED


def sign(text: str) -> str | None:
    """`M056~f` from `m56~F`; a compound loses its pipes. None if `text` is no sign."""
    pieces = text.strip().strip("|").split("+")
    if len(pieces) == 1:
        return _simple_sign(pieces[0])
    names = [_compound_part(piece) for piece in pieces]
    # Digits alone are a numeral with a stray plus, not a sign.
    if None in names or all("(" in piece for piece in pieces):
        return None
    return "+".join(filter(None, names))


def _simple_sign(text: str) -> str | None:
    match = _SIGN.fullmatch(text)
    return f"M{int(match[1]):03}{match[2].lower()}" if match else None


def _compound_part(text: str) -> str | None:
    if is_unidentified(text):
        return text.upper()
    if is_unknown_digit(text):
        return text
    as_digit = digit(text)
    return str(as_digit) if as_digit else _simple_sign(text)


@lru_cache(maxsize=2**14)
def base(name: str) -> str:
    """A sign without its variant letters and modifiers; for a compound, of each part."""
    return "+".join(part if "(" in part else re.split("[~@]", part)[0] for part in name.split("+"))


@lru_cache(maxsize=2**14)
def parts(name: str) -> tuple[str, ...]:
    """The identified signs in a compound, each once. A simple sign has none."""
    pieces = name.split("+") if "+" in name else []
    return tuple(dict.fromkeys(piece for piece in pieces if _SIGN.fullmatch(piece)))
