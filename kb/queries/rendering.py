"""Values as text, the same in the terminal, the browser and exports."""

import json
import math
import re
from collections.abc import Mapping
from typing import Any

from kb.graph.results import Node, Path, Relationship
from kb.queries.record import Record

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def cell(value: Any) -> Any:
    """A value that fits one cell of a file: lists and maps become JSON."""
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=Record.as_row)
    return value


def fit_for_xml(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)


def to_json(value: Any) -> str:
    """Standard JSON, which has no NaN or infinity: those become null."""
    return json.dumps(_finite(value), ensure_ascii=False, indent=2)


def _finite(value: Any) -> Any:
    if isinstance(value, Record):
        value = value.as_row()
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def display(value: Any) -> str:
    """A value for people to read."""
    match value:
        case None:
            return ""
        case bool():
            return str(value).lower()
        case float():
            return f"{value:.10g}"
        case Node():
            return f"(:{':'.join(value['labels'])} {{{_pairs(value['properties'])}}})"
        case Relationship():
            properties = f" {{{_pairs(value['properties'])}}}" if value["properties"] else ""
            return f"({value['start']})-[:{value['type']}{properties}]->({value['end']})"
        case Path():
            return " - ".join(str(node["properties"].get("id")) for node in value["nodes"])
        case list():
            return ", ".join(
                f"[{display(item)}]" if isinstance(item, list) else display(item) for item in value
            )
        case Record():
            return display(value.as_row())
        case dict():
            return f"{{{_pairs(value)}}}"
    return str(value)


def _pairs(mapping: Mapping[str, Any]) -> str:
    return ", ".join(f"{key}: {display(value)}" for key, value in mapping.items())
