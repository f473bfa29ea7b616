"""The tablets of a store that a selection names."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

from kb.analysis.dossiers.selections import (
    EXAMPLES,
    KINDS,
    Joined,
    Selection,
    Term,
    parse_selection,
    terms_in,
)
from kb.analysis.names import citing, ids
from kb.analysis.names.citing import spelling
from kb.analysis.signs.patterns import parse_pattern, parse_signs
from kb.common.errors import KbError, NotFoundError
from kb.graph.results import Limits, Node
from kb.notes.note import Note, in_order
from kb.queries.advice import slips_in
from kb.queries.lines import matching
from kb.queries.reader import Reader

NO_SITES = (
    "No tablet has a find site, since the store has no catalogue. `kb fetch --glyphs` gets one, "
    "and `kb load --catalog FILE` adds it."
)
MOST_ROWS = 200_000  # of a query that selects tablets or is tested


class Selected(NamedTuple):
    text: str  # in its one spelling
    tablets: frozenset[str]
    terms: list[Term]  # with those of the saved dossiers that it names


def select(reader: Reader, text: str, drafts: Sequence[Note] = ()) -> Selected:
    """Never empty: that is an error, which says why. `drafts` are dossiers not yet saved."""
    saved, selection = saved_dossiers([*reader.corpus.notes, *drafts]), parse_selection(text)
    whole = _written_out(selection, saved, (), reader)
    by_term = {term: _FINDERS[term.kind](reader, term.value) for term in terms_in(whole)}
    tablets = _combined(whole, by_term, lambda: set(_by_tablet(reader, "id")))
    if not tablets:
        sizes = "; ".join(f"'{term}' has {len(tablets):,}" for term, tablets in by_term.items())
        raise NotFoundError(f"No tablet fits all of '{selection}'. By itself, {sizes}.")
    return Selected(
        str(selection), frozenset(tablets), [_by_its_id(reader, term) for term in by_term]
    )


def _by_its_id(reader: Reader, term: Term) -> Term:
    """A seal may have been named by another of its numbers."""
    cypher = "MATCH (s:Seal) WHERE $id IN s.aliases RETURN s.id AS id"
    rows = reader.rows(cypher, id=term.value) if term.kind == "seal" else []
    return term._replace(value=rows[0]["id"]) if rows else term


def lasting(reader: Reader, text: str) -> str:
    """The selection with each cluster as its tablets, since a job may renumber them all."""

    def fixed(selection: Selection) -> Selection:
        if isinstance(selection, Joined):
            return selection._replace(parts=tuple(map(fixed, selection.parts)))
        kind, value = selection
        if kind == "cluster" or (kind == "query" and re.search(r"\bcluster(_name)?\b", value)):
            return Term("cluster", " ".join(sorted(_FINDERS[kind](reader, value))))
        return selection

    return str(fixed(parse_selection(text)))


def saved_dossiers(notes: Sequence[Note]) -> dict[str, str]:
    """The latest selection for each name."""
    return {note.target: note.text for note in in_order(notes) if note.kind == "dossier"}


def _written_out(
    selection: Selection, saved: dict[str, str], within: Sequence[str], reader: Reader
) -> Selection:
    if isinstance(selection, Joined):
        parts = (_written_out(part, saved, within, reader) for part in selection.parts)
        return selection._replace(parts=tuple(parts))
    if selection.kind != "saved":
        return selection
    if (name := selection.value) in within:
        raise KbError(f"The dossier '{name}' would be part of itself. Choose another name.")
    if name not in saved:
        if meant_instead := _likely_meant(reader, name):
            raise NotFoundError(f"'{name[:60]}' is no selection. Did you mean '{meant_instead}'?")
        cure = f"Saved are: {', '.join(saved)}. " if saved else ""
        raise NotFoundError(
            f"'{name[:60]}' is neither a selection nor a saved dossier. {cure}"
            f"Selections look like this: {'; '.join(EXAMPLES)}."
        )
    meant = parse_selection(saved[name])
    if any(term.kind == "cluster" and term.value.isdigit() for term in terms_in(meant)):
        reader.remarks.add(
            f"'{name}' is saved as '{meant}', and clusters may have been numbered anew since. "
            "Check its tablets, and save it again with --replace."
        )
    return _written_out(meant, saved, (*within, name), reader)


def _likely_meant(reader: Reader, text: str) -> str | None:
    """The selection that has the word which was left out, or the id of a tablet so called."""
    with suppress(KbError):
        if ids.label_of(tablet := reader.identify(text)) == "Tablet":
            return tablet
    for kind, value in (
        ("volume", text.upper()),
        ("site", text.title()),
        ("sign", ids.canonical(text)),
        ("sequence", ids.canonical(text)),
    ):
        with suppress(KbError):
            _FINDERS[kind](reader, str(KINDS[kind](value)))
            return f"{kind} {value}"
    return None


def _combined(
    selection: Selection, by_term: dict[Term, set[str]], every: Callable[[], set[str]]
) -> set[str]:
    if isinstance(selection, Term):
        return by_term[selection]
    first, *rest = (_combined(part, by_term, every) for part in selection.parts)
    if selection.operator == "not":
        return every() - first
    return first.intersection(*rest) if selection.operator == "and" else first.union(*rest)


def _by_tablet(reader: Reader, name: str) -> dict[str, str]:
    cypher = f"MATCH (t:Tablet) WHERE t.{name} IS NOT NULL RETURN t.id AS id, t.{name} AS value"
    return {row["id"]: str(row["value"]) for row in reader.rows(cypher)}


def _stored(reader: Reader, tablets: set[str]) -> set[str]:
    cypher = "UNWIND $ids AS id MATCH (t:Tablet {id: id}) RETURN t.id AS id"
    return {row["id"] for row in reader.rows(cypher, ids=sorted(tablets))}


def _some(tablets: set[str], why_none: str) -> set[str]:
    """Even beside `or` or after `not`, a part that finds nothing is most likely a slip."""
    if not tablets:
        raise NotFoundError(why_none)
    return tablets


def _with_seal(reader: Reader, seal: str) -> set[str]:
    rows = reader.rows(
        "MATCH (s:Seal)<-[:SEALED_WITH]-(t:Tablet) WHERE s.id = $id OR $id IN s.aliases "
        "RETURN t.id AS id",
        id=seal,
    )
    return _some({row["id"] for row in rows}, f"No tablet bears {seal}. `kb ask seals` lists them.")


def _from_site(reader: Reader, name: str) -> set[str]:
    if not (sites := _by_tablet(reader, "provenience")):
        raise NotFoundError(NO_SITES)
    fitting = {
        site for site in set(sites.values()) if f" {spelling(name)} " in f" {spelling(site)} "
    }
    return _some(
        {tablet for tablet, site in sites.items() if site in fitting},
        f"No tablet is from '{name[:40]}'. The sites are: {'; '.join(sorted({*sites.values()}))}.",
    )


def _with_header(reader: Reader, text: str) -> set[str]:
    signs, headers = parse_signs(text), _by_tablet(reader, "header")
    return _some(
        {key for key in headers if signs.include(headers[key])}, f"{text} heads no tablet."
    )


def _with_signs(reader: Reader, text: str) -> set[str]:
    rows = matching(reader, parse_pattern(text), "RETURN DISTINCT e.tablet AS id")
    return _some({row["id"] for row in rows}, f"{text} is not written in this store.")


def _with_goods(reader: Reader, text: str) -> set[str]:
    signs = parse_signs(text)
    rows = reader.rows(
        "MATCH (s:Sign)<-[:AMOUNT_OF]-(n:Numeral) WHERE s.id STARTS WITH $start "
        "RETURN DISTINCT s.id AS sign, n.tablet AS tablet",
        start=re.split("[~@+]", signs.name)[0],
    )
    return _some(
        {row["tablet"] for row in rows if signs.include(row["sign"])},
        f"No amount is decided to be of {text}. For where it is written, select 'sign {text}'.",
    )


def _in_volume(reader: Reader, name: str) -> set[str]:
    volumes = {key: citing.volumes(text) for key, text in _by_tablet(reader, "designation").items()}
    known = sorted({volume for of_tablet in volumes.values() for volume in of_tablet})
    fitting = {volume for volume in known if spelling(volume) == spelling(name)}
    return _some(
        {key for key, of_tablet in volumes.items() if fitting.intersection(of_tablet)},
        f"No tablet is published in '{name[:40]}'. The volumes are: {'; '.join(known) or 'none'}.",
    )


def _in_cluster(reader: Reader, number: str) -> set[str]:
    if not number.isdigit():
        return _listed(reader, number)
    cypher = "MATCH (t:Tablet) WHERE t.cluster = $number RETURN t.id AS id"
    members = {row["id"] for row in reader.rows(cypher, number=int(number))}
    return _some(members, f"There is no cluster {number}. `kb ask clusters` lists them.")


def _listed(reader: Reader, text: str) -> set[str]:
    tablets = set(text.split())
    if absent := sorted(tablets - _stored(reader, tablets)):
        raise NotFoundError(f"{', '.join(absent[:10])}: not in this store. Check the ids.")
    return tablets


def _queried(reader: Reader, cypher: str) -> set[str]:
    """From the column `tablet`, or else the first."""
    slips = slips_in(reader, cypher, {})
    result = reader.read_plainly(cypher, {}, Limits(reader.most_seconds, MOST_ROWS))
    if result.truncated:
        raise KbError(f"The query has over {MOST_ROWS:,} rows. Use RETURN DISTINCT.")
    column = "tablet" if "tablet" in result.columns else next(iter(result.columns), "")
    cells = (row[column] for row in result.rows if row[column] is not None)
    named = {
        str(cell["properties"].get("id") if isinstance(cell, Node) else cell) for cell in cells
    }
    if others := sorted(named - _stored(reader, named)):
        raise KbError(
            f"The query must return tablets or their ids, and its column {column} has "
            f"'{others[0][:40]}'. For example: {EXAMPLES[-1]}"
        )
    if named:
        reader.remarks.add(*slips)
    return _some(named, " ".join(["The query finds no tablet.", *slips]))


_FINDERS: dict[str, Callable[[Reader, str], set[str]]] = {
    "seal": _with_seal,
    "site": _from_site,
    "header": _with_header,
    "sign": _with_signs,
    "goods": _with_goods,
    "sequence": _with_signs,
    "volume": _in_volume,
    "cluster": _in_cluster,
    "tablets": _listed,
    "query": _queried,
}
