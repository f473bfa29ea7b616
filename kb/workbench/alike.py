"""Which tablets are alike, and so may change places in a test of rows?

They are those of one site and of about one length. But if a query's own column is the site, then
tablets of one site could never differ in it. Such a trait is left out.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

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
        site = row["site"] or ""
        traits[row["id"]] = Traits(site, row["lines"])
        archives[Term("site", site.strip(" ?"))].add(row["id"])
        for seal in row["seals"]:
            archives[Term("seal", seal)].add(row["id"])
    return traits, {term: tablets for term, tablets in archives.items() if term.value}


def alike(rows: Sequence[Row], columns: Sequence[str], traits: Mapping[str, Traits]) -> Alike:
    """`columns` are the names of the rows' own: the tablet, `a`, and `b` or `value`."""
    tablets, left_out = {row.tablet for row in rows}, {}
    for trait in Traits._fields:
        of_tablet = {tablet: getattr(traits[tablet], trait) for tablet in tablets}
        for index in (1, 2):
            if _fixes(of_tablet, {(of_tablet[row.tablet], row[index]) for row in rows}):
                left_out[trait] = columns[index]

    def stratum(tablet: str) -> Stratum:
        site, length = traits[tablet]
        return Stratum.of("" if "site" in left_out else site, 0 if "length" in left_out else length)

    return Alike({tablet: stratum(tablet) for tablet in tablets}, left_out)


def _fixes(trait_of_tablet: Mapping[str, Hashable], with_cells: set[tuple[Hashable, Any]]) -> bool:
    """Whether each value of the trait has one cell, though most tablets share their value."""
    values = len(set(trait_of_tablet.values()))
    return len(with_cells) == values > 1 and len(trait_of_tablet) >= 2 * values
