"""What the label job finds about signs, as rows."""

from kb.graph.tables import Row, Tables, present
from kb.jobs.results import SignResults
from kb.jobs.rows.rounding import brief, figures
from kb.signs.cooccurrence import CoOccurrence
from kb.signs.likeness import Likeness
from kb.signs.sequences import SignSequence


def add_sign_results(tables: Tables, results: SignResults) -> None:
    tables.edges_of("Sign", "CO_OCCURS", "Sign").extend(
        (each.first, each.second, pair_row(each)) for each in results.search.pairs
    )
    for sign, community in results.communities.items():
        tables.set("Sign", sign, {"community": community})
    for rank, sequence in enumerate(results.search.sequences, 1):
        tables.set("Sequence", sequence.id, sequence_row(rank, sequence))
        tables.edges_of("Entry", "HAS_SEQUENCE", "Sequence").extend(
            (each.entry, sequence.id, {"position": each.position}) for each in sequence.occurrences
        )
    for each in results.substitutions:
        row = each._asdict()
        edge = row.pop("sequence"), row.pop("sign"), row
        tables.edges_of("Sequence", "HAS_SUBSTITUTE", "Sign").append(edge)
    tables.edges_of("Sign", "USED_LIKE", "Sign").extend(
        (each.sign, each.other, likeness_row(each)) for each in results.likenesses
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


def likeness_row(found: Likeness) -> Row:
    return {"score": found.score, "contexts": found.contexts, "shared": found.shared}
