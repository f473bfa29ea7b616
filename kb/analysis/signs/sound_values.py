"""How does a line sound, under the values that a scholar proposes for its signs?

>>> values = ValueSet("mine", {Signs("M801"): "ku", Signs("M802", "~*"): "ri2"})
>>> values.spell(["M700", "M801", "M802~a"])
'M700 ku-ri2'
>>> sound_of("Ku-ri2")
'kuri'
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from kb.analysis.signs.patterns import Signs
from kb.common.errors import KbError
from loaders.atf.body import parse_body

DEFAULT_SET = "mine"
HYPOTHESIS = "The sound values of the set '{}' are a hypothesis, and no reading of the text."

_NAME = re.compile(r"\w[\w .-]{0,39}")
_LETTERS = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f'])+")
_LONGEST = 80
# What tells homophones apart, as in `ri2` and `ú`, and what parts syllables.
_SILENT = re.compile(r"[\d\s.\u00b7\u2010-\u2015-]|(?<=[aeiou])[\u0300\u0301]")
_ALEPH = re.compile("[\u2019\u02bc\u02be]")


class ValueSet(NamedTuple):
    name: str
    values: Mapping[Signs, str]

    def valued_as(self, sign: str) -> Signs | None:
        """Whose value it has. One of its own comes before that of its family."""
        if Signs(sign) in self.values:
            return Signs(sign)
        families = (signs for signs in self.values if signs.wildcard)
        return next((family for family in families if family.include(sign)), None)

    def value_of(self, sign: str) -> str | None:
        signs = self.valued_as(sign)
        return self.values[signs] if signs else None

    def spell(self, tokens: Sequence[str]) -> str:
        """`M388 ri-na`: a sign without a value keeps its name."""
        text, follows_a_value = "", False
        for token in tokens:
            value = self.value_of(token)
            text += ("-" if value and follows_a_value else " ") + (value or token)
            follows_a_value = bool(value)
        return text.strip()

    def spell_text(self, text: str) -> str:
        """A line's signs as they are written, whatever a merge calls them."""
        return self.spell(parse_body(text).tokens)


def sound_of(text: str) -> str:
    """What is compared: `Ku-rí2` and `kuri` are one word."""
    letters = unicodedata.normalize("NFKD", _ALEPH.sub("'", text)).casefold()
    return unicodedata.normalize("NFC", _SILENT.sub("", letters))


def is_a_sound(text: str) -> bool:
    return len(text) <= _LONGEST and bool(_LETTERS.fullmatch(sound_of(text)))


def parse_sound(text: str, what: str) -> str:
    if not is_a_sound(text):
        raise KbError(
            f"'{text[:40]}' is not a {what}. Give just one, in letters, such as ri, ri2 or ku-ri."
        )
    return " ".join(unicodedata.normalize("NFC", text).split())


def parse_set_name(text: str) -> str:
    name = " ".join(unicodedata.normalize("NFC", text).lower().split())
    if not _NAME.fullmatch(name):
        raise KbError(
            f"'{text[:40]}' will not do as a name. Use up to 40 letters, digits and spaces."
        )
    return name
