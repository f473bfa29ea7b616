"""The searches whose rows have a p and a q, over a whole corpus or inside some of its tablets."""

from collections.abc import Container, Sequence
from functools import cached_property

from kb.analysis.accounts.account import Account
from kb.analysis.accounts.conversions import find_conversions
from kb.analysis.accounts.rates import Rate
from kb.analysis.accounts.ratios import Ratio, find_ratios
from kb.analysis.accounts.runs import find_run_rates
from kb.analysis.signs.places import stratum_of
from kb.analysis.signs.searching import SignSearch, search_signs


class Searches:
    """Each is run when first needed."""

    def __init__(self, accounts: Sequence[Account]) -> None:
        self.accounts = sorted(accounts, key=lambda each: each.id)
        self.tablets = [each.tablet for each in self.accounts]

    def among(self, tablets: Container[str]) -> "Searches":
        """As if there were no others, so chance is reckoned among them too."""
        return Searches([each for each in self.accounts if each.id in tablets])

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
