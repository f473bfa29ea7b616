"""What can be told from a query without running it, on either store."""
