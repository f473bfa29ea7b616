"""Parallels and links between tablets, as rows."""

from collections.abc import Iterable

from kb.dossiers.links import Link
from kb.dossiers.parallels import Parallel
from kb.graph.tables import Tables
from kb.jobs.rows.rounding import brief


def add_parallels_and_links(
    tables: Tables, parallels: Iterable[Parallel], links: Iterable[Link]
) -> None:
    tables.edges_of("Tablet", "PARALLELS", "Tablet").extend(
        (tablet, other, {"score": score, "shared": shared})
        for tablet, other, score, shared in parallels
    )
    tables.edges_of("Numeral", "CARRIED_TO", "Numeral").extend(
        (a.id, b.id, {"kind": kind, "entries": entries, "chance": brief(chance), "q": brief(q)})
        for kind, a, b, entries, chance, q in links
    )
