"""Every node type."""

from typing import get_args

from kb.analysis.numerals.systems import COUNTING, SYSTEM_IDS, SYSTEMS
from kb.graph.model.declaration import NodeType, for_each_system, inferred
from kb.graph.model.declaration import Property as P
from kb.graph.model.kinds import FINDING_KINDS
from kb.notes.note import NoteKind, Status
from loaders.records import Damage, Role

_ROLES, _MEASURES = get_args(Role), ("count", "volume")
_BASES = (
    "notation",
    "mate",
    "total",
    "rate",
    "ratio",
    "sum",
    "model",
    "none",
    "note",
    "assumption",
)
_SUM_KINDS = (
    "full",
    "object",
    "implicit",
    "rest",
    "volumes",
    "contents",
    "mixed",
    "together",
    "subset",
)
_CERTAIN_MEASURES = (
    P("volume_tablets", "int", "On how many of those tablets one is certainly a volume"),
    P("volumes", "int", "How many of its numerals are volumes by their digits alone"),
    P("counts", "int", "How many are counts by their digits alone"),
    P("witnesses_volume", "string[]", "Up to three tablets that show those volumes most clearly"),
    P("witnesses_count", "string[]", "The same for those counts"),
)
_AGAINST_CHANCE = (
    P("expected", "float", "On how many tablets it would hold by chance"),
    P("p", "float", "The chance of so many, if this were the only one tried"),
)
_LABEL = inferred(
    *for_each_system("bootstrap", "The paper's classifier: the share of {}"),
    P(
        "bootstrap_system",
        "string",
        "That classifier's choice; absent without evidence",
        takes=SYSTEM_IDS,
    ),
    P(
        "model_system",
        "string",
        "The joint model's choice alone; absent without evidence",
        takes=SYSTEM_IDS,
    ),
    *for_each_system("p", "The probability of {}, from all the evidence"),
    P(
        "system",
        "string",
        "The likeliest system of the likelier measure; absent without evidence",
        takes=SYSTEM_IDS,
    ),
    P("confidence", "float", "The probability of `system`; 1 if certain, noted or assumed"),
    P(
        "basis",
        "string",
        "Its last evidence: notation, mate, total, rate, ratio, sum, model or none. "
        "With note or assumption it is a scholar's word, and no evidence",
        takes=_BASES,
    ),
    P(
        "candidates",
        "string[]",
        "The systems left by that evidence; the model chose among them",
        takes=SYSTEM_IDS,
    ),
    P("value", "float", "The likeliest value; a lower bound unless `damage` is none"),
    P("exact", "string", "That value unrounded: `2 1/60`", as_number="value"),
    P("measure", "string", "Whether `value` is a count or a volume", takes=_MEASURES),
    P("value_confidence", "float", "The probability of `value` and `measure` together"),
    P("system_decided", "boolean", "Whether `confidence` is at least 0.8"),
    P("features", "string[]", "The features that its reasons cite"),
    P("feature_weights", "float[]", "The log odds of those reasons, for `system`"),
    P("decided", "boolean", "Whether `value_confidence` is at least 0.8"),
    P("alternatives", "string", "If it is undecided, each value with its probability"),
    P("measure_reasons", "string[]", "The evidence on count or volume: a kind, and any id"),
    P(
        "measure_odds",
        "float[]",
        "A factor for each; their product is the odds of a volume",
    ),
    P(
        "counting_system",
        "string",
        "Its likeliest system as a count, if that is open",
        takes=COUNTING,
    ),
    P("system_reasons", "string[]", "The evidence on that, in the same form"),
    P("system_odds", "float[]", "Their product is its odds against the other counts"),
)

_GOODS = inferred(
    P("goods", "string", "The likeliest sign for what it counts; absent if unknown", takes="ids"),
    P("goods_confidence", "float", "The probability of `goods`; they are decided from 0.8"),
    P(
        "goods_basis",
        "string",
        "written (in its line), carried (from another) or total. With note they are a scholar's "
        "word or follow from an assumption, and are no evidence",
        takes=("written", "carried", "total", "note"),
    ),
    P("goods_source", "string", "The line that writes `goods`", takes="ids"),
)
_HOLDER = inferred(
    P("holder", "string", "The signs that say whose it is, with `x` and `...` for what is lost"),
    P("holder_confidence", "float", "The probability that those are the holder, and no goods"),
    P("holder_source", "string", "The line of its group that writes it, if not this", takes="ids"),
)
_FUNCTION = inferred(
    P(
        "function",
        "string",
        "goods, holder or header, if it mostly is that; else mixed, or unknown if it is too rare",
        takes=("goods", "holder", "header", "mixed", "unknown"),
    ),
    P("function_assumed", "boolean", "Whether `function` is a scholar's word"),
    P("goods_lines", "string[]", "A line of each tablet on which it is decided to be goods"),
    P("total_lines", "string[]", "Of those tablets, each one's total that names it"),
    P("holder_lines", "string[]", "A line of each tablet on which it is part of a decided holder"),
    P("header_lines", "string[]", "The headers that it opens"),
)

NODE_TYPES = (
    NodeType(
        "Tablet",
        "One text.",
        (
            P("id", "string", "CDLI's P number, or an X number: `P008805`"),
            P("designation", "string", "Its publication: `MDP 26, 117`"),
            P("provenience", "string", "Its find site, from the catalogue", takes="few"),
            P("museum_no", "string", "Its museum number, from the catalogue"),
            P("collection", "string", "Where it is kept, from the catalogue", takes="few"),
            P("period", "string", "Its period, from the catalogue", takes="few"),
            P("height", "float", "In millimetres, from the catalogue"),
            P("width", "float", "In millimetres, from the catalogue"),
            P("thickness", "float", "In millimetres, from the catalogue"),
            P("url", "string", "Its page at CDLI"),
            P("atf", "string", "Its source, whole"),
            P("source", "string", "The file that it came from"),
            P("line", "int", "Its first line in that file"),
            P("comments", "string[]", "Its `$` and `#` lines that belong to no entry"),
            P("header", "string", "The first sign of the entry marked as its header", takes="ids"),
            P("signs", "string[]", "The signs on it, each once, sorted", takes="ids"),
            P(
                "first_object",
                "string",
                "The last sign of its first entry with an amount",
                takes="ids",
            ),
            P("gist", "string", "What it records, as far as that is decided", is_inferred=True),
            P("synthetic", "boolean", "Whether it is from the generated sample"),
            P(
                "grouped_by",
                "string",
                "What shows the groups of its lines, if it has any: labels, order or closing line",
                takes=("labels", "order", "closing line"),
            ),
            P("sealed", "boolean", "Whether its editor mentions a seal"),
            P("cluster", "int", "Its cluster, if it is in one; 1 is the largest", is_inferred=True),
            P("cluster_name", "string", "What marks that cluster", is_inferred=True),
            P("_traits", "string", "Its length and what could set it apart, as JSON"),
            P("_counted", "string", "What it adds to a total, with all the doubt, as JSON"),
            P("_catalogue", "string", "Its catalogue row, as JSON"),
        ),
    ),
    NodeType(
        "Seal",
        "A seal that an editor has identified.",
        (
            P("id", "string", "The lowest of its PES numbers: `PES0329`"),
            P("aliases", "string[]", "Its other numbers, if it has any"),
        ),
    ),
    NodeType(
        "Entry",
        "One line of a tablet.",
        (
            P(
                "id",
                "string",
                "The tablet, and the line's number among its non-blank lines: `P008805:4`",
            ),
            P("tablet", "string", "The id of its tablet", takes="ids"),
            P(
                "label",
                "string",
                "The line's label in the transliteration: `5'`",
                as_number="position",
            ),
            P(
                "surface",
                "string",
                "obverse, reverse, top, `envelope obverse` and so on",
                takes="few",
            ),
            P("column", "int", "Its column, from 1"),
            P("position", "int", "Its place among the tablet's entries, from 0"),
            P("text", "string", "What stands before the numeral, with flags"),
            P("amount", "string", "What stands after the text, with flags"),
            P(
                "sequence",
                "string",
                "Its sign names, with `x` and `...` for what is lost, and `,` for an amount "
                "between them",
            ),
            P("atf", "string", "Its source line, which a correction leaves as it is"),
            P("correction", "string", "The line as a note corrects it"),
            P("as_corrected", "string[]", "Whether it then fits or breaks each sum, ratio or rate"),
            P(
                "role",
                "string",
                "header, entry, summary (a guess from the layout), subscript or edge",
                takes=_ROLES,
            ),
            P("translation", "string", "From `#tr.en:` or an English `@translation` block"),
            P("comments", "string[]", "The editor's remarks in it and below it"),
            P("citation", "string", "As scholars cite it: `MDP 06, 214 obv. 2`"),
            P("break_before", "string", "The editor's words for lines lost above it"),
            P(
                "group",
                "int",
                "The number of its group on the tablet, from 1; absent outside any group",
            ),
            *_HOLDER,
        ),
    ),
    NodeType(
        "Sign",
        "A sign, a variant or a compound.",
        (
            P("id", "string", "Its name, without pipes: `M056~f`, `M175+M131~d`"),
            P(
                "kind",
                "string",
                "simple, variant or compound",
                takes=("simple", "variant", "compound"),
            ),
            P("base", "string", "Its name without variant letters and modifiers", takes="ids"),
            P("count", "int", "How often it is written outside compounds, with any merged into it"),
            P("tablets", "int", "On how many tablets"),
            P("as_header", "int", "How many tablets it heads"),
            P("as_first", "int", "On how many it opens an entry, and does not end it"),
            P("as_inside", "int", "On how many it follows another sign, and is not the last"),
            P("as_object", "int", "On how many it stands just before an amount"),
            *_FUNCTION,
            P("merged_into", "string", "The sign that a merge note puts in its place", takes="ids"),
            P(
                "community",
                "int",
                "Its group in the co-occurrence network; 1 is the largest",
                is_inferred=True,
            ),
            P(
                "p_volume",
                "float",
                "The chance that an amount just after it is a volume; inferred, without notes",
                is_inferred=True,
            ),
            P("object_tablets", "int", "On how many tablets it stands just before an amount"),
            *_CERTAIN_MEASURES,
            P("arithmetic_volumes", "int", "How many more are volumes by a sum, ratio or rate"),
            P("arithmetic_counts", "int", "How many more are counts by those, or by a total"),
            P("_arithmetic_volumes", "string[]", "The ids of those volumes"),
            P("_arithmetic_counts", "string[]", "The ids of those counts"),
        ),
    ),
    NodeType(
        "Sequence",
        "Two signs or more that follow each other in an entry, on two tablets or more.",
        (
            P("id", "string", "Its signs: `M377~e M347 M371`"),
            P("length", "int", "How many signs it has"),
            P("tablets", "int", "On how many tablets it stands"),
            P("sure_tablets", "int", "On how many with no sign restored or queried"),
            P("expected", "float", "On how many it would stand by chance"),
            P("q", "float", "The false-discovery rate of `sure_tablets` against `expected`"),
            P("p", "float", "The chance of so many, if this were the only one tried"),
            P("rank", "int", "From 1: those with q up to 0.05 first, by tablets beyond chance"),
            P(
                "part_of",
                "string",
                "For a fragment, the longer sequence that explains it",
                takes="ids",
            ),
        ),
    ),
    NodeType(
        "Digit",
        "A digit shape.",
        (
            P("id", "string", "Its name: `N14`"),
            P(
                "volume_tablets",
                "string[]",
                "The tablets on which it is the largest digit of a certain volume",
            ),
            P("count_tablets", "string[]", "The same for certain counts"),
            *(
                P(
                    f"witnesses_{key}",
                    "string[]",
                    f"The accepted sums in {key} that carry to it from the digit below",
                )
                for key in SYSTEM_IDS
            ),
        ),
    ),
    NodeType(
        "System",
        "A number system.",
        (
            P("id", "string", "B, C, D or S", takes=SYSTEM_IDS),
            P(
                "name",
                "string",
                "bisexagesimal, capacity, decimal or sexagesimal",
                takes=tuple(system.name for system in SYSTEMS.values()),
            ),
            P("measure", "string", "count or volume", takes=_MEASURES),
        ),
    ),
    NodeType(
        "Numeral",
        "A run of digits. Values are multiples of N01.",
        (
            P("id", "string", "`P008805:4:num`; a second on the line ends `:num:2`"),
            P("tablet", "string", "The id of its tablet", takes="ids"),
            P("object", "string", "The sign just before it, which may end a name", takes="ids"),
            P("object_doubted", "boolean", "Whether the editor restores or queries that sign"),
            P("role", "string", "Its entry's role", takes=_ROLES),
            P(
                "is_total",
                "boolean",
                "Whether it stands where totals do, or closes an accepted sum",
            ),
            P(
                "notation",
                "string",
                "Its digits, without flags: `7(N14) 2(N01)`",
                takes="notations",
            ),
            P("original_notation", "string", "Its digits before a note corrected them"),
            P(
                "corrected",
                "boolean",
                "Whether a note changes it or its object; then it is no evidence",
            ),
            P(
                "damage",
                "string",
                "Where it has lost digits: none, start, end or both",
                takes=get_args(Damage),
            ),
            P(
                "modifier",
                "string",
                "b, c or g, if its digits have `@b`, `@c` or `@g`",
                takes=("b", "c", "g"),
            ),
            P("uncertain", "boolean", "Whether the editor marked a digit with `?`"),
            P("restored", "boolean", "Whether the editor restored or supplied a digit"),
            P("systems", "string[]", "The systems that can read it, sorted", takes=SYSTEM_IDS),
            *for_each_system("value", "Its value in {}; absent without a reading"),
            P(
                "misses",
                "string[]",
                "For a total that does not close on a whole tablet, each sum "
                "that was tried and by how much it misses",
            ),
            *_LABEL,
            *_GOODS,
        ),
    ),
    NodeType(
        "Feature",
        "A fact about a numeral's context.",
        (
            P("id", "string", "`OBJECT=M288`"),
            P("kind", "string", "One of the kinds in docs/schema.md", takes="few"),
            P("value", "string", "A sign, tablet or role"),
            P("support", "int", "How many numerals have it"),
            P("seeds", "int", "How many of those only one system can read"),
            P("rule", "boolean", "Whether it is in the paper's classifier's decision list"),
            *for_each_system(
                "theta", "The paper's classifier: its share for {}; the paper's six kinds only"
            ),
            *for_each_system(
                "weight", "The joint model: its weight for {}; C's is against all counts"
            ),
            P(
                "tablets",
                "int",
                "On how many tablets. From here on, objects and cited features only",
            ),
            *_CERTAIN_MEASURES,
            P("noted", "int", "For an object, how many of its numerals notes label, if any"),
            *(P(f"certain_{key}", "int", f"How many only {key} can read") for key in COUNTING),
            *(
                P(f"witnesses_{key}", "string[]", f"Up to three tablets with those in {key}")
                for key in COUNTING
            ),
        ),
    ),
    NodeType(
        "Sum",
        "A total that equals some of the entries before it.",
        (
            P("id", "string", "Its total's id, with `:sum`"),
            P("tablet", "string", "The id of its tablet", takes="ids"),
            P(
                "kind",
                "string",
                "How the terms were chosen: full, object, implicit, rest, volumes, "
                "contents, mixed, together or subset",
                takes=_SUM_KINDS,
            ),
            P("systems", "string[]", "The systems in which it closes", takes=SYSTEM_IDS),
            P("total", "float", "The total, in the likeliest of those"),
            P("equation", "string", "The sum written out"),
            P(
                "chance",
                "float",
                "How often totals of like size would close as well as all this tablet's do",
            ),
            P("chance_alone", "float", "The same for this total by itself"),
            P(
                "accepted",
                "boolean",
                "Whether it is evidence: that chance is at most 0.05, and it "
                "leaves no line out without a reason",
            ),
            P("skips", "string", "A line at which one of its terms may be lost"),
            P(
                "restored",
                "boolean",
                "Whether it rests on a restored or corrected numeral, which may come from the sum",
            ),
            P(
                "as_corrected",
                "string",
                "fits, if it closes only as notes correct the tablet; breaks, if only as it is "
                "transliterated",
                takes=("fits", "breaks"),
            ),
        ),
    ),
    NodeType(
        "Ratio",
        "An exact ratio that recurs between the amounts of two objects.",
        (
            P("id", "string", "`M056~f:M288:5/2`"),
            P("exact", "string", "`5/2`", as_number="value"),
            P("value", "float", "The same as a number, at least 1"),
            P("measures", "string[]", "The readings that it needs: `count per volume`"),
            P("tablets", "int", "On how many tablets it holds, in half of their pairs or more"),
            P("pairs", "int", "In how many pairs of amounts"),
            P("distinct_pairs", "int", "How many different pairs of notations those are"),
            P("exceptions", "int", "How many pairs of these objects break it"),
            P("q", "float", "Its false-discovery rate; 1 for one pair of amounts repeated"),
            P("strong", "boolean", "Whether it weighs on labels and raises findings"),
            P("holds_on", "string[]", "The ids of those tablets"),
            P("tablets_tried", "int", "How many tablets have a pair of these objects"),
            *_AGAINST_CHANCE,
        ),
    ),
    NodeType(
        "Rate",
        "A volume for each thing counted.",
        (
            P("id", "string", "Its kind, sign and value: `run:M288:1/2`"),
            P(
                "kind",
                "string",
                "run (against the counts before it) or conversion (a total of goods)",
                takes=("run", "conversion"),
            ),
            P(
                "sign",
                "string",
                "For a run, the object of the volumes; else the counted good",
                takes="ids",
            ),
            P("exact", "string", "`1/2`", as_number="value"),
            P("value", "float", "The same as a number"),
            P("tablets", "int", "On how many tablets it holds"),
            P("tablets_tried", "int", "On how many it might have"),
            P("q", "float", "Its false-discovery rate"),
            P("supported", "boolean", "Whether it weighs on labels; if not, it is undecided"),
            *_AGAINST_CHANCE,
        ),
    ),
    NodeType(
        "Finding",
        "Something to check, or a repair made to the input.",
        (
            P("id", "string", "Its kind and target: `broken-ratio:P008791:7:num`"),
            P("kind", "string", "One of the kinds in docs/schema.md", takes=tuple(FINDING_KINDS)),
            P("job", "string", "The stage that raised it", takes=("load", "convert", "label")),
            P("tablet", "string", "The id of its tablet", takes="ids"),
            P("target", "string", "The id of the place to look at", takes="ids"),
            P("message", "string", "What to check, and why"),
            P("suggestion", "string", "A notation that would mend it"),
            P("score", "float", "Its rank, from 0 to 1; not a probability"),
            P(
                "systems",
                "string[]",
                "For a lost amount, the systems that could have it",
                takes=SYSTEM_IDS,
            ),
            P("values", "string[]", "Its value in each of those"),
            P("notations", "string[]", "Its notation in each of those"),
            P(
                "basis",
                "string",
                "What gives it: total, ratio or rate",
                takes=("total", "ratio", "rate"),
            ),
            P("source", "string", "The id of that"),
            P("sure", "boolean", "Whether it has one notation, and its tablet bears the rule out"),
        ),
    ),
    NodeType(
        "Note",
        "Something that a scholar has recorded.",
        (
            P("id", "string", "`note-` and eight characters"),
            P(
                "kind",
                "string",
                "label, goods, assumption, correction, comment, merge, value, dossier or claim",
                takes=get_args(NoteKind),
            ),
            P("text", "string", "The system, line, comment, sign, sound value or selection"),
            P("author", "string", "Who wrote it"),
            P("created", "string", "When, in ISO 8601"),
            P("line", "string", "Its line as it stood then; for a claim, its verdict then"),
            P("target", "string", "The id that it is about now; or its signs, name or claim"),
            P(
                "status",
                "string",
                "attached, moved, superseded, changed, missing or no-reading",
                takes=get_args(Status),
            ),
            P("_target", "string", "The id that it was written about"),
            P("_anchor", "string", "Its line's place among its neighbours, or a claim's tablets"),
        ),
    ),
    NodeType(
        "Build",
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
            P("bootstrap", "string", "The bootstrap's form: full or basic"),
            P("seed", "int", "The random seed"),
            P("_tablets_digest", "string", "A hash of the tablets and their catalogue"),
            P("_notes_digest", "string", "A hash of the notes that the graph has"),
            P("_effects_digest", "string", "A hash of those that can move a label"),
            P(
                "_pending",
                "string",
                "All the tablets, packed, until a job that goes in pieces has ended",
            ),
        ),
    ),
)
