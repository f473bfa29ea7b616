"""The number systems, and exact conversion between notations and values."""
