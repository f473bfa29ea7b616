"""Undo what word processors and web pages do to plain text."""

import unicodedata

_PLAIN_FORMS = {
    "'": "\u2018\u2019\u201b\u2032\u02b9\u02bc\u00b4`",
    "''": "\u201c\u201d\u2033",
    "-": "\u2010\u2011\u2012\u2013\u2014\u2212",
    "~": "\u02dc\u223c\u2053\u301c",
    "|": "\u00a6\u2223\u2502",
    "<<": "\u00ab",
    ">>": "\u00bb",
    "<": "\u2039\u27e8",
    ">": "\u203a\u27e9",
    "": "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u202a\u202b\u202c",
}
_TABLE = str.maketrans({fancy: plain for plain, forms in _PLAIN_FORMS.items() for fancy in forms})


def plain(text: str) -> str:
    """`text` with ASCII spaces, primes, dashes, dots and full-width letters."""
    if text.isascii() and "`" not in text:
        return text
    # Before, since normalising takes some primes apart; after, since it makes others.
    return unicodedata.normalize("NFKC", text.translate(_TABLE)).translate(_TABLE)
