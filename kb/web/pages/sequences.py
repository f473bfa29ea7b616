"""Sequences, and the concordance of any signs in a row."""

from functools import partial
from typing import Any

from flask import Blueprint, Response, request

from kb.analysis.names import ids
from kb.analysis.numerals.systems import SYSTEM_IDS
from kb.analysis.signs.patterns import Pattern, parse_pattern
from kb.common.errors import KbError
from kb.queries.asking import answer
from kb.queries.parameters import EVERY_ROW
from kb.views import concordance
from kb.views.sequence import ListedSequence, sequence_view
from kb.web.responses import Tables, cite, refused, respond
from kb.web.site import choice, chosen_tablets, chosen_values, optional_sign, site, whole_number
from kb.web.tables import for_all_pages, page_slice, paging

pages = Blueprint("sequences", __name__)

LINES_PER_PAGE = 50
_SEQUENCES_PER_PAGE = 50


@pages.get("/sequences")
def listing() -> Response:
    wanted = {"min_length": whole_number("min_length") or 2, "sign": optional_sign("sign")}
    every = partial(answer, site().reader, "recurring-sequences", **wanted, limit=EVERY_ROW)
    rows = for_all_pages("sequences", every)
    shown = ListedSequence.from_rows(rows[page_slice(_SEQUENCES_PER_PAGE)])
    data = {"sequences": shown, **paging(len(rows), _SEQUENCES_PER_PAGE)}
    return respond("sequences.html", data, {"sequences": lambda: rows}, **wanted)


@pages.get("/sequence/<sequence_id>")
def sequence(sequence_id: str) -> Response:
    view = sequence_view(site().reader, ids.canonical(sequence_id))
    data, tables, shown = concordance_of(parse_pattern(view.id))
    cite(view.spellings)
    tables = {**tables, "spellings": view.spellings.copy}
    tables |= {"longer": view.longer.copy, "shorter": view.shorter.copy}
    return respond("sequence.html", data | {"sequence": view}, tables, **shown)


@pages.get("/concordance")
def search() -> Response:
    typed = request.args.get("signs", "")
    if not typed.strip():
        return respond("concordance.html", {}, typed=typed)
    try:
        return pattern_page(parse_pattern(typed))
    except KbError as error:
        return refused("concordance.html", error, {"typed": typed})


def pattern_page(pattern: Pattern) -> Response:
    """Of a single sign with a wildcard, this is the page of its family or its compounds."""
    reader = site().reader
    data, tables, shown = concordance_of(pattern)
    forms = {signs: concordance.forms_of(reader, signs) for signs in pattern.named}
    reader.remarks.add(
        *(f"{signs} is not written in this store." for signs in forms if not forms[signs])
    )
    members = forms[pattern.named[0]] if len(pattern.slots) == 1 else []
    return respond(
        "concordance.html",
        data | {"signs": str(pattern), "members": members},
        {**tables, "members": lambda: members},
        **shown,
        typed=str(pattern),
        recurs=ids.label_of(str(pattern)) == "Sequence" and reader.has(str(pattern)),
    )


def concordance_of(pattern: Pattern) -> tuple[dict[str, Any], Tables, dict[str, Any]]:
    """The data, tables and presentation of the part that several pages share."""
    wanted = concordance.LineFilter(
        choice("show", concordance.SHOWN),
        choice("system", ("", *SYSTEM_IDS, "none")),
        optional_sign("with"),
        choice("sort", concordance.ORDERS),
        chosen_tablets(),
    )

    find = partial(concordance.found, site().reader, pattern, wanted)
    found = for_all_pages(("lines", sorted(wanted.tablets or ())), find)
    lines, tallies = found.lines, found.tallies
    data = {
        "concordance": lines[page_slice(LINES_PER_PAGE)],
        "tallies": tallies,
        **paging(len(lines), LINES_PER_PAGE),
    }
    tables: Tables = {
        "concordance": lambda: concordance.as_rows(pattern, lines, chosen_values()),
        "tallies": lambda: tallies,
    }
    shown = {
        "pattern": pattern,
        "tablets": found.tablets,
        "entries": found.entries,
        "wanted": wanted,
        "shown": concordance.SHOWN,
        "orders": concordance.ORDERS,
    }
    return data, tables, shown
