"""The science: functions of tablets alone, which know of no store, file or page.

`numerals` lists the readings, `accounts` finds the arithmetic, and `labelling` chooses among the
readings. `goods` says what is counted, and `totals` adds it up. `signs` and `dossiers` find what
belongs together. `chance` is under all of them, and `results` has them all for one corpus.

Each module that holds an algorithm opens with its question and an example. The examples run as
tests, and you can paste them into Python. `examples` makes their invented tablets.
"""
