"""The science: functions of tablets alone, which know of no store, file or page.

`numerals` lists the readings, `accounts` finds the arithmetic, and `labelling` chooses among the
readings. `signs` and `dossiers` find what belongs together. `chance` is under all of them, and
`results` has them all for one corpus.
"""
