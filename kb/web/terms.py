"""The words that need explaining, each explained once on a page."""

from collections.abc import Iterable

from flask import g

from kb.analysis.numerals.systems import SYSTEMS

_SYSTEMS = ", ".join(f"{key} {system.name} ({system.measure}s)" for key, system in SYSTEMS.items())
TERMS = {
    "tablet": "One clay document. CDLI, which publishes the texts, gives it an id like P008805.",
    "ATF": "The plain text in which CDLI transliterates tablets, with a name for each sign.",
    "entry": "One line of a tablet: some signs, and usually a numeral after them.",
    "sign": "A character that is no digit. Signs are named by number, as in M288.",
    "variant": "A form of a sign that the sign list keeps apart, such as M263~a beside M263.",
    "compound": "Two signs or more written as one, such as M153+M342.",
    "digit": "A shape that is pressed into the clay to write numbers, such as N01 or N14.",
    "numeral": "The digits that make one number.",
    "reading": "The value that a numeral has in one number system.",
    "label": "The system, and so the value, that is chosen for a numeral.",
    "total": "An amount, usually on the reverse, that adds up other lines. It closes if it fits.",
    "step": "How many of one digit make the next. It is untested if no accepted sum carries there.",
    "subscript": "A closing line that has no amount.",
    "ratio": "A fixed proportion between the amounts of two objects, on several tablets.",
    "rate": "A fixed volume for each thing counted, such as a ration.",
    "seal": "A seal that was rolled over a tablet. An identified one has a PES number.",
    "dossier": "A set of tablets that may belong together, such as those of one seal.",
    "note": "Something that a scholar records in the store, such as a label or a correction.",
    "store": "The folder or Neo4j database that holds the tablets, the notes and the graph.",
    "system": f"A way of reading the digits: {_SYSTEMS}.",
    "N01": "The single stroke. Every value is a multiple of it.",
    "notation": "A numeral's digits: 2(N14) is the digit N14 written twice.",
    "object": "The sign just before a numeral. It may be the goods, or the end of a name.",
    "goods": "What an amount counts. They are inferred, since a scribe often leaves them out.",
    "holder": "The signs that say whose a line is. The tablets do not say who gives or receives.",
    "function": "What a sign mostly does: it names goods, is part of a holder, or heads a tablet.",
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
    "q_within": "As q, with each tablet's own signs shuffled. If low, the line itself matters.",
    "in_both_halves": "Whether p is under 0.05 in each of two fixed halves of the tablets.",
    "claim": "A statement about signs or amounts that can be tested against chance.",
    "chance": "How often as much would come about by accident.",
    "npmi": "How closely two signs keep company: -1 never, 0 as by chance, 1 always.",
    "score": "A rank from 0 to 1, and not a probability.",
    "pair": "Amounts of two objects in one group or, outside any group, near each other.",
    "group": "Lines that the scribe wrote as one unit, such as an owner and his animals.",
    "run": "All the counts since the volume's sign last stood on the tablet.",
    "conversion": "What one of a good holds, if a total in grain is for counted goods.",
    "mate": "Another numeral of the same object on the same tablet. Mates share a system.",
    "mark": "Something that a dossier has more often than other tablets, and than chance gives.",
    "witness": "A tablet, sum or numeral that can tell for or against something, and does.",
    "feature": "A fact about a numeral's context that the classifiers learn from.",
    "community": "A set of signs that share entries more with each other than with the rest.",
    "family": "A sign with its variants, and the compounds that start with it.",
    "cluster": "Tablets whose contents put them together in every run of the search. A proposal.",
    "sequence": "Signs that follow each other in one entry, on two tablets or more.",
    "sure_tablets": "Those on which the editor has restored or queried none of its signs.",
    "expected": "On how many tablets it would be seen by chance, as in a shuffled corpus.",
    "likeness": "How far two signs have the same neighbours, places and digits, from 0 to 1.",
}
# Nearly every table has such a column, so only the glossary explains these.
_EVERYWHERE = ("tablet", "entry", "sign", "numeral", "label", "total", "note", "mark")
_COLUMNS = {
    "systems": "system",
    "pairs": "pair",
    "mean_confidence": "confidence",
    "bootstrap_system": "system",
}


def unexplained(words: Iterable[str]) -> list[tuple[str, str]]:
    """Those of these words, or column names, that this page has yet to explain."""
    explained: set[str] = g.setdefault("explained", set())
    terms = dict.fromkeys(_COLUMNS.get(word, word) for word in words if word not in _EVERYWHERE)
    new = [term for term in terms if term in TERMS and term not in explained]
    explained.update(new)
    return [(term.replace("_", " "), TERMS[term]) for term in new]
