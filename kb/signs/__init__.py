"""How signs are used: which of them stand together."""
