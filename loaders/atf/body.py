"""An entry's tokens, grouped into signs and numerals."""

from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from loaders.atf.tokens import Remark, Token, tidy, tokenize
from loaders.records import Damage, Numeral, SignUse

_LOST = ("gap", "lost-sign", "lost-digit", "unreadable")
_DAMAGE: dict[tuple[bool, bool], Damage] = {
    (False, False): "none",
    (True, False): "start",
    (False, True): "end",
    (True, True): "both",
}


class Body(NamedTuple):
    tidied: str
    text: str
    tokens: tuple[str, ...]
    signs: tuple[SignUse, ...]
    numerals: tuple[Numeral, ...]  # without ids: a body does not know its place
    amount_lost: bool
    remarks: tuple[Remark, ...]


@lru_cache(maxsize=2**15)
def parse_body(body: str) -> Body:
    """Read `text , numeral`, where either side and the comma may be missing."""
    remarks: list[Remark] = []
    body = tidy(body, remarks)
    tokens = list(tokenize(body, remarks))
    kinds = [token.kind for token in tokens]
    text = _text_tokens(tokens)
    after_comma = kinds[kinds.index("comma") :] if "comma" in kinds else []
    return Body(
        tidied=body,
        text=body.partition(",")[0].strip() if after_comma else " ".join(t.name for t in text),
        tokens=tuple(token.name for token in text),
        signs=tuple(
            SignUse(token.name, position, token.damaged, token.uncertain, token.restored)
            for position, token in enumerate(text)
            if token.kind == "sign"
        ),
        numerals=_numerals(tokens),
        amount_lost="lost-digit" in kinds or any(kind in _LOST for kind in after_comma),
        remarks=tuple(remarks),
    )


def _text_tokens(tokens: list[Token]) -> list[Token]:
    """Every sign, and the losses that lie in the text rather than in the numeral."""
    text, in_numeral = [], False
    for token in tokens:
        if token.kind in ("comma", "digit", "lost-digit"):
            in_numeral = True
        elif token.kind == "sign" or not in_numeral:
            text.append(token)
    return text


def _numerals(tokens: list[Token]) -> tuple[Numeral, ...]:
    numerals = []
    end = 0
    for is_numeral, group in groupby(tokens, lambda token: token.kind == "digit"):
        run = list(group)
        start, end = end, end + len(run)
        if not is_numeral:
            continue
        lost_start = start > 0 and tokens[start - 1].kind in _LOST
        lost_end = end < len(tokens) and tokens[end].kind in _LOST
        numerals.append(
            Numeral(
                id="",
                digits=tuple(token.digit for token in run if token.digit),
                damage=_DAMAGE[lost_start, lost_end],
                counts=_counted_sign(tokens[:start]),
                uncertain=any(token.uncertain for token in run),
                restored=any(token.restored for token in run),
            )
        )
    return tuple(numerals)


def _counted_sign(before: list[Token]) -> str | None:
    """The sign just before a numeral. A gap after the comma lost digits, not that sign."""
    commas = [index for index, token in enumerate(before) if token.kind == "comma"]
    if commas and all(token.kind != "sign" for token in before[commas[0] :]):
        before = before[: commas[0]]
    text = [token for token in before if token.kind not in ("comma", "digit", "lost-digit")]
    return text[-1].name if text and text[-1].kind == "sign" else None
