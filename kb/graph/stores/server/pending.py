"""The tablets of a job that goes in pieces, kept whole on the Build node until it has ended.

Meanwhile the Tablet nodes are a mixture of old and new, from which no later job may start.
"""

import base64
import zlib
from collections.abc import Sequence

import msgspec

from loaders.records import TabletText


def packed(tablets: Sequence[TabletText]) -> str:
    return base64.b64encode(zlib.compress(msgspec.json.encode(tablets))).decode()


def unpacked(text: str) -> list[TabletText]:
    return msgspec.json.decode(zlib.decompress(base64.b64decode(text)), type=list[TabletText])
