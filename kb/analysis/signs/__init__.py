"""How signs are used: where they stand, with which others, and which are used alike."""
