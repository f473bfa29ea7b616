"""Every relationship type."""

from kb.graph.model.declaration import EdgeType
from kb.graph.model.declaration import Property as P

_AS_CORRECTED = P(
    "as_corrected",
    "string",
    "If a note corrects one of these lines: whether it then fits or breaks the rule, or is gone",
    takes=("fits", "breaks", "gone"),
)

EDGE_TYPES = (
    EdgeType("HAS_ENTRY", ("Tablet",), ("Entry",), "A line of the tablet."),
    EdgeType(
        "SEALED_WITH",
        ("Tablet",),
        ("Seal",),
        "A seal that is impressed on it.",
        (P("uncertain", "boolean", "Whether the editor doubts it at every mention"),),
    ),
    EdgeType("NEXT", ("Entry",), ("Entry",), "The following line of the same tablet."),
    EdgeType(
        "HAS_SIGN",
        ("Entry",),
        ("Sign",),
        "A sign written in the line.",
        (
            P("position", "int", "Its place in the line, from 0; lost signs and gaps take a place"),
            P("damaged", "boolean", "Marked `#`"),
            P("uncertain", "boolean", "Marked `?`"),
            P("restored", "boolean", "In `[ ]` or `< >`"),
            P("written", "string", "The sign as written, if a merge replaces it"),
        ),
    ),
    EdgeType("HAS_NUMERAL", ("Entry",), ("Numeral",), "A numeral in the line."),
    EdgeType(
        "COUNTS", ("Numeral",), ("Sign",), "The sign just before it; none if that is unreadable."
    ),
    EdgeType(
        "AMOUNT_OF", ("Numeral",), ("Sign",), "Its goods, which are inferred and at least 80% sure."
    ),
    EdgeType(
        "RECORDS",
        ("Tablet",),
        ("Sign",),
        "Its decided amounts of these goods, each counted once. There is one for each unit.",
        (
            P("unit", "string", "count or volume, and then any marginal system", takes="few"),
            P("amount", "float", "Their sum, in N01; add only those of one unit", is_inferred=True),
            P("lines", "int", "How many amounts that is"),
            P("numerals", "string[]", "Their ids, with any total that speaks for lost entries"),
            P("is_lower_bound", "boolean", "Whether any amount on the tablet is lost or undecided"),
        ),
    ),
    EdgeType(
        "HAS_DIGIT",
        ("Numeral",),
        ("Digit",),
        "A digit in the numeral.",
        (P("count", "int", "How often it is written"),),
    ),
    EdgeType(
        "DIGIT_OF",
        ("Digit",),
        ("System",),
        "A system that has the digit.",
        (
            P("value", "float", "Its value there"),
            P("max_count", "int", "The most times that it may be written; absent for no limit"),
        ),
    ),
    EdgeType("VARIANT_OF", ("Sign",), ("Sign",), "The sign's base."),
    EdgeType("HAS_PART", ("Sign",), ("Sign",), "A sign inside a compound."),
    EdgeType(
        "READS_AS",
        ("Numeral",),
        ("System",),
        "A possible reading.",
        (
            P("value", "float", "Its value there"),
            P("exact", "string", "That value unrounded", as_number="value"),
        ),
    ),
    EdgeType(
        "CO_OCCURS",
        ("Sign",),
        ("Sign",),
        "Two signs that share an entry; once a pair, so match it without a direction.",
        (
            P("entries", "int", "How many entries they share"),
            P("tablets", "int", "On how many tablets they share one"),
            P(
                "npmi",
                "float",
                "Normalised pointwise mutual information, each tablet weighing the same",
            ),
            P("q", "float", "The false-discovery rate of `sure_tablets` against `expected`"),
            P("example", "string", "A tablet on which they share an entry", takes="ids"),
            P("sure_tablets", "int", "On how many with neither sign restored or queried"),
            P("expected", "float", "On how many they would share one by chance"),
            P("p", "float", "The chance of so many, if this were the only pair tried"),
            P("q_within", "float", "As `q`, against signs shuffled inside their own tablet"),
            P("in_both_halves", "boolean", "Whether p is under 0.05 in each half of the tablets"),
            P(
                "why",
                "string",
                "together in the line, same kind of tablet, or may be chance",
                takes=("together in the line", "same kind of tablet", "may be chance"),
            ),
            P(
                "sequence",
                "string",
                "One that has both signs, and is on most of those tablets",
                takes="ids",
            ),
        ),
        is_symmetric=True,
    ),
    EdgeType(
        "HAS_SEQUENCE",
        ("Entry",),
        ("Sequence",),
        "A sequence written in the line.",
        (P("position", "int", "The place of its first sign, as in HAS_SIGN"),),
    ),
    EdgeType(
        "HAS_SUBSTITUTE",
        ("Sequence",),
        ("Sign",),
        "A sign that somewhere stands in the place of one of its own; for two signs, a variant.",
        (
            P("position", "int", "Which of its signs is replaced, from 0"),
            P("spelling", "string", "The string that is written there"),
            P("tablets", "int", "On how many tablets"),
            P("example", "string", "An entry that has it"),
        ),
    ),
    EdgeType(
        "USED_LIKE",
        ("Sign",),
        ("Sign",),
        "One of the 25 signs whose contexts are most like its own. Both are on 5 tablets or more.",
        (
            P("score", "float", "How alike they are, from 0 to 1; not a probability"),
            P("contexts", "int", "How many contexts they share"),
            P("shared", "string[]", "Up to five of those, the most telling first"),
        ),
    ),
    EdgeType(
        "HAS_FEATURE",
        ("Numeral", "Tablet"),
        ("Feature",),
        "One of the paper's six kinds; tablet-wide features hang on the tablet.",
    ),
    EdgeType(
        "TOTAL", ("Sum",), ("Numeral",), "The total, or each of those that are taken together."
    ),
    EdgeType("TERM", ("Sum",), ("Numeral",), "A numeral that is added."),
    EdgeType("OF", ("Ratio",), ("Sign",), "The object with the larger amount."),
    EdgeType("PER", ("Ratio",), ("Sign",), "The object with the smaller amount."),
    EdgeType(
        "SEEN_IN",
        ("Ratio",),
        ("Numeral", "Entry"),
        "A numeral in a pair of the two objects, or its line if a correction removes it.",
        (
            P("pair", "int", "Numbers the pairs of this ratio"),
            P("side", "string", "of or per", takes=("of", "per")),
            P("holds", "boolean", "False for an exception"),
            P(
                "value",
                "float",
                "The numeral's value in the reading that the ratio needs, if it has one",
            ),
            _AS_CORRECTED,
        ),
    ),
    EdgeType("RATE_OF", ("Rate",), ("Sign",), "The object of a volume that shows it."),
    EdgeType("RATE_PER", ("Rate",), ("Sign",), "An object that is counted for it."),
    EdgeType(
        "SHOWN_BY",
        ("Rate",),
        ("Numeral", "Entry"),
        "A numeral in a place where the rate holds, or its line if a correction removes it.",
        (
            P("place", "int", "Numbers the places of this rate"),
            P("side", "string", "volume or count", takes=("volume", "count")),
            P("equation", "string", "On the volume's side, the amounts: `11 for 11 + 11`"),
            _AS_CORRECTED,
        ),
    ),
    EdgeType(
        "PARALLELS",
        ("Tablet",),
        ("Tablet",),
        "One of the eight tablets most like it.",
        (
            P("score", "float", "How alike they are, from 0.2 to 1; not a probability"),
            P("shared", "string[]", "Up to five things that they share, the rarest first"),
        ),
    ),
    EdgeType(
        "CARRIED_TO",
        ("Numeral",),
        ("Numeral",),
        "Where a total, or the run of entries that starts here, comes again on another tablet.",
        (
            P("kind", "string", "total or run", takes=("total", "run")),
            P("entries", "int", "How many entries come again"),
            P("chance", "float", "Of that by accident; at most 0.1"),
            P("q", "float", "Its false-discovery rate, among all totals or all runs"),
        ),
    ),
    EdgeType("ABOUT", ("Finding", "Note"), (), "What it concerns."),
)
