"""An entry's tokens, grouped into signs and numerals."""

from functools import lru_cache
from itertools import count, groupby
from typing import NamedTuple, TypeVar

from loaders.atf.inline import without_annotations
from loaders.atf.slips import tidy
from loaders.atf.tokens import Token, Word, tokenize, words
from loaders.records import AMOUNT, DAMAGE, Numeral, Remark, SignUse

_T = TypeVar("_T", Token, Word)

_LOST = ("gap", "lost-sign", "lost-digit", "unreadable")
_OF_AN_AMOUNT = ("comma", "digit", "lost-digit")


class Body(NamedTuple):
    tidied: str
    text: str
    tokens: tuple[str, ...]
    signs: tuple[SignUse, ...]
    numerals: tuple[Numeral, ...]  # with only the end of each id: a body does not know its place
    amount_lost: bool
    comments: tuple[str, ...]
    remarks: tuple[Remark, ...]


@lru_cache(maxsize=2**15)
def parse_body(body: str) -> Body:
    """Read `text , numeral`, where either side and the comma may be missing."""
    remarks: list[Remark] = []
    body, comments = without_annotations(body, remarks)
    body = tidy(body, remarks)
    tokens = list(tokenize(body, remarks))
    kinds = [token.kind for token in tokens]
    text = _text_tokens(tokens)
    after_comma = kinds[kinds.index("comma") :] if "comma" in kinds else []
    ends_at_comma = after_comma and "sign" not in after_comma
    is_short = any(token.is_short for token in tokens)
    return Body(
        tidied=body,
        text=body.partition(",")[0].strip() if ends_at_comma else fields(body)[0],
        tokens=tuple(AMOUNT if token.kind in _OF_AN_AMOUNT else token.name for token in text),
        signs=tuple(
            SignUse(token.name, position, token.damaged, token.uncertain, token.restored)
            for position, token in enumerate(text)
            if token.kind == "sign"
        ),
        numerals=_numerals(tokens),
        amount_lost=is_short or "lost-digit" in kinds or any(kind in _LOST for kind in after_comma),
        comments=comments,
        remarks=tuple(remarks),
    )


def fields(body: str) -> tuple[str, str]:
    """The signs and the amount as written. They part after the last sign, at a comma or digit."""
    pieces = words(body)
    last_sign = max((word.end for word in pieces if word.kind == "sign"), default=0)
    later = [word for word in pieces if word.start >= last_sign and word.kind in _OF_AN_AMOUNT]
    commas = [word for word in later if word.kind == "comma"]
    end = next((word.start for word in commas or later), len(body))
    return body[:end].strip(), body[end:].removeprefix(",").strip()


def text_words(body: str) -> list[Word]:
    """Where each of `Body.tokens` stands."""
    return _text_tokens(words(body))


def _text_tokens(tokens: list[_T]) -> list[_T]:
    """Every sign, and the losses that lie in the text rather than in the numeral.

    An amount between two signs takes one place, so that they are not read as neighbours.
    """
    text: list[_T] = []
    between: list[_T] = []
    groups = groupby(tokens, lambda token: token.kind in _OF_AN_AMOUNT)
    for index, (is_amount, group) in enumerate(groups):
        run = list(group)
        if is_amount and text and not between:
            between = [token for token in run if token.kind != "comma"][:1]
        elif not is_amount and (index == 0 or any(token.kind == "sign" for token in run)):
            text += between + run
            between = []
    return text


def _numerals(tokens: list[Token]) -> tuple[Numeral, ...]:
    """Plain and modified digits are of different systems, so each run of them is a numeral."""
    is_digit = [token.kind == "digit" for token in tokens]
    unbroken = sum(key for key, _ in groupby(is_digit))
    # Those that run on from another are numbered last, so that they move no other id.
    first_numbers, later_numbers = count(1), count(unbroken + 1)
    numerals = []
    end = 0
    for modifier, group in groupby(tokens, lambda token: token.digit and token.digit.modifier):
        run = list(group)
        start, end = end, end + len(run)
        if modifier is None:
            continue
        runs_on = start > 0 and is_digit[start - 1]
        number = next(later_numbers if runs_on else first_numbers)
        lost_start = start > 0 and tokens[start - 1].kind in _LOST
        lost_end = end < len(tokens) and tokens[end].kind in _LOST
        lost_end |= any(token.is_short for token in run)
        numerals.append(
            Numeral(
                id=f":num:{number}" if number > 1 else ":num",
                digits=tuple(token.digit for token in run if token.digit),
                damage=DAMAGE[lost_start, lost_end],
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
    text = [token for token in before if token.kind not in _OF_AN_AMOUNT]
    return text[-1].name if text and text[-1].kind == "sign" else None
