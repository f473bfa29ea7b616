"""Tell proto-Elamite from other scripts, whose numerals look alike but have other values."""

import re

from loaders.records import Tablet

_LANGUAGE = re.compile(r"^\s*#\s?atf:?\s*lang\s+(\S+)", re.I | re.M)
_PROTO_LANGUAGES = ("qpc", "qpe")  # CDLI tags proto-cuneiform and proto-Elamite alike
_NUMERAL_FIRST = re.compile(r"[\[<]?(?:\.\.\.\]? )?\[?(?:\d+|n)\([^,]*,", re.I)
_NUMERAL_LAST = re.compile(r",.*\d\(N", re.I)


def other_script(tablet: Tablet) -> str | None:
    """Why this tablet is not proto-Elamite, or None if nothing says so."""
    language = _LANGUAGE.search(tablet.text.atf)
    if language and language[1].lower() not in _PROTO_LANGUAGES:
        return f"its language is '{language[1][:20]}', not proto-Elamite"
    with_signs = sum(bool(entry.signs) for entry in tablet.entries)
    numeral_last = sum(bool(_NUMERAL_LAST.search(entry.body)) for entry in tablet.entries)
    numeral_first = [entry for entry in tablet.entries if _NUMERAL_FIRST.match(entry.body)]
    before_text = sum(not entry.body.endswith(",") for entry in numeral_first)
    # A bare numeral before a comma does occur in proto-Elamite, so it takes a majority of those.
    if max(before_text, 2 * len(numeral_first) - len(tablet.entries)) > with_signs + numeral_last:
        return "it writes the numeral first, as proto-cuneiform does"
    unread = {problem.about for problem in tablet.problems if problem.kind == "unreadable"}
    if not with_signs and len(unread - {tablet.id}) > numeral_last:
        return "its signs are not proto-Elamite"
    return None
