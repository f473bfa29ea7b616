"""What recurs among these tablets? Here are the searches whose rows have a p and a q.

They run over a whole corpus, or inside a selection as if there were no other tablets:

>>> from kb.analysis.examples import accounts
>>> searches = Searches(accounts([["M801 M700 , 1(N01)"]] * 3))
>>> [(sequence.id, sequence.tablets) for sequence in searches.signs.sequences]
[('M801 M700', 3)]
>>> searches.among({"X000001"}).signs.sequences
[]
"""

from collections.abc import Container, Sequence
from functools import cached_property
from typing import NamedTuple

from kb.analysis.accounts.account import Account
from kb.analysis.accounts.conversions import find_conversions
from kb.analysis.accounts.rates import Rate
from kb.analysis.accounts.ratios import Ratio, find_ratios
from kb.analysis.accounts.runs import find_run_rates
from kb.analysis.signs.cooccurrence import CoOccurrence, co_occurrences
from kb.analysis.signs.places import Places, stratum_of
from kb.analysis.signs.sequences import SignSequence, sequences, written_strings
from loaders.records import Tablet


class SignSearch(NamedTuple):
    pairs: list[CoOccurrence]
    sequences: list[SignSequence]


def search_signs(tablets: Sequence[Tablet]) -> SignSearch:
    places = Places(tablets)
    recurring = sequences(written_strings(places.tablets), places)
    return SignSearch(co_occurrences(places, recurring), recurring)


class Searches:
    """Each is run when first needed."""

    def __init__(self, accounts: Sequence[Account]) -> None:
        self.accounts = sorted(accounts, key=lambda account: account.id)
        self.tablets = [account.tablet for account in self.accounts]

    def among(self, tablets: Container[str]) -> "Searches":
        """As if there were no others, so chance is reckoned among them too."""
        return Searches([account for account in self.accounts if account.id in tablets])

    def why_no_shuffle(self, is_of_signs: bool) -> str | None:
        if len(self.tablets) < 2:
            return "Chance is reckoned by shuffling tablets, and that takes more than one."
        if is_of_signs and len(set(map(stratum_of, self.tablets))) == len(self.tablets):
            return "No two of these tablets are of one site and length, so they cannot be shuffled."
        return None

    @cached_property
    def signs(self) -> SignSearch:
        return search_signs(self.tablets)

    @cached_property
    def ratios(self) -> Sequence[Ratio]:
        return find_ratios(self.accounts)

    @cached_property
    def rates(self) -> Sequence[Rate]:
        return [*find_run_rates(self.accounts), *find_conversions(self.accounts)]
