"""What a scholar does to a store."""
