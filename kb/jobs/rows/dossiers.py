"""What is found about tablets that belong together, as rows."""

import json

from kb.analysis.results import DossierResults
from kb.graph.tables import Tables
from kb.jobs.rows.rounding import brief


def add_dossier_results(tables: Tables, results: DossierResults) -> None:
    parallels, links, described, clusters = results
    for tablet, (stratum, traits) in described.items():
        text = json.dumps([stratum.length, traits], sort_keys=True, separators=(",", ":"))
        tables.set("Tablet", tablet, {"_traits": text})
    for number, cluster in enumerate(clusters, 1):
        for tablet in cluster.tablets:
            tables.set("Tablet", tablet, {"cluster": number, "cluster_name": cluster.name})
    tables.edges_of("Tablet", "PARALLELS", "Tablet").extend(
        (tablet, other, {"score": score, "shared": shared})
        for tablet, other, score, shared in parallels
    )
    tables.edges_of("Numeral", "CARRIED_TO", "Numeral").extend(
        (source, target, {"kind": kind, "entries": entries, "chance": brief(chance), "q": brief(q)})
        for kind, source, target, entries, chance, q in links
    )
