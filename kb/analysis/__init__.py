"""Patterns among signs and tablets."""
