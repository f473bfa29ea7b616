"""Options that are declared once, as a record's fields, and shared by several commands."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any


def with_option_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer the fields of each named tuple that `command` takes, and pack them again."""
    groups: dict[str, Any] = {}
    flat: list[inspect.Parameter] = []
    for name, parameter in inspect.signature(command).parameters.items():
        if hasattr(group := parameter.annotation, "_fields"):
            groups[name] = group
            flat += inspect.signature(group).parameters.values()
        else:
            flat.append(parameter)

    @wraps(command)
    def packing(**given: Any) -> None:
        packed = {name: group(*map(given.pop, group._fields)) for name, group in groups.items()}
        command(**packed, **given)

    vars(packing)["__signature__"] = inspect.Signature(flat)
    packing.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return packing
