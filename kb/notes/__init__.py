"""Scholars' labels, corrections and comments: the only data that cannot be rebuilt."""
