"""Errors, settings and small tools that every part shares."""
