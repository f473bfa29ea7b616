"""The one spelling of each tablet id, sign and digit, from the many that people type."""

import re
from functools import lru_cache

from loaders import limits
from loaders.records import Digit

_TABLET_ID = re.compile(r"([PX]?) ?0*(\d{1,7})", re.I | re.A)
_CDLI_ADDRESS = re.compile(
    r"(?:https?://)?(?:www\.)?cdli\.[\w.-]+/(?:artifacts/|(?:\S*[/=])?(?=P\d))(P?\d{1,7})\b\S*",
    re.I | re.A,
)
_SIGN = re.compile(r"M0*(\d{1,3})((?:[~@][a-z0-9]{1,3})*)", re.I | re.A)
# `M56f` as in print and `M056-F` as drawings are named, but not the slips `M28B` and `M2o8`.
_MISSING_TILDE = re.compile(
    r"""
    (?<=\d)                             # after the number:
    (?: -                               # a hyphen,
      | (?![ol]\d) (?=[a-z])            # a small letter, unless it stands for a 0 or a 1,
      | (?<=\d{3}) (?=[A-Z])            # or a capital, if the number is whole;
    )
    (?=[a-zA-Z]{0,2}\d?(?:@|$))         # and then no more than a variant's name
    """,
    re.A | re.VERBOSE,
)
SPACE_IN_A_SIGN = re.compile(r"(?<![\w~@])(M) (?=\d{1,3}(?![\d(]|N\d))", re.I | re.A)
_DIGIT = re.compile(r"(\d{1,9})\(N0*(\d{1,2})([a-z]?)(~[a-z])?(?:@([a-z]))?\)", re.I | re.A)
_UNKNOWN_DIGIT = re.compile(r"n|(?:[nx]|\d+)\((?:nx*|x+)(?:@[a-z])?\)", re.I | re.A)
_AT_LEAST = re.compile(r"[nx]\+(\d+)(\(.+\))|(\d+)\+[nx](\(.+\))", re.I | re.A)
_UNIDENTIFIED = ("X", "MXXX")

# Those of the pinned corpus. Proto-cuneiform shares most of them, and has many more.
DIGIT_SHAPES = frozenset(
    f"N{number:02}" for number in (1, 2, 8, 14, 23, 24, 29, 30, 34, 39, 45, 46, 48, 51, 54, 91)
)


def tablet_id(text: str) -> str | None:
    """`P008014` from `p8014`, or from CDLI's bare artifact number or address."""
    address = _CDLI_ADDRESS.fullmatch(text.strip())
    match = _TABLET_ID.fullmatch(address[1] if address else text.strip().removeprefix("&"))
    return f"{match[1].upper() or 'P'}{int(match[2]):06}" if match else None


def digit(text: str) -> Digit | None:
    match = _DIGIT.fullmatch(text)
    if not match or not 0 < int(match[1]) <= limits.DIGIT_COUNT:
        return None
    name = f"N{int(match[2]):02}{match[3].upper()}{(match[4] or '').lower()}"
    return Digit(int(match[1]), name, (match[5] or "").lower())


def least_digit(text: str) -> Digit | None:
    """`3(N01)` from `n+3(N01)` or `3+n(N01)`, of which at least so many were written."""
    match = _AT_LEAST.fullmatch(text)
    return digit("".join(filter(None, match.groups()))) if match else None


def is_unknown_digit(text: str) -> bool:
    """Whether `text` is a digit whose count or shape cannot be read, such as `n(N01)`."""
    has_no_count = text[:2].lower() in ("n(", "x(") and digit(f"1{text[1:]}")
    return bool(has_no_count or _UNKNOWN_DIGIT.fullmatch(text))


def is_unidentified(text: str) -> bool:
    return text.upper() in _UNIDENTIFIED


def without_marks(word: str) -> str:
    """`M346` from `[M346#?]`."""
    return word.strip("[]<>#?!") or word


def with_signs_joined(text: str) -> str:
    """`M288` for each `M 288`."""
    return SPACE_IN_A_SIGN.sub(r"\1", text)


@lru_cache(maxsize=2**14)
def sign(text: str) -> str | None:
    """`M056~f` from `m56~F` or `M 56f`; a compound loses its pipes. None if `text` is no sign."""
    pieces = [piece.strip() for piece in with_signs_joined(text).strip().strip("|").split("+")]
    if len(pieces) == 1:
        return _simple_sign(pieces[0])
    names = [_compound_part(piece) for piece in pieces]
    # Digits alone are a numeral with a stray plus, not a sign.
    if None in names or all("(" in piece or is_unknown_digit(piece) for piece in pieces):
        return None
    return "+".join(filter(None, names))


def _simple_sign(text: str) -> str | None:
    match = _SIGN.fullmatch(text) or _SIGN.fullmatch(_MISSING_TILDE.sub("~", text, count=1))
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


def family(name: str) -> str:
    """The base of a sign, or of a compound's first part."""
    return base((*parts(name), name)[0])
