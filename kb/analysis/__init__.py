"""Patterns across the corpus: co-occurrence, ratios and things to check. Pure."""
