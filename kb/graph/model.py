"""Every node and relationship type, declared once.

Constraints, loading, exports, query warnings, `kb schema` and the reference page come from this.
"""

from kb.graph.declaration import EdgeType, NodeType, for_each_system
from kb.graph.declaration import Property as P

_NODES = (
    NodeType(
        "Tablet",
        "load",
        "One text.",
        (
            P("id", "string", "CDLI's P number, or an X number: `P008805`"),
            P("designation", "string", "Its publication: `MDP 26, 117`"),
            P("provenience", "string", "Its find site, from the catalogue"),
            P("museum_no", "string", "Its museum number, from the catalogue"),
            P("collection", "string", "Where it is kept, from the catalogue"),
            P("period", "string", "Its period, from the catalogue"),
            P("height", "float", "In millimetres, from the catalogue"),
            P("width", "float", "In millimetres, from the catalogue"),
            P("thickness", "float", "In millimetres, from the catalogue"),
            P("url", "string", "Its page at CDLI"),
            P("atf", "string", "Its source, whole"),
            P("source", "string", "The file that it came from"),
            P("line", "int", "Its first line in that file"),
            P("comments", "string[]", "Its `$` and `#` lines that belong to no entry"),
            P("header", "string", "The first sign of the entry marked as its header"),
            P("signs", "string[]", "The signs on it, each once, sorted"),
            P("first_object", "string", "The last sign of its first entry with an amount"),
            P("synthetic", "boolean", "Whether it is from the generated sample"),
            P("_catalogue", "string", "Its catalogue row, as JSON"),
            P("_digest", "string", "A hash of its source and corrections"),
        ),
    ),
    NodeType(
        "Entry",
        "load",
        "One line of a tablet.",
        (
            P(
                "id",
                "string",
                "The tablet, and the line's number among its non-blank lines: `P008805:4`",
            ),
            P("tablet", "string", "The id of its tablet"),
            P("label", "string", "The line's label in the transliteration: `5'`"),
            P("surface", "string", "obverse, reverse, top, `envelope obverse` and so on"),
            P("column", "int", "Its column, from 1"),
            P("position", "int", "Its place among the tablet's entries, from 0"),
            P("text", "string", "What stands before the numeral, with flags"),
            P("sequence", "string", "Its sign names, with `x` and `...` for what is lost"),
            P("atf", "string", "Its source line, which a correction leaves as it is"),
            P("correction", "string", "The line as a note corrects it"),
            P(
                "role",
                "string",
                "header, entry, summary (a guess from the layout), subscript or edge",
            ),
            P("translation", "string", "From `#tr.en:`"),
            P("comments", "string[]", "The `#` and `>>` lines below it"),
        ),
    ),
    NodeType(
        "Sign",
        "load",
        "A sign, a variant or a compound.",
        (
            P("id", "string", "Its name, without pipes: `M056~f`, `M175+M131~d`"),
            P("kind", "string", "simple, variant or compound"),
            P("base", "string", "Its name without variant letters and modifiers"),
            P("count", "int", "How often it is written, not counting uses inside compounds"),
            P("tablets", "int", "On how many tablets"),
            P(
                "community",
                "int",
                "Its group in the co-occurrence network; 1 is the largest",
                "label",
            ),
        ),
    ),
    NodeType("Digit", "load", "A digit shape.", (P("id", "string", "Its name: `N14`"),)),
    NodeType(
        "System",
        "load",
        "A number system.",
        (
            P("id", "string", "B, C, D or S"),
            P("name", "string", "bisexagesimal, capacity, decimal or sexagesimal"),
            P("measure", "string", "count or volume"),
        ),
    ),
    NodeType(
        "Numeral",
        "load",
        "A run of digits. Values are multiples of N01.",
        (
            P("id", "string", "`P008805:4:num`; a second on the line ends `:num:2`"),
            P("tablet", "string", "The id of its tablet"),
            P("object", "string", "The id of the sign that it counts"),
            P("role", "string", "Its entry's role"),
            P("notation", "string", "Its digits, without flags: `7(N14) 2(N01)`"),
            P("original_notation", "string", "Its digits before a note corrected them"),
            P("damage", "string", "Where it has lost digits: none, start, end or both"),
            P("modifier", "string", "b, c or g, if a digit has `@b`, `@c` or `@g`"),
            P("uncertain", "boolean", "Whether the editor marked a digit with `?`"),
            P("restored", "boolean", "Whether the editor restored or supplied a digit"),
            P("systems", "string[]", "The systems that can read it, sorted", "convert"),
            *for_each_system("value", "Its value in {}; absent without a reading", "convert"),
            *for_each_system("bootstrap", "The paper's classifier: the share of {}", "label"),
            P(
                "bootstrap_system",
                "string",
                "That classifier's choice; absent without evidence",
                "label",
            ),
            P(
                "model_system",
                "string",
                "The joint model's choice alone; absent without evidence",
                "label",
            ),
            *for_each_system("p", "The probability of {}, from all the evidence", "label"),
            P("system", "string", "The likeliest system; absent without evidence", "label"),
            P("confidence", "float", "The probability of `system`; 1 only when certain", "label"),
            P(
                "basis",
                "string",
                "What narrowed it last: notation, note, sum, ratio, model or none",
                "label",
            ),
            P(
                "candidates",
                "string[]",
                "The systems left by that evidence; the model chose among them",
                "label",
            ),
            P(
                "value",
                "float",
                "The likeliest value; a lower bound unless `damage` is none",
                "label",
            ),
            P("exact", "string", "That value unrounded: `2 1/60`", "label"),
            P("measure", "string", "Whether `value` is a count or a volume", "label"),
            P(
                "value_confidence",
                "float",
                "The probability of `value` and `measure` together",
                "label",
            ),
            P("features", "string[]", "The joint model's strongest features for it", "label"),
            P(
                "feature_weights",
                "float[]",
                "Their log odds for `model_system` over the next best",
                "label",
            ),
        ),
    ),
    NodeType(
        "Feature",
        "label",
        "A fact about a numeral's context.",
        (
            P("id", "string", "`OBJECT=M288`"),
            P("kind", "string", "One of the kinds in docs/methods.md"),
            P("value", "string", "A sign, tablet or role"),
            P("support", "int", "How many numerals have it"),
            P("seeds", "int", "How many of those have only one possible system"),
            P("rule", "boolean", "Whether it is in the paper's classifier's decision list"),
            *for_each_system(
                "theta", "The paper's classifier: its share for {}; the paper's six kinds only"
            ),
            *for_each_system("weight", "The joint model: what it adds to the score of {}"),
        ),
    ),
    NodeType(
        "Sum",
        "label",
        "A total that equals some of the entries before it.",
        (
            P("id", "string", "Its total's id, with `:sum`"),
            P("tablet", "string", "The id of its tablet"),
            P(
                "kind",
                "string",
                "How the terms were chosen: full, object, implicit, system or subset",
            ),
            P("systems", "string[]", "The systems in which it closes"),
            P("total", "float", "The total, in the likeliest of those"),
            P("equation", "string", "The sum written out"),
            P("chance", "float", "The share of the corpus's totals that would fit as well"),
            P("accepted", "boolean", "Whether that chance is low enough to count as evidence"),
            P(
                "restored",
                "boolean",
                "Whether it rests on a restored numeral, which may come from the sum",
            ),
        ),
    ),
    NodeType(
        "Ratio",
        "label",
        "An exact ratio that recurs between the amounts of two objects.",
        (
            P("id", "string", "`M056~f:M288:5/2`"),
            P("exact", "string", "`5/2`"),
            P("value", "float", "The same as a number, at least 1"),
            P("measures", "string[]", "The readings that it needs: `count per volume`"),
            P("tablets", "int", "On how many tablets it holds"),
            P("pairs", "int", "In how many pairs of amounts"),
            P("distinct_pairs", "int", "How many different pairs of notations those are"),
            P("exceptions", "int", "How many pairs of these objects break it"),
            P("q", "float", "Its false-discovery rate"),
            P("strong", "boolean", "Whether it weighs on labels and raises findings"),
        ),
    ),
    NodeType(
        "Finding",
        None,
        "Something to check, or a repair made to the input.",
        (
            P("id", "string", "Its kind and target: `broken-ratio:P008791:7:num`"),
            P("kind", "string", "One of the kinds in docs/workbench.md"),
            P("job", "string", "The job that raised it"),
            P("tablet", "string", "The id of its tablet"),
            P("target", "string", "The id of the place to look at"),
            P("message", "string", "What to check, and why"),
            P("suggestion", "string", "A notation that would mend it"),
            P("score", "float", "Its rank, from 0 to 1; not a probability"),
        ),
    ),
    NodeType(
        "Note",
        None,
        "A scholar's label, correction or comment.",
        (
            P("id", "string", "`note-` and eight characters"),
            P("kind", "string", "label, correction or comment"),
            P("text", "string", "The system, the corrected line or the comment"),
            P("author", "string", "Who wrote it"),
            P("created", "string", "When, in ISO 8601"),
            P("line", "string", "Its line as it stood then"),
            P("target", "string", "The id that it is about now"),
            P("status", "string", "attached, moved, superseded, changed, missing or no-reading"),
            P("_target", "string", "The id that it was written about"),
            P("_anchor", "string", "Its line's place among its neighbours"),
        ),
    ),
    NodeType(
        "Build",
        None,
        "What the store holds and how it was made. There is one.",
        (
            P("id", "string", "`build`"),
            P("format", "int", "The store's format version"),
            P("version", "string", "The release that wrote it"),
            P(
                "complete",
                "boolean",
                "False while a job is writing to Neo4j, or if one was cut off",
            ),
            P("synthetic", "boolean", "Whether the tablets are the generated sample"),
            P("sources", "string[]", "What was loaded"),
            P("source_hashes", "string[]", "The SHA-256 of each source's files"),
            P("method", "string", "What decides `system`: combined, model or bootstrap"),
            P("selection", "string", "The bootstrap's rule selection: confidence or frequency"),
            P("seed", "int", "The random seed"),
            P(
                "current_jobs",
                "string[]",
                "The jobs whose results matched the tablets when this was written",
            ),
            P("stale_jobs", "string[]", "The jobs that last ran on other tablets"),
            P("_notes_digest", "string", "A hash of the notes that the labels took in"),
        ),
    ),
)

_EDGES = (
    EdgeType("HAS_ENTRY", ("Tablet",), ("Entry",), "load", "A line of the tablet."),
    EdgeType("NEXT", ("Entry",), ("Entry",), "load", "The following line of the same tablet."),
    EdgeType(
        "HAS_SIGN",
        ("Entry",),
        ("Sign",),
        "load",
        "A sign written in the line.",
        (
            P("position", "int", "Its place in the line, from 0; lost signs and gaps take a place"),
            P("damaged", "boolean", "Marked `#`"),
            P("uncertain", "boolean", "Marked `?`"),
            P("restored", "boolean", "In `[ ]` or `< >`"),
        ),
    ),
    EdgeType("HAS_NUMERAL", ("Entry",), ("Numeral",), "load", "A numeral in the line."),
    EdgeType(
        "COUNTS",
        ("Numeral",),
        ("Sign",),
        "load",
        "The sign just before it; none if that is unreadable.",
    ),
    EdgeType(
        "HAS_DIGIT",
        ("Numeral",),
        ("Digit",),
        "load",
        "A digit in the numeral.",
        (P("count", "int", "How often it is written"),),
    ),
    EdgeType(
        "DIGIT_OF",
        ("Digit",),
        ("System",),
        "load",
        "A system that has the digit.",
        (
            P("value", "float", "Its value there"),
            P("max_count", "int", "The most times that it may be written; absent for no limit"),
        ),
    ),
    EdgeType("VARIANT_OF", ("Sign",), ("Sign",), "load", "The sign's base."),
    EdgeType("HAS_PART", ("Sign",), ("Sign",), "load", "A sign inside a compound."),
    EdgeType(
        "READS_AS",
        ("Numeral",),
        ("System",),
        "convert",
        "A possible reading.",
        (
            P("value", "float", "Its value there"),
            P("exact", "string", "That value unrounded"),
        ),
    ),
    EdgeType(
        "CO_OCCURS",
        ("Sign",),
        ("Sign",),
        "label",
        "Two signs that share an entry; once a pair, so match it without a direction.",
        (
            P("entries", "int", "How many entries they share"),
            P("tablets", "int", "On how many tablets they share one"),
            P(
                "npmi",
                "float",
                "Normalised pointwise mutual information, each tablet weighing the same",
            ),
            P("q", "float", "The false-discovery rate, counting each tablet once"),
            P("example", "string", "A tablet on which they share an entry"),
        ),
    ),
    EdgeType(
        "HAS_FEATURE",
        ("Numeral", "Tablet"),
        ("Feature",),
        "label",
        "One of the paper's six kinds; tablet-wide features hang on the tablet.",
    ),
    EdgeType("TOTAL", ("Sum",), ("Numeral",), "label", "The summary numeral."),
    EdgeType("TERM", ("Sum",), ("Numeral",), "label", "A numeral that is added."),
    EdgeType("OF", ("Ratio",), ("Sign",), "label", "The object with the larger amount."),
    EdgeType("PER", ("Ratio",), ("Sign",), "label", "The object with the smaller amount."),
    EdgeType(
        "SEEN_IN",
        ("Ratio",),
        ("Numeral",),
        "label",
        "A numeral in a pair of the two objects.",
        (
            P("pair", "int", "Numbers the pairs of this ratio"),
            P("side", "string", "of or per"),
            P("holds", "boolean", "False for an exception"),
            P(
                "value",
                "float",
                "The numeral's value in the reading that the ratio needs, if it has one",
            ),
        ),
    ),
    EdgeType("ABOUT", ("Finding", "Note"), (), None, "What it concerns."),
)

NODES = {node.label: node for node in _NODES}
EDGES = {edge.type: edge for edge in _EDGES}
DECLARED: dict[str, NodeType | EdgeType] = {**NODES, **EDGES}


def constraints() -> list[str]:
    """The schema, as Neo4j takes it."""
    return [
        f"CREATE CONSTRAINT kb_{label.lower()}_id IF NOT EXISTS "
        f"FOR (n:{label}) REQUIRE n.id IS UNIQUE"
        for label in NODES
    ]
