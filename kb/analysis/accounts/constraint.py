"""What a piece of arithmetic says of one numeral."""

from typing import Literal, NamedTuple

from kb.analysis.accounts.account import Amount


class Constraint(NamedTuple):
    amount: Amount
    systems: tuple[str, ...]
    doubt: float  # the likelihood of what was found if the numeral were in another system
    basis: Literal["sum", "ratio", "rate", "total"]
    source: str  # the id of that sum, ratio, rate or total
