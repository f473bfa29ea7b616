"""What standard ATF allows inside an entry, beside signs and digits."""

import re

from loaders.atf import names
from loaders.atf.states import tells_of_loss
from loaders.records import Remark

REMARK = re.compile(r"\(([$#]) ?(.*?) ?\1\)")
_NOTE_MARK = re.compile(r"\^[\w,]{1,9}\^")
# `[(M288)]` and `(x)`: what the editor thinks may have stood there.
_PERHAPS_IN_BRACKETS = r"(?<=[\[<]) \( (?!\d+[ ]?N) ([^\[\]<>]*) \) (?=[\]>])"  # but not `[(2N01)]`
_PERHAPS_LOST = r"(?<![^ \[<]) \( (x|\.\.\.) \)"
_PERHAPS = re.compile(f"{_PERHAPS_IN_BRACKETS} | {_PERHAPS_LOST}", re.VERBOSE)
# Some editions put a sound value and the base before a sign: `zo<M263<M263~B`.
_SOUND = r"(?!M\d) [^\W\d][\w'-]{0,19}"  # which is no sign's name
_SOUND_VALUE = re.compile(
    rf"""
    (?<![^ \[|+,])                              # at the start of a word, or of a compound's part,
    (?=[\w~@'-]+<)                              # that has a `<` inside it:
    (?: {_SOUND} < )?                           # `zo<`, a sound value;
    (?: (?P<base>M\d+) (?:[~@]\w+)* <           # `M263<`, any number of times,
        (?=(?P=base)\b) )*                      # but only before a form of that same sign;
    M(?P<name>\d[\w~@]*) (?![\w~@<])            # `M263~B`, the whole of the last name,
    (?![^<]*>)                                  # unless a `>` shows that `<` opened a bracket
    """,
    re.VERBOSE,
)
# The same before a whole compound, or with the base spelt otherwise: `ka<M101+M102<M101+M102`.
_SOUND_VALUE_OF_A_WORD = re.compile(
    rf"""
    (?<![^ \[,]) {_SOUND}                       # `ka`, the sound value;
    < (?P<base> \|?M[\w~@+()]+\|? )             # `<M101+M102`, the base;
    < (?P<name> \|?M[\w~@+()]+\|? )             # and the last name,
    (?= [#?!*\]]* (?:[ ,]|$) ) (?![^<]*>)       # which ends the word and opens no bracket
    """,
    re.VERBOSE,
)


def _last_name(match: re.Match[str]) -> str:
    base, sign = (names.sign(match[group]) for group in ("base", "name"))
    if not (base and sign and names.base(base) == names.base(sign)):
        return match[0]
    return f"|{sign}|" if "+" in sign else sign


def without_annotations(body: str, remarks: list[Remark]) -> tuple[str, tuple[str, ...]]:
    """The body, and the editor's remarks that stood in it. One that tells of loss leaves a gap."""

    def gap(match: re.Match[str]) -> str:
        return " [...] " if match[1] == "$" and tells_of_loss(match[2], remarks) else " "

    bare = _NOTE_MARK.sub("", REMARK.sub(gap, body))
    bare = _PERHAPS.sub(lambda match: match[1] or match[2] or "", bare)
    if "<" in bare:
        bare = _SOUND_VALUE_OF_A_WORD.sub(_last_name, bare)
        bare = _SOUND_VALUE.sub(lambda match: "M" + match["name"].lower(), bare)
    comments = tuple(text for _, text in REMARK.findall(body) if text)
    return body if bare == body else " ".join(bare.split()), comments
