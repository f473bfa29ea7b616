"""What a user has stored, in memory, with all that is worked out from it."""
