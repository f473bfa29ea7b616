"""What each tablet of a store adds to a total, and the groups that it belongs to."""

from collections import defaultdict
from collections.abc import Collection
from typing import Literal

import msgspec

from kb.analysis.totals.adding import UNKNOWN, GroupsOf, by_holder, in_no_group
from kb.analysis.totals.terms import Counted, Guess
from kb.common.errors import KbError, NotFoundError
from kb.queries.reader import Reader
from kb.queries.selecting import NO_SITES

By = Literal["goods", "holder", "header", "site", "seal", "tablet"]

NONE = "none"  # the group of tablets with no readable header, or no identified seal

_GROUPS = {
    "header": "MATCH (t:Tablet) WHERE t.header IS NOT NULL RETURN t.id AS id, t.header AS name",
    "site": "MATCH (t:Tablet) WHERE t.provenience IS NOT NULL "
    "RETURN t.id AS id, t.provenience AS name",
    "seal": "MATCH (t:Tablet)-[sealed:SEALED_WITH]->(s:Seal) "
    "RETURN t.id AS id, s.id + CASE WHEN sealed.uncertain THEN '?' ELSE '' END AS name",
}


def counted_on(reader: Reader, tablets: Collection[str] | None) -> dict[str, Counted]:
    """By tablet, in order. None stands for all of them."""
    only = "" if tablets is None else "WHERE t.id IN $ids"
    cypher = f"MATCH (t:Tablet) {only} RETURN t.id AS id, t._counted AS counted ORDER BY id"
    rows = reader.rows(cypher) if tablets is None else reader.rows(cypher, ids=sorted(tablets))
    decoder = msgspec.json.Decoder(Counted)
    try:
        return {row["id"]: decoder.decode(row["counted"] or "") for row in rows}
    except msgspec.DecodeError as error:
        raise KbError(
            "The graph is not as a job left it, since a tablet lacks its amounts. "
            "docs/stores.md says how to undo hand edits."
        ) from error


def groups_by(reader: Reader, by: By) -> GroupsOf:
    if by == "goods":
        return in_no_group
    if by == "holder":
        return by_holder
    if by == "tablet":
        return lambda tablet, term: [Guess(tablet, 1)]
    groups = defaultdict(list)
    for row in reader.rows(_GROUPS[by]):
        groups[row["id"]].append(Guess(row["name"], 1))
    if by == "site" and not groups:
        raise NotFoundError(NO_SITES)
    lacking = [Guess(UNKNOWN if by == "site" else NONE, 1)]
    return lambda tablet, term: groups.get(tablet, lacking)
