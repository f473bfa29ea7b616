"""The one account of chance. It knows tablets as its unit, and no subject.

A subject says what may be exchanged (`exchange`), and sets what it sees against that (`tails`,
`ranks`). A search then allows for all else that it tried (`correction`).
"""
