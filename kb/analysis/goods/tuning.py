"""The settings of the search for goods. `benchmarks/tune_goods.py` compares them with others."""

from typing import NamedTuple


class Tuning(NamedTuple):
    # The chance that a line writes its goods, before its signs are looked at:
    first_line_writes: float = 0.62
    later_line_writes: float = 0.38
    # How often written goods stand there, for each time that they end the line:
    opens_line: float = 0.1
    inside_line: float = 0.02
    # How many lines or signs of its own it takes for a tablet to weigh as much as the corpus:
    lines_for_habit: float = 3.75
    lines_for_goods: float = 0.25
    lines_for_sum: float = 0.2
    lines_for_lost_goods: float = 0.2
    signs_for_names: float = 40.0
    lines_in_total: float = 2.0  # how many lines a total is worth in that
    variety: float = 0.7  # how much of the first line with some goods speaks for yet other goods
    tablets_for_sign: float = 2.0  # how many it takes for a sign to weigh as much as its family
    # The chance that goods which are left out are those of the lines above, of the tablet's
    # total, or of the total that the line adds up to:
    is_carried: float = 0.95
    is_of_total: float = 0.75
    is_of_sum: float = 0.95
