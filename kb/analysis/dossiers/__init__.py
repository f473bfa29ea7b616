"""Which tablets belong together, and what sets them apart from the rest?

A dossier is some tablets that a scholar picks, in the language of `selections`. `seals`,
`parallels`, `clusters` and `links` each propose some. `contrast` finds which of their `traits` mark
them, and `alignment` sets two tablets side by side.
"""
