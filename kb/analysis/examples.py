"""Invented tablets for the examples that open this package's modules. No real sign is from M700 up.

A tablet is given as its lines, without their numbers:

>>> invented = tablet("M801 M700 , 2(N01)", "M802 M700 , 1(N01)", "@reverse", "M700 , 3(N01)")
>>> [(entry.id, entry.role) for entry in invented.entries]
[('X000001:2', 'entry'), ('X000001:3', 'entry'), ('X000001:5', 'summary')]
"""

from collections.abc import Iterable, Sequence

from kb.analysis.accounts.account import Account, account_of
from kb.analysis.goods.lines import Line
from kb.analysis.goods.reading import Labelled
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.numerals.readings import Digits, parse_notation
from kb.common.settings import Settings
from loaders.atf.tablet import parse_tablet
from loaders.records import Tablet, TabletText


def digits(notation: str) -> Digits:
    return parse_notation(notation).digits


def tablet(*lines: str, number: int = 1) -> Tablet:
    """A line that starts with `@`, `$` or `#` is taken as ATF has it."""
    tablet_id = f"X{number:06}"
    numbered = (
        line if line.startswith(("@", "$", "#")) else f"{label}. {line}"
        for label, line in enumerate(lines, 1)
    )
    atf = "\n".join([f"&{tablet_id} = Example {number}", "@obverse", *numbered])
    return parse_tablet(TabletText(tablet_id, atf, "an example", 1))


def tablets(lines_of_each: Iterable[Sequence[str]]) -> list[Tablet]:
    """X000001, X000002 and so on."""
    return [tablet(*lines, number=number) for number, lines in enumerate(lines_of_each, 1)]


def account(*lines: str) -> Account:
    return account_of(tablet(*lines))


def accounts(lines_of_each: Iterable[Sequence[str]]) -> list[Account]:
    return [account_of(invented) for invented in tablets(lines_of_each)]


def goods_lines(*lines: str, tablets: int = 1) -> list[Line]:
    """Labelled, as the search for goods takes them, on so many copies of one tablet."""
    corpus = accounts([lines] * tablets)
    return Labelled(FittedCorpus(corpus, Settings())).lines(corpus)
