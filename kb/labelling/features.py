"""The context of a numeral as named features. None of them looks at a digit."""

from collections.abc import Iterator

from kb.accounts.account import Account
from loaders.atf.names import base, parts
from loaders.records import Entry, Tablet

Features = list[str]

# In the joint model a larger scale means a weaker penalty. Far context is trusted less.
_SCALES = {"OBJECT": 1.0, "OBJECT_FAMILY": 1.0, "TABLET": 1.0, "ROLE": 1.0, "SAME_TABLET": 0.3}
_OTHER_SCALE = 0.5


def kind_of(feature: str) -> str:
    return feature.partition("=")[0]


def scale_of(feature: str) -> float:
    return _SCALES.get(kind_of(feature), _OTHER_SCALE)


def first_sign(tablet: Tablet) -> str | None:
    """The sign that opens the tablet, if it can be read."""
    entry = next((entry for entry in tablet.entries if entry.tokens), None)
    return entry.signs[0].name if entry and entry.signs and not entry.signs[0].position else None


def implicit_object(tablet: Tablet) -> str | None:
    """The last sign of the first entry after the header."""
    counted = (entry for entry in tablet.entries if entry.numerals or entry.amount_lost)
    first = next(counted, None)
    return last_sign(first) if first else None


def last_sign(entry: Entry) -> str | None:
    if entry.signs and entry.signs[-1].position == len(entry.tokens) - 1:
        return entry.signs[-1].name
    return None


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
        TABLET_FAMILY=[name for each in objects for name in _family(each)],
    )


def joint_numeral_features(account: Account) -> Iterator[Features]:
    entries = account.tablet.entries
    objects = [None, *map(last_sign, entries), None]
    position = {entry.id: index for index, entry in enumerate(entries, 1)}
    for amount, paper in zip(account.amounts, paper_numeral_features(account), strict=True):
        index = position[amount.entry.id]
        yield paper + _named(
            OBJECT_FAMILY=_family(amount.numeral.counts),
            PREVIOUS_OBJECT=[objects[index - 1]],
            NEXT_OBJECT=[objects[index + 1]],
            ROLE=[amount.entry.role],
        )


def _family(sign: str | None) -> list[str | None]:
    """The base of a variant, or the bases of a compound's parts."""
    return [base(name) for name in parts(sign) or [sign]] if sign else []


def _named(**values: list[str | None]) -> Features:
    return [
        f"{kind}={value}"
        for kind, found in values.items()
        for value in dict.fromkeys(found)
        if value
    ]
