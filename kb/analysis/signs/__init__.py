"""How are signs used: where do they stand, with which others, and which are used alike?

`places` lays out every written sign, a *token*, with its place. `windows` tests whether signs meet
more often than those places would give. `cooccurrence` does that for pairs and `sequences` for
strings, and `inside_tablets` asks again with each tablet's own signs alone.

`likeness` compares the contexts of two signs, and `merging` treats them as one. `sound_values` and
`spelling` try a scholar's readings. `patterns` reads the ways in which a scholar names signs.
"""
