"""Patterns across the corpus: co-occurrence, ratios and things to check. Pure."""

SIGNIFICANT = 0.05  # the false-discovery rate up to which a result is reported
