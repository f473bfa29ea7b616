"""What a scholar says of goods. It changes how lines are read, and nothing is learnt from it."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

AssumedFunction = Literal["goods", "holder"]


class NotedGoods(NamedTuple):
    of_numerals: Mapping[str, str] = {}
    functions: Mapping[str, AssumedFunction] = {}  # by sign, as it is written
