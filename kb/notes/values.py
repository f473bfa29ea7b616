"""Sound values as notes. A note's text is `SET: VALUE`, or just the value in the default set."""

from collections import defaultdict
from collections.abc import Iterable

from kb.analysis.signs.patterns import Signs, parse_signs
from kb.analysis.signs.sound_values import DEFAULT_SET, ValueSet, parse_set_name, parse_sound
from kb.notes.note import Note, in_order


def set_and_value(text: str) -> tuple[str, str]:
    name, colon, value = text.rpartition(":")
    return parse_set_name(name) if colon else DEFAULT_SET, parse_sound(value.strip(), "sound value")


def value_text(name: str, value: str) -> str:
    return value if name == DEFAULT_SET else f"{name}: {value}"


def set_of(note: Note) -> str | None:
    return set_and_value(note.text)[0] if note.kind == "value" else None


def value_sets(notes: Iterable[Note]) -> dict[str, ValueSet]:
    """In each, the latest value of a sign stands."""
    by_set: dict[str, dict[Signs, str]] = defaultdict(dict)
    for note in in_order(note for note in notes if note.kind == "value"):
        name, value = set_and_value(note.text)
        by_set[name][parse_signs(note.target)] = value
    return {name: ValueSet(name, dict(sorted(by_set[name].items()))) for name in sorted(by_set)}
