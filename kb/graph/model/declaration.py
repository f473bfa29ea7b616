"""The terms in which the graph is declared."""

from typing import Literal, NamedTuple

from kb.common.release import FIRST
from kb.numerals.systems import SYSTEM_IDS

Job = Literal["load", "convert", "label"]
Type = Literal["string", "int", "float", "boolean", "string[]", "float[]"]
# The only texts that a property can be, or what they are. Of a `few`, the store can list them.
Takes = tuple[str, ...] | Literal["ids", "notations", "few"]


class Property(NamedTuple):
    """A name that starts with an underscore is bookkeeping, and hidden from users."""

    name: str
    type: Type
    description: str
    job: Job | None = None  # the job that writes it, if not the one that writes its owner
    since: str = FIRST  # the release that added it, if later than its owner
    takes: Takes = ()
    as_number: str = ""  # for text that looks like a number, the property that is one


class NodeType(NamedTuple):
    label: str
    job: Job | None  # None where several jobs, or none, make these nodes
    description: str
    properties: tuple[Property, ...]
    since: str = FIRST


class EdgeType(NamedTuple):
    type: str
    starts: tuple[str, ...]
    ends: tuple[str, ...]  # empty for any label
    job: Job | None
    description: str
    properties: tuple[Property, ...] = ()
    since: str = FIRST
    is_symmetric: bool = False  # whether its direction means nothing


def added(release: str, job: Job | None, *properties: Property) -> list[Property]:
    return [each._replace(since=release, job=job) for each in properties]


def for_each_system(prefix: str, description: str, job: Job | None = None) -> list[Property]:
    return [
        Property(f"{prefix}_{system}", "float", description.format(system), job)
        for system in SYSTEM_IDS
    ]


def is_public(name: str) -> bool:
    return not name.startswith("_")
