"""A tablet as amounts, and all that arithmetic says of it. No classifier."""
