"""How much was there?

`terms.py` says what is added: an amount with its possible values and goods. `recording.py` makes
the terms of one tablet, where `counting.py` sees that each amount counts once, and `gist.py` puts
them in a sentence. `adding.py` adds up the terms of many tablets, with the doubt of the result.
"""
