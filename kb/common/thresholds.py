"""Where doubt ends, for every part that reports a result."""

SIGNIFICANT = 0.05  # the false-discovery rate up to which a result is reported
DECIDED = 0.8  # a value with less confidence is shown as undecided
