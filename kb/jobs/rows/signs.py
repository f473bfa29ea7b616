"""What the label job finds about signs, as rows."""

from kb.graph.tables import Row, Tables
from kb.jobs.results import SignResults
from kb.jobs.rows.rounding import brief
from kb.signs.sequences import SignSequence


def add_sign_results(tables: Tables, results: SignResults) -> None:
    for a, b, entries, tablets, npmi, q, example in results.co_occurrences:
        properties = {
            "entries": entries,
            "tablets": tablets,
            "npmi": round(npmi, 4),
            "q": brief(q),
            "example": example,
        }
        tables.edges_of("Sign", "CO_OCCURS", "Sign").append((a, b, properties))
    for sign, community in results.communities.items():
        tables.set("Sign", sign, {"community": community})
    for rank, sequence in enumerate(results.sequences, 1):
        tables.set("Sequence", sequence.id, _sequence_row(sequence) | {"rank": rank})
        tables.edges_of("Entry", "HAS_SEQUENCE", "Sequence").extend(
            (each.entry, sequence.id, {"position": each.position}) for each in sequence.occurrences
        )
    for each in results.substitutions:
        row = each._asdict()
        edge = row.pop("sequence"), row.pop("sign"), row
        tables.edges_of("Sequence", "HAS_SUBSTITUTE", "Sign").append(edge)
    tables.edges_of("Sign", "USED_LIKE", "Sign").extend(
        (sign, other, {"score": score, "contexts": contexts, "shared": shared})
        for sign, other, score, contexts, shared in results.likenesses
    )


def _sequence_row(sequence: SignSequence) -> Row:
    return {
        "length": len(sequence.signs),
        "tablets": sequence.tablets,
        "sure_tablets": sequence.sure_tablets,
        "expected": brief(sequence.expected),
        "q": brief(sequence.q),
        "part_of": sequence.part_of and " ".join(sequence.part_of),
    }
