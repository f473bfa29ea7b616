"""The kinds of finding, feature and reason that the graph has, and what each means."""

FINDING_KINDS = {
    "broken-ratio": "A pair breaks a strong ratio.",
    "total-off": "A total is one impression from its sum, as at most 5% of like totals would be.",
    "two-counting-systems": "No one system reads all of a tablet's counts.",
    "invalid-notation": "No system reads a numeral.",
    "digit-order": "A numeral's digits are out of order.",
    "digit-value": "Arithmetic gives a value to a digit of no system.",
    "conflict": "Arithmetic contradicts the context or a note.",
    "against-assumption": "A numeral's digits contradict an assumption.",
    "lost-amount": "Arithmetic gives a lost amount back.",
    "unreadable": "A part of the input could not be read.",
    "repair": "A slip in the input was repaired.",
    "structure": "The input's tags or line labels are amiss.",
    "translation": "An editor's translation gives another number than ours.",
}

FEATURE_KINDS = {
    "OBJECT": "The sign just before the numeral",
    "OBJECT_FAMILY": "That sign without its variant",
    "SAME_ENTRY": "A sign of its line",
    "ROLE": "Whether its line is an entry, a total or the like",
    "TABLET": "Its tablet",
    "FIRST_SIGN": "The tablet's first sign",
    "SAME_TABLET": "Any sign of the tablet",
    "IMPLICIT_OBJECT": "The object of the tablet's first amount",
    "TABLET_OBJECT": "Any object of the tablet",
    "TABLET_FAMILY": "Such an object without its variant",
}

REASON_KINDS = {
    "base": "How common each answer is when nothing is known",
    "object": "The object",
    "line": "Other signs in or beside the line",
    "signs": "The signs on the tablet",
    "place": "Being a total, or having no object",
    "previous": "The line that it continues",
    "digits": "Its own digits",
    "mate": "The digits of its object's other lines",
    "tablet": "The digits of other objects",
    "size": "Its largest digit",
    "order": "Whether its digits descend in one measure only",
    "total": "A total that it would exceed as a volume",
    "rate": "A supported rate",
    "ratio": "A strong ratio",
    "sum": "An accepted sum",
    "slight": "Factors too small to list",
    "even": "No context, in place of the model",
    "paper": "The paper's classifier, in place of the model",
}
