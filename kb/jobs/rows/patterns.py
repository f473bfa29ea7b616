"""What is found about signs, and about tablets that belong together, as rows."""

import json

from kb.analysis.results import DossierResults, Results
from kb.analysis.signs.cooccurrence import CoOccurrence
from kb.analysis.signs.likeness import Likeness
from kb.analysis.signs.sequences import SignSequence
from kb.graph.tables import Row, Tables, present
from kb.jobs.rows.rounding import brief, figures


def add_sign_results(tables: Tables, results: Results) -> None:
    communities, substitutions, likenesses = results.of_signs
    tables.edges_of("Sign", "CO_OCCURS", "Sign").extend(
        (pair.first, pair.second, pair_row(pair)) for pair in results.signs.pairs
    )
    for sign, community in communities.items():
        tables.set("Sign", sign, {"community": community})
    for rank, sequence in enumerate(results.signs.sequences, 1):
        tables.set("Sequence", sequence.id, sequence_row(rank, sequence))
        tables.edges_of("Entry", "HAS_SEQUENCE", "Sequence").extend(
            (occurrence.entry, sequence.id, {"position": occurrence.position})
            for occurrence in sequence.occurrences
        )
    for substitution in substitutions:
        row = substitution._asdict()
        edge = row.pop("sequence"), row.pop("sign"), row
        tables.edges_of("Sequence", "HAS_SUBSTITUTE", "Sign").append(edge)
    tables.edges_of("Sign", "USED_LIKE", "Sign").extend(
        (likeness.sign, likeness.other, likeness_row(likeness)) for likeness in likenesses
    )


def pair_row(pair: CoOccurrence) -> Row:
    return figures(pair.tested) | present(
        entries=pair.entries,
        tablets=pair.tablets,
        sure_tablets=pair.tested.seen,
        npmi=round(pair.npmi, 4),
        example=pair.example,
        q_within=brief(pair.q_within),
        in_both_halves=pair.in_both_halves,
        why=pair.why,
        sequence=pair.sequence,
    )


def sequence_row(rank: int, sequence: SignSequence) -> Row:
    return figures(sequence.tested) | {
        "length": len(sequence.signs),
        "tablets": sequence.tablets,
        "sure_tablets": sequence.tested.seen,
        "rank": rank,
        "part_of": sequence.part_of and " ".join(sequence.part_of),
    }


def likeness_row(likeness: Likeness) -> Row:
    return {"score": likeness.score, "contexts": likeness.contexts, "shared": likeness.shared}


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
