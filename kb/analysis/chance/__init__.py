"""Could a pattern be an accident? This package counts tablets, and knows no subject.

1. A subject says what may change places with what, and `permutations` shuffles it.
2. `tails` gives the p of a number of tablets, and `ranks` that of larger or smaller values.
3. `correction` turns p into q, which allows for all else that a search has tried.

`rows` and `pairs` do all that for the rows of any query. `intervals` gives the doubt of a total,
and `arrays` has the tools that they share.
"""
