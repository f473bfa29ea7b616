"""A concordance or a tablet for a command or a program, perhaps spelt in sound values."""

import logging
from pathlib import Path

from kb.errors import KbError
from kb.queries.reader import Reader
from kb.queries.selecting import select
from kb.signs.patterns import parse_pattern
from kb.signs.sound_values import HYPOTHESIS, ValueSet
from kb.views import concordance
from kb.views.numeral import View
from kb.views.tablet import tablet_view
from kb.workbench.values import find_values

_log = logging.getLogger("kb")


def look_up(
    reader: Reader,
    signs: str,
    order: str,
    within: str | None,
    values: str | Path | None,
    encoding: str | None,
) -> tuple[list[View], list[View]]:
    """The lines, and the tallies of what stands around and among the signs."""
    pattern = parse_pattern(signs)
    if order not in concordance.ORDERS:
        raise KbError(f"'{order}' is not an order. Use one of {', '.join(concordance.ORDERS)}.")
    reader.warn()
    chosen = None if values is None else hypothesis(reader, values, encoding)
    for each in pattern.named:
        if not concordance.forms_of(reader, each):
            _log.warning("%s is not written in this store.", each)
    tablets = None if within is None else select(reader, within).tablets
    wanted = concordance.LineFilter(order=order, tablets=tablets)
    lines = concordance.lines_with(reader, pattern, wanted)
    return concordance.aligned(pattern, lines, chosen), concordance.tallies(pattern, lines)


def spelt_tablet(reader: Reader, tablet_id: str, values: ValueSet) -> list[View]:
    return [
        {"entry": entry["id"], "citation": entry.get("citation"), "text": entry["text"]}
        | {"spelt_as_hypothesis": values.spell_text(entry["text"])}
        | {"notation": " ".join(each["notation"] for each in entry["numerals"])}
        | {"amount": entry.get("amount")}
        for entry in tablet_view(reader, tablet_id)["entries"]
    ]


def hypothesis(reader: Reader, given: str | Path | None, encoding: str | None) -> ValueSet:
    values = find_values(reader, given, encoding)
    _log.warning("%s", HYPOTHESIS.format(values.name))
    return values
