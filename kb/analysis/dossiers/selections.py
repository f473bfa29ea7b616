"""Which tablets does a scholar mean? This reads the language of selections, by recursive descent.

>>> selection = parse_selection("Seal 901 or site Yahya not sign m700")
>>> print(selection)
seal PES0901 or (site Yahya and not sign M700)
>>> [term.kind for term in terms_in(selection)]
['seal', 'site', 'sign']
"""

import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from kb.analysis.signs.patterns import parse_pattern, parse_signs
from kb.analysis.signs.sound_values import parse_set_name
from kb.common.errors import KbError
from loaders.atf import names
from loaders.atf.seals import seal_id
from loaders.atf.typography import plain

EXAMPLES = (
    "seal PES0329",
    "site Yahya",
    "header M157 and not sign M288",
    "goods M346",
    "sequence M347 M371",
    "volume MDP 17",
    "cluster 4",
    "P008294 P008389",
    'query "MATCH (t:Tablet) WHERE size(t.signs) > 40 RETURN t"',
)

_OPERATORS = ("and", "or", "not")
_MOST_OPERATORS = 100
_WORD = re.compile(
    r"""
      \bquery \s+ " (?: (?:[^"]|"[^"]*")*? \bRETURN\b )?  # Cypher, with any quotes of its own,
      (?:[^"]|"[^"]*")*? " (?= \s* (?: \) | $ | (?:and|or|not)[\s(] ))
    | "[^"]*"                           # a quoted name,
    | (?: \d\(N\w[\w~@]*\) | [^\s()"] )+  # a word, which may have a digit as in M036+1(N30D),
    | \S                                # or a bracket
    """,
    re.VERBOSE | re.I,
)


class Term(NamedTuple):
    kind: str  # a key of KINDS, `query`, `tablets` or `saved`
    value: str

    def __str__(self) -> str:
        if self.kind == "query":
            return f'query "{self.value}"'
        if self.kind not in KINDS:
            return self.value
        is_plain = not any(_is_syntax(word) for word in _WORD.findall(self.value))
        return f"{self.kind} {self.value}" if is_plain else f'{self.kind} "{self.value}"'


class Joined(NamedTuple):
    operator: Literal["and", "or", "not"]
    parts: tuple["Selection", ...]  # just one after `not`

    def __str__(self) -> str:
        texts = [
            f"({part})" if isinstance(part, Joined) and part.operator != "not" else str(part)
            for part in self.parts
        ]
        return f"not {texts[0]}" if self.operator == "not" else f" {self.operator} ".join(texts)


Selection = Term | Joined


def _seal(text: str) -> str:
    if seal := seal_id(text) or seal_id(f"PES{text}"):
        return seal
    raise KbError(
        f"'{text[:20]}' is not a seal's number, such as PES0329. "
        "An unidentified seal joins no tablets."
    )


def _cluster(text: str) -> str:
    """Its number or, as it is saved, its tablets."""
    if all(re.fullmatch(r"[PX]\d{6}", word) for word in text.split()):
        return text
    if not re.fullmatch(r"\d{1,6}", text, re.A):
        raise KbError(f"'{text[:20]}' is not a cluster's number. `kb ask clusters` lists them.")
    return str(int(text))


KINDS: dict[str, Callable[[str], object]] = {
    "seal": _seal,
    "site": str,
    "header": parse_signs,
    "sign": parse_signs,
    "goods": parse_signs,
    "sequence": parse_pattern,
    "volume": str,
    "cluster": _cluster,
}


def parse_selection(text: str) -> Selection:
    """`not` binds first, and then `and`."""
    typed = "`".join(map(plain, text.split("`"))).strip()  # Cypher needs its backquotes
    if len(typed) > 1 and typed[0] == typed[-1] == "'":  # as cmd.exe leaves them
        typed = typed[1:-1]
    words = _WORD.findall(typed)
    try:
        if sum(map(_is_syntax, words)) > _MOST_OPERATORS:
            raise KbError("It has too many parts. Save some of them under a name.")
        selection = _either(words)
        if words:
            raise KbError(f"'{words[0]}' is out of place. Put a name with brackets in quotes.")
    except KbError as error:
        examples = "".join(f"\n  {example}" for example in EXAMPLES)
        raise KbError(
            f"Cannot read the selection '{typed[:80]}'. {error} For example:{examples}"
        ) from None
    return selection


def parse_dossier_name(text: str) -> str:
    name = parse_set_name(text)
    try:
        if parse_selection(name) == Term("saved", name):
            return name
    except KbError:
        pass
    raise KbError(f"'{name}' would be read as a selection, and not as a name. Choose another.")


def terms_in(selection: Selection) -> Iterator[Term]:
    if isinstance(selection, Term):
        yield selection
    else:
        yield from (term for part in selection.parts for term in terms_in(part))


def _is_syntax(word: str) -> bool:
    return word.lower() in (*_OPERATORS, "(", ")", '"')


def _is_next(words: list[str], word: str) -> bool:
    return bool(words) and words[0].lower() == word


def _takes(words: list[str], word: str) -> bool:
    """Each of the functions below removes from `words` what it has read."""
    is_next = _is_next(words, word)
    if is_next:
        del words[0]
    return is_next


def _either(words: list[str]) -> Selection:
    parts = [_both(words)]
    while _takes(words, "or"):
        parts.append(_both(words))
    return Joined("or", tuple(parts)) if parts[1:] else parts[0]


def _both(words: list[str]) -> Selection:
    parts = [_single(words)]
    while _takes(words, "and") or _is_next(words, "not"):
        parts.append(_single(words))
    return Joined("and", tuple(parts)) if parts[1:] else parts[0]


def _single(words: list[str]) -> Selection:
    if _takes(words, "not"):
        return Joined("not", (_single(words),))
    if _takes(words, "("):
        inner = _either(words)
        if not _takes(words, ")"):
            raise KbError("A bracket is not closed.")
        return inner
    if words and re.match(r"query\s+\"", words[0], re.I):
        return Term("query", words.pop(0).partition('"')[2][:-1].strip())
    of_term = []
    while words and not _is_syntax(words[0]):
        of_term.append(" ".join(words.pop(0).strip('"').split()))
    return _term(list(filter(None, of_term)))


def _term(words: list[str]) -> Term:
    if not words:
        raise KbError("Something is missing.")
    kind, text = words[0].lower(), " ".join(words)
    if kind in KINDS:
        if not words[1:]:
            raise KbError(f"Say which {kind}.")
        return Term(kind, str(KINDS[kind](" ".join(words[1:]))))
    if kind == "query" and text[len(kind) :].strip(" '").upper().startswith("MATCH"):
        raise KbError("Put the query in double quotes.")
    tablets = [names.tablet_id(word) for word in re.findall(r"[^\s,;]+", text)]
    if any(tablets) and all(tablets):
        return Term("tablets", " ".join(dict.fromkeys(filter(None, tablets))))
    if seal := seal_id(text):
        return Term("seal", seal)
    if names.tablet_id(words[0].strip(",;")) and not words[0].isdigit():
        raise KbError("A list of tablets has only ids, such as P008294.")
    return Term("saved", text.lower())
