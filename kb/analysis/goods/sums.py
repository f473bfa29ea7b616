"""Which goods does an accepted sum add up?

Its terms and its total are taken to count one thing. Each sign in them is tried as that thing: it
must explain the lines that have it, and all other signs then belong to names. A line is judged by
what the sum's other lines say.
"""

import numpy as np

from kb.analysis.labelling.design import Floats, Indices


def chances_by_other_lines(
    line: Indices, goods: Indices, chance: Floats, support: Floats
) -> Floats:
    """For each sign in a sum's lines, the probability that it is the goods of the sum.

    `chance` is that of any goods being that sign. `support` is how many times likelier its line is
    if they are.
    """
    _, row = np.unique(line, return_inverse=True)
    _, first, column = np.unique(goods, return_index=True, return_inverse=True)
    by_line = np.zeros((row.max() + 1, len(first)))
    by_line[row, column] = np.log(support)
    log_odds = np.log(chance[first]) + by_line.sum(axis=0) - by_line
    # Against odds of 1 for goods that no line writes.
    whole = np.logaddexp.reduce(log_odds, axis=1, initial=0)
    chances: Floats = np.exp(log_odds[row, column] - whole[row])
    return chances
