"""How does the corpus use each sign: as goods, or as part of a name?

A tablet has one vote on each of its signs, and is itself judged only by the other tablets' votes.
A rare sign is taken to be used as its family is, and a rare family as other rare signs are.

Here five tablets end a name with M801, and count M700. So goods are far likelier to be M700:

>>> from kb.analysis.examples import goods_lines
>>> signs = Occurrences(goods_lines("M801 M700 , 9(N01)", tablets=5), frozenset())
>>> ends_name, is_counted = [0, 0, 1, 0], [1, 0, 0, 0]
>>> usage = Usage(signs, np.array([ends_name, is_counted] * 5, float), Tuning())
>>> usage.chances(signs)[:2, 0].round(2).tolist()
[0.08, 0.75]
"""

import numpy as np

from kb.analysis.goods.occurrences import Occurrences
from kb.analysis.goods.tuning import Tuning
from kb.analysis.labelling.design import Floats

# The columns of an array of uses. Goods have two, for counts and for volumes.
GOODS, ENDS_NAME, INSIDE_NAME = slice(0, 2), 2, 3
USES = 4
_RARE = 3  # tablets


class Usage:
    def __init__(self, seen: Occurrences, uses: Floats, tuning: Tuning) -> None:
        """`uses` has the probability of each use for each of the signs `seen`."""
        self._seen, self._weight_of_prior = seen, tuning.tablets_for_sign
        uses = uses * seen.is_sure[:, None]
        # However often a tablet uses a sign in one way, that is one vote.
        votes = uses / np.maximum(1, seen.by_tablet_and_form.sums_beside(uses))
        self._of_form = seen.by_form.sums(votes)
        self._of_family = seen.by_family.sums(votes)
        self._of_form_on_tablet = seen.by_tablet_and_form.sums(votes)
        self._of_family_on_tablet = seen.by_tablet_and_family.sums(votes)
        self._of_all = votes.sum(axis=0) + 1
        of_rare = self._of_form[self._of_form.sum(axis=1) <= _RARE].sum(axis=0) + 1
        self._shares_of_rare = of_rare / of_rare.sum()

    def chances(self, wanted: Occurrences) -> Floats:
        """For each occurrence and use, the chance that a sign with that use would be this one."""
        seen = self._seen
        of_form = seen.by_form.look_up(self._of_form, wanted.by_form)
        of_form -= seen.by_tablet_and_form.look_up(
            self._of_form_on_tablet, wanted.by_tablet_and_form
        )
        of_family = seen.by_family.look_up(self._of_family, wanted.by_family)
        of_family -= seen.by_tablet_and_family.look_up(
            self._of_family_on_tablet, wanted.by_tablet_and_family
        )
        family_shares = self._shares(of_family - of_form, self._shares_of_rare)
        # A variant may be quite another sign, so its family has only half the say.
        prior = (family_shares + self._shares_of_rare) / 2
        frequency = of_form.sum(axis=1, keepdims=True) + self._weight_of_prior
        chances: Floats = self._shares(of_form, prior) * frequency / self._of_all
        return chances

    def _shares(self, votes: Floats, prior: Floats) -> Floats:
        smoothed = np.maximum(votes, 0) + self._weight_of_prior * prior
        shares: Floats = smoothed / smoothed.sum(axis=1, keepdims=True)
        return shares
