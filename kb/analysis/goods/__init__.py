"""What does each amount count, and whose is it?

The sign before a numeral is often the end of a name, since a scribe may write the goods once:

    M801 M700 , 2(N01)      2 of M700, written here, for M801
    M802 M803 , 1(N01)      1 of M700, carried from above, for M802 M803
    M700 , 3(N01)           the total

`usage.py` learns from the corpus which signs are goods and which spell names. `writing.py` asks of
each line whether it writes its goods, and `carrying.py` finds those of the lines that do not. What
is left of a line is its holder. `reading.py` puts that together, so start there.

Goods come after the labels of count or volume, and never feed them.
"""
