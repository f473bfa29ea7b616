"""Bounds on input. Each is far above real use: the pinned corpus is half a megabyte."""

from loaders.errors import InputError

MEGABYTE = 2**20

FILE_BYTES = 256 * MEGABYTE
UNPACKED_BYTES = 512 * MEGABYTE
ARCHIVE_MEMBERS = 500_000
ARCHIVE_NESTING = 3
MERGED_CELLS = 2_000_000  # in a workbook; a whole column has half as many
TABLET_LINES = 2_000
LINE_CHARACTERS = 2_000
DIGIT_COUNT = 999


def require_file_size(name: str, size: int, cure: str = "Split it into smaller files.") -> None:
    if size > FILE_BYTES:
        limit = FILE_BYTES // MEGABYTE
        raise InputError(f"{name} is over the limit of {limit} MB for one file. {cure}")


def require_unpacked_size(name: str, size: int) -> None:
    if size > UNPACKED_BYTES:
        limit = UNPACKED_BYTES // MEGABYTE
        raise InputError(f"{name}: the archive unpacks to over the limit of {limit} MB. Split it.")


def require_members(name: str, members: int) -> None:
    if members > ARCHIVE_MEMBERS:
        raise InputError(f"{name} is over the limit of {ARCHIVE_MEMBERS:,} files. Split it.")
