"""Tablets that belong together: their parallels, and the amounts that link them."""
