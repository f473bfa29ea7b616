"""Which tablets are alike, for a test of rows."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from kb.analysis.dossiers.selections import Term
from kb.analysis.signs.places import Stratum
from kb.queries.reader import Reader
from kb.workbench.claims.archives import Archives
from kb.workbench.table_rows import Row


class Traits(NamedTuple):
    site: str
    length: int  # in lines


class Alike(NamedTuple):
    strata: dict[str, Stratum]
    left_out: dict[str, str]  # each trait that would fix a column, and that column


def tablets_of(reader: Reader) -> tuple[dict[str, Traits], Archives]:
    traits, archives = {}, defaultdict(set)
    for row in reader.rows(
        "MATCH (t:Tablet) RETURN t.id AS id, t.provenience AS site, "
        "COUNT { (t)-[:HAS_ENTRY]->() } AS lines, [(t)-[:SEALED_WITH]->(s) | s.id] AS seals"
    ):
        traits[row["id"]] = Traits(site := row["site"] or "", row["lines"])
        for term in (Term("site", site.strip(" ?")), *(Term("seal", s) for s in row["seals"])):
            archives[term].add(row["id"])
    return traits, {term: own for term, own in archives.items() if term.value}


def alike(rows: Sequence[Row], columns: Sequence[str], traits: Mapping[str, Traits]) -> Alike:
    """A trait that fixes a column is left out, or nothing could ever be found."""
    tablets, left_out = {each.tablet for each in rows}, {}
    for trait in Traits._fields:
        keys = {each: getattr(traits[each], trait) for each in tablets}
        for column, at in zip(columns[1:], (1, 2), strict=False):
            if _fixes(keys, {(keys[each.tablet], each[at]) for each in rows}):
                left_out[trait] = column
    blank = {trait: value for trait, value in Traits("", 0)._asdict().items() if trait in left_out}
    return Alike({each: Stratum.of(*traits[each]._replace(**blank)) for each in tablets}, left_out)


def _fixes(keys: Mapping[str, Hashable], found: set[tuple[Hashable, Hashable]]) -> bool:
    """Where most tablets have a key to themselves, one value for each key proves nothing."""
    distinct = len(set(keys.values()))
    return len(found) == distinct > 1 and len(keys) >= 2 * distinct
