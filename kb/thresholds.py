"""Where doubt ends, for every part that reports a result."""

SIGNIFICANT = 0.05  # the false-discovery rate up to which a result is reported
