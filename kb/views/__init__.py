"""What `kb show` and the explorer present, as plain data."""
