"""Bounds on input. Each is far above real use: the pinned corpus is half a megabyte."""

MEGABYTE = 2**20

FILE_BYTES = 256 * MEGABYTE
UNPACKED_BYTES = 512 * MEGABYTE
ARCHIVE_MEMBERS = 500_000
ARCHIVE_NESTING = 3
TABLET_LINES = 2_000
LINE_CHARACTERS = 2_000
DIGIT_COUNT = 999
