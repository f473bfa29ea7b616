"""For each kind of claim, how to make one at random and how to plant one that is true."""

from collections.abc import Callable, Sequence
from itertools import permutations
from random import Random
from typing import NamedTuple

from kb.analysis.accounts.account import Account, amounts_of, header_of
from kb.analysis.accounts.ratios import near_pairs
from kb.analysis.numerals.systems import COUNTING
from kb.workbench.claims.systems import VOLUMES_PER_COUNT_SHOWN

_VALUES = ("1", "2", "3", "4", "1/2", "1/3", "1/4", "1/5", "5/2")
_VOLUMES_SHOWN = 0.5

Stock = dict[str, Sequence[tuple[str, ...]]]


class Kind(NamedTuple):
    claim: str  # about the planted signs `a` and `b`
    lines: Callable[[bool, Random], str]  # of a tablet that follows it or not; `c` is a bystander
    at_random: str
    drawn_from: tuple[str, ...]  # the parts of the stock that fill its gaps
    is_about_places: bool = False  # so that noise for it must not keep the signs' places

    @property
    def name(self) -> str:
        return self.claim.format(a="A", b="B")

    def drawn(self, stock: Stock, random: Random) -> str | None:
        """None if the corpus has nothing for it, or if one sign was drawn twice."""
        if not all(stock[kind] for kind in self.drawn_from):
            return None
        words = [word for kind in self.drawn_from for word in random.choice(stock[kind])]
        return self.at_random.format(*words) if len(set(words)) == len(words) else None


def stock_of(accounts: Sequence[Account]) -> Stock:
    """Signs are there as often as they are written, so that most claims have evidence."""
    entries = [entry.signs for account in accounts for entry in account.tablet.entries]
    return {
        "sign": [(sign.name,) for signs in entries for sign in signs],
        "object": [
            (amount.numeral.counts,) for amount in amounts_of(accounts) if amount.numeral.counts
        ],
        "header": [(header,) for account in accounts if (header := header_of(account.tablet))],
        "pair": [signs for account in accounts for signs, _ in near_pairs(account)],
        # Two signs taken at random seldom meet, and then have no order to test.
        "met": [
            (first.name, second.name)
            for signs in entries
            for first, second in permutations(signs, 2)
        ],
        "value": [(value,) for value in _VALUES],
        "system": [(system,) for system in COUNTING],
        "measure": [("a count",), ("a volume",)],
    }


def _measured(is_volume: bool, random: Random) -> str:
    telling, shown = "1(N39B)", _VOLUMES_SHOWN
    if not is_volume:
        telling, shown = "1(N23)", _VOLUMES_SHOWN / VOLUMES_PER_COUNT_SHOWN
    return f"{{a}} , {telling if random.random() < shown else '2(N01)'}"


def _counted(holds: bool, random: Random) -> str:
    return _measured(not holds, random)


def _in_ratio(holds: bool, random: Random) -> str:
    per = random.randint(1, 2)
    return f"{{a}} , {2 * per if holds else 5}(N01); {{b}} , {per}(N01)"


def _at_a_rate(holds: bool, random: Random) -> str:
    count = random.randint(1, 4)
    return f"{{c}} , {count}(N01); {{a}} , {count if holds else 5 - count}(N39B)"


def _as_a_total(holds: bool, random: Random) -> str:
    count = random.randint(1, 4)
    return f"{{a}} , {count}(N01); @reverse; {{c}} , {count if holds else 5 - count}(N39B)"


def _larger(holds: bool, random: Random) -> str:
    more, fewer = sorted(random.sample(range(1, 5), 2), reverse=holds)
    return f"{{a}} , {more}(N39B); {{b}} , {fewer}(N39B)"


def _larger_goods(holds: bool, random: Random) -> str:
    """With totals, which show that the signs are goods."""
    lines = _larger(holds, random)
    return f"{lines}; @reverse; {lines}"


def _either(following: str, otherwise: str) -> Callable[[bool, Random], str]:
    return lambda holds, _: following if holds else otherwise


_MEETING = _either("{a} {b} {c}", "{a} {c}")
_TWO_SIGNS = ("sign", "sign")

# Those whose lines go at the end of a real tablet.
ADDED = (
    Kind("{a} is a count", _counted, "{} is a count", ("object",)),
    Kind("{a} is a volume", _measured, "{} is a volume", ("object",)),
    Kind("{a} per {b} is 2", _in_ratio, "{} per {} is {}", ("pair", "value")),
    Kind("{a} with {b}", _MEETING, "{} with {}", _TWO_SIGNS),
    Kind("{a} before {b}", _either("{c} {a} {b} {c}", "{c} {b} {a} {c}"), "{} before {}", ("met",)),
    Kind("{a} with {b} within 1", _MEETING, "{} with {} within 1", _TWO_SIGNS),
    Kind(
        "{a} with {b} on a tablet", _either("{a}; {b}", "{a}"), "{} with {} on a tablet", _TWO_SIGNS
    ),
    Kind("sequence {a} {b}", _MEETING, "sequence {} {}", _TWO_SIGNS),
)
# Those that need a tablet's beginning or totals, and so are planted on tablets of their own.
APART = (
    Kind(
        "{a} is D", _either("{a} , 1(N23)", "{a} , 1(N48) 7(N01)"), "{} is {}", ("object", "system")
    ),
    Kind(
        "header {a} is a count",
        lambda holds, random: f"{{a}} ,; # header; {_counted(holds, random).replace('{a}', '{c}')}",
        "header {} is {}",
        ("header", "measure"),
    ),
    Kind(
        "{a} is a header",
        _either("{a} ,; # header; {c}", "{c} ,; # header; {a}"),
        "{} is a header",
        ("sign",),
        is_about_places=True,
    ),
    Kind("{a} per run is 1/5", _at_a_rate, "{} per run is {}", ("object", "value")),
    Kind("{a} holds 1/5", _as_a_total, "{} holds {}", ("object", "value")),
    Kind(
        "object {a} larger than object {b}",
        _larger,
        "object {} larger than object {}",
        ("object", "object"),
    ),
    Kind("{a} larger than {b}", _larger_goods, "{} larger than {}", ("object", "object")),
)
