"""The terms in which the graph is declared."""

from typing import Literal, NamedTuple

from kb.analysis.numerals.systems import SYSTEM_IDS

Type = Literal["string", "int", "float", "boolean", "string[]", "float[]"]
# The only texts that a property can be, or what they are. Of a `few`, the store can list them.
Takes = tuple[str, ...] | Literal["ids", "notations", "few"]


class Property(NamedTuple):
    """A name that starts with an underscore is bookkeeping, and hidden from users."""

    name: str
    type: Type
    description: str
    takes: Takes = ()
    as_number: str = ""  # for text that looks like a number, the property that is one
    is_inferred: bool = False  # whether a model has chosen it


class NodeType(NamedTuple):
    label: str
    description: str
    properties: tuple[Property, ...]


class EdgeType(NamedTuple):
    type: str
    starts: tuple[str, ...]
    ends: tuple[str, ...]  # empty for any label
    description: str
    properties: tuple[Property, ...] = ()
    is_symmetric: bool = False  # whether its direction means nothing


def inferred(*properties: Property) -> list[Property]:
    return [declared._replace(is_inferred=True) for declared in properties]


def for_each_system(prefix: str, description: str) -> list[Property]:
    return [
        Property(f"{prefix}_{system}", "float", description.format(system)) for system in SYSTEM_IDS
    ]


def is_public(name: str) -> bool:
    return not name.startswith("_")
