"""The words that need explaining, each explained once on a page."""

from collections.abc import Iterable

from flask import g

from kb.numerals.systems import SYSTEMS

_SYSTEMS = ", ".join(f"{key} {each.name} ({each.measure}s)" for key, each in SYSTEMS.items())
TERMS = {
    "system": f"A way of reading the digits: {_SYSTEMS}.",
    "N01": "The single stroke. Every value is a multiple of it.",
    "notation": "A numeral's digits: 2(N14) is the digit N14 written twice.",
    "object": "The sign just before a numeral, which is taken to be what it counts.",
    "header": "The first sign of the line that the editor marks as a tablet's heading.",
    "measure": "Whether an amount is a count or a volume.",
    "certain": "Only one system can read the digits, and the editor restored or queried none.",
    "inferred": "Chosen from arithmetic and context, and so possibly wrong.",
    "noted": "Given by a scholar's label or assumption, and so no evidence.",
    "confidence": "The probability that the system is right.",
    "value_confidence": "The probability that the value is right. Systems may agree on a value.",
    "decided": "Whether the value is at least 80% sure. Do not quote one that is not.",
    "basis": "The evidence that last narrowed it down; model is the context alone.",
    "candidates": "The systems that the evidence leaves, before the context chooses.",
    "damage": "Where digits are lost. The value is then only a lower bound.",
    "q": "The share of results this strong that would be accidents. Trust one under 0.05.",
    "p": "The chance of a result this clear by accident, if this is the only claim that you tried.",
    "chance": "How often as much would come about by accident.",
    "npmi": "How closely two signs keep company: -1 never, 0 as by chance, 1 always.",
    "score": "A rank from 0 to 1, and not a probability.",
    "pair": "Amounts of two objects in one group or, outside any group, near each other.",
    "group": "Lines that the scribe wrote as one unit, such as an owner and his animals.",
    "run": "All the counts since the volume's sign last stood on the tablet.",
    "conversion": "What one of a good holds, if a total in grain is for counted goods.",
    "feature": "A fact about a numeral's context that the classifiers learn from.",
    "community": "A set of signs that share entries more with each other than with the rest.",
    "family": "A sign with its variants, and the compounds that start with it.",
    "cluster": "Tablets whose contents put them together in every run of the search. A proposal.",
    "sequence": "Signs that follow each other in one entry, on two tablets or more.",
    "sure_tablets": "Those on which the editor has restored or queried none of its signs.",
    "expected": "On how many tablets it would stand if signs were dealt again within their places.",
    "likeness": "How far two signs have the same neighbours, places and digits, from 0 to 1.",
}
_COLUMNS = {
    "systems": "system",
    "pairs": "pair",
    "mean_confidence": "confidence",
    "bootstrap_system": "system",
}


def unexplained(words: Iterable[str]) -> list[tuple[str, str]]:
    """Those of these words, or column names, that this page has yet to explain."""
    explained: set[str] = g.setdefault("explained", set())
    terms = dict.fromkeys(_COLUMNS.get(word, word) for word in words)
    new = [term for term in terms if term in TERMS and term not in explained]
    explained.update(new)
    return [(term.replace("_", " "), TERMS[term]) for term in new]
