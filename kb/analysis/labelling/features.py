"""What stands around a numeral? Its context is a list of named features, and none is a digit.

>>> from kb.analysis.examples import account
>>> invented = account("M801 M700~a , 2(N01)")
>>> paper_tablet_features(invented.tablet)[:3]
['TABLET=X000001', 'FIRST_SIGN=M801', 'IMPLICIT_OBJECT=M700~a']
>>> joint_numeral_features(invented)
(['OBJECT=M700~a', 'SAME_ENTRY=M801', 'SAME_ENTRY=M700~a', 'OBJECT_FAMILY=M700', 'ROLE=entry'],)
"""

import sys
from collections.abc import Iterator

from kb.analysis.accounts.account import Account, last_sign, remembered
from loaders.atf.names import base, parts
from loaders.records import Tablet

Features = list[str]

OBJECT_KINDS = ("OBJECT", "OBJECT_FAMILY")
TABLET_SIGN_KINDS = (
    "FIRST_SIGN",
    "IMPLICIT_OBJECT",
    "SAME_TABLET",
    "TABLET_OBJECT",
    "TABLET_FAMILY",
)


def kind_of(feature: str) -> str:
    return feature.partition("=")[0]


def first_sign(tablet: Tablet) -> str | None:
    """The sign that opens the tablet, if it can be read."""
    entry = next((entry for entry in tablet.entries if entry.tokens), None)
    if entry and entry.signs and entry.signs[0].position == 0:
        return entry.signs[0].name
    return None


def implicit_object(tablet: Tablet) -> str | None:
    """The last sign of the first entry after the header."""
    counted = (entry for entry in tablet.entries if entry.numerals or entry.amount_lost)
    first = next(counted, None)
    return last_sign(first) if first else None


def paper_tablet_features(tablet: Tablet) -> Features:
    return _named(
        TABLET=[tablet.id],
        FIRST_SIGN=[first_sign(tablet)],
        IMPLICIT_OBJECT=[implicit_object(tablet)],
        SAME_TABLET=[sign.name for entry in tablet.entries for sign in entry.signs],
    )


def paper_numeral_features(account: Account) -> Iterator[Features]:
    for amount in account.amounts:
        yield _named(
            OBJECT=[amount.numeral.counts], SAME_ENTRY=[sign.name for sign in amount.entry.signs]
        )


def joint_tablet_features(tablet: Tablet) -> Features:
    objects = [last_sign(entry) for entry in tablet.entries if entry.role != "header"]
    return paper_tablet_features(tablet) + _named(
        TABLET_OBJECT=objects,
        TABLET_FAMILY=[name for sign in objects for name in _family(sign)],
    )


@remembered
def joint_numeral_features(account: Account) -> Iterator[Features]:
    for amount, paper in zip(account.amounts, paper_numeral_features(account), strict=True):
        yield paper + _named(
            OBJECT_FAMILY=_family(amount.numeral.counts),
            ROLE=[amount.entry.role],
        )


def _family(sign: str | None) -> list[str | None]:
    """The base of a variant, or the bases of a compound's parts."""
    return [base(name) for name in parts(sign) or [sign]] if sign else []


def _named(**values: list[str | None]) -> Features:
    return [
        sys.intern(f"{kind}={value}")  # a few names serve very many numerals
        for kind, of_kind in values.items()
        for value in dict.fromkeys(of_kind)
        if value
    ]
