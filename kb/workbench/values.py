"""Sets of sound values and lists of words: reading their files, and keeping sets as notes."""

import re
from collections.abc import Sequence
from pathlib import Path

from kb.analysis.signs.patterns import Signs, parse_signs
from kb.analysis.signs.sound_values import (
    ValueSet,
    is_a_sound,
    parse_set_name,
    parse_sound,
    sound_of,
)
from kb.common.errors import KbError, NotFoundError
from kb.common.remarks import Remarks
from kb.notes.note import Note
from kb.notes.values import set_of, value_sets, value_text
from kb.notes.writing import stamped
from kb.queries import record
from kb.queries.reader import Reader
from kb.workbench.conflicts import Keep, chosen
from kb.workbench.sheets import Source, blaming, rows_of
from loaders.atf import names
from loaders.delimited import Record
from loaders.files import File
from loaders.tables import Layout
from loaders.wording import first_of, some

_MOST_NAMED = 8


def _is_a_sign(cell: str) -> bool:
    first = _signs_in(cell)[0]
    return bool(names.sign(first.removesuffix("~*").removesuffix("+*")))


def _signs_in(cell: str) -> list[str]:
    """A published table may give one value to several signs, as in `M263, M263~a`."""
    return [piece.strip() for piece in re.split(r"[,;/]", cell)]


def _two_columns(rows: Sequence[Record]) -> list[str] | None:
    is_table = rows and len(rows[0].cells) > 1 and _is_a_sign(rows[0].cells[0])
    return ["sign", "value"] if is_table else None


def _one_column(rows: Sequence[Record]) -> list[str] | None:
    """Any further columns are the scholar's own, such as meanings."""
    words = [row.cells[0] for row in rows if not row.cells[0].startswith("#")]
    if not words or any(mark in words[0] for mark in ";\t"):
        return None
    return ["word"] + [""] * (max(len(row.cells) for row in rows) - 1)


_VALUES = Layout(
    headings={"sign": ("sign", "signs"), "value": ("value", "values", "sound", "sound value")},
    required=("sign", "value"),
    is_row=lambda cells: _is_a_sign(cells["sign"]),
    guess_header=_two_columns,
)
_WORDS = Layout(
    headings={"word": ("word", "words")},
    required=("word",),
    is_row=lambda cells: is_a_sound(cells["word"]),
    guess_header=_one_column,
)


def read_values(source: Source, encoding: str | None, remarks: Remarks) -> dict[Signs, str]:
    """A sign whose value is left empty has none."""
    values: dict[Signs, str] = {}
    unsounded: list[str] = []
    for row in rows_of(source, _VALUES, encoding, remarks):
        if not row.cells["value"] or row.cells["sign"].startswith("#"):
            continue
        with blaming(row, "No value was read."):
            named = list(map(parse_signs, _signs_in(row.cells["sign"])))
            if names.sign(row.cells["value"]):
                unsounded += map(str, named)
                continue
            value = parse_sound(row.cells["value"], "sound value")
            for signs in named:
                if sound_of(values.setdefault(signs, value)) != sound_of(value):
                    raise KbError(
                        f"{signs} has the value '{values[signs]}' above, and a sign has one value "
                        "in a set. Put the other in a set of its own."
                    )
    if unsounded:
        listing = first_of(unsounded, _MOST_NAMED)
        remarks.add(f"A sign's name is no sound, so no value was read for {listing}.")
    if not values:
        raise KbError(f"{_name_of(source)} gives no sign a value. Write rows such as 'M218,na'.")
    return values


def read_words(source: Source, encoding: str | None, remarks: Remarks) -> list[str]:
    """Each once, as it is first spelt."""
    words: dict[str, str] = {}
    for row in rows_of(source, _WORDS, encoding, remarks):
        if row.cells["word"] and not row.cells["word"].startswith("#"):
            with blaming(row, "No word was read."):
                word = parse_sound(row.cells["word"], "word")
            words.setdefault(sound_of(word), word)
    if not words:
        raise KbError(f"{_name_of(source)} has no word. Write one on each line.")
    return list(words.values())


def _name_of(source: Source) -> str:
    return source.name if isinstance(source, File) else str(source)


def stored_set(reader: Reader, name: str | None) -> ValueSet:
    """Without a name, the only one."""
    sets = value_sets(reader.corpus.notes)
    if name is None and len(sets) == 1:
        [name] = sets
    if named := sets.get(" ".join((name or "").lower().split())):
        return named
    cure = f"Name one of: {', '.join(sets)}." if sets else "Add one with `kb values import FILE`."
    missing = f"There is no set of values '{name[:40]}'." if name else "No set of values is named."
    raise NotFoundError(f"{missing} {cure}")


def find_values(reader: Reader, given: str | Path | None, encoding: str | None = None) -> ValueSet:
    """A stored set, or else a file."""
    if given is None or str(given).lower() in value_sets(reader.corpus.notes):
        return stored_set(reader, None if given is None else str(given))
    path = Path(given).expanduser()
    if not (path.exists() or path.suffix or str(given) == "-"):
        return stored_set(reader, str(given))
    return ValueSet(path.stem, read_values(given, encoding, reader.remarks))


def values_and_words(
    reader: Reader, values: str | Path | None, words: str | Path | None, encoding: str | None
) -> tuple[ValueSet, list[str]] | None:
    """For the claim that they spell them. None if neither is given."""
    if words is not None:
        return find_values(reader, values, encoding), read_words(words, encoding, reader.remarks)
    if values is not None:
        raise KbError("Sound values are tested against words. Give --words too.")
    return None


def import_values(
    reader: Reader,
    source: Source,
    name: str | None,
    author: str | None,
    encoding: str | None,
    keep: Keep | None,
) -> tuple[str, list[Note]]:
    """The set's name, and the values that are new to it: all of them or, after a bad row, none."""
    values = read_values(source, encoding, reader.remarks)
    name = parse_set_name(name or Path(_name_of(source)).stem)
    held = value_sets(reader.corpus.notes).get(name, ValueSet(name, {})).values
    new = [
        stamped("value", str(signs), value_text(name, value), author, None)
        for signs, value in values.items()
        if held.get(signs) != value
    ]
    new = chosen(reader, new, keep)
    known = {row["id"] for row in reader.rows("MATCH (s:Sign) RETURN s.id AS id")}
    if absent := [str(signs) for signs in values if signs.name not in known]:
        listing = first_of(absent, _MOST_NAMED)
        reader.remarks.add(f"Kept, but not in this store: {some(len(absent), 'sign')} ({listing}).")
    reader.workspace.change_notes(reader.remarks, add=new)
    return name, new


def remove_values(reader: Reader, name: str) -> list[Note]:
    name = stored_set(reader, name).name
    notes = [note for note in reader.corpus.notes if set_of(note) == name]
    reader.workspace.change_notes(reader.remarks, remove=[note.id for note in notes])
    return notes


class SoundValue(record.Record, frozen=True):
    set: str
    sign: str
    value: str


def value_rows(reader: Reader) -> list[SoundValue]:
    return [
        SoundValue(value_set.name, str(signs), value)
        for value_set in value_sets(reader.corpus.notes).values()
        for signs, value in value_set.values.items()
    ]
