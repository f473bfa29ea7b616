"""Natural ways to ask which signs go together, and corpora in which none do."""

from dataclasses import replace

import kb
from kb.analysis.accounts.account import is_sure
from kb.evaluation.shuffling import shuffle_signs
from loaders.catalogue import read_catalogue
from loaders.corpus import read_corpus

LINE = "MATCH (x:Sign)<-[g:HAS_SIGN]-(e:Entry)-[h:HAS_SIGN]->(y:Sign)"
PAIR = "RETURN e.tablet AS tablet, x.id AS a, y.id AS b"
UNWOUND = "UNWIND signs AS a UNWIND signs AS b WITH tablet, a, b WHERE a < b RETURN tablet, a, b"
IN_A_LINE = {
    "both ways": f"{LINE} WHERE x.id <> y.id {PAIR}",
    "by id": f"{LINE} WHERE x.id < y.id {PAIR}",
    "by element": f"{LINE} WHERE elementId(x) > elementId(y) {PAIR}",
    "with itself": f"MATCH (e)-[:HAS_SIGN]->(x) MATCH (e)-[:HAS_SIGN]->(y) {PAIR}",
    "collected": "MATCH (e:Entry)-[:HAS_SIGN]->(s) "
    f"WITH e, e.tablet AS tablet, collect(DISTINCT s.id) AS signs {UNWOUND}",
}
WAYS = IN_A_LINE | {
    "by position": f"{LINE} WHERE g.position < h.position {PAIR}",
    "neighbours": f"{LINE} WHERE h.position = g.position + 1 {PAIR}",
    "on a tablet": f"MATCH (t:Tablet) WITH t.id AS tablet, t.signs AS signs {UNWOUND}",
}


def found(frame):
    return frame[frame.q <= 0.05]


def found_in_noise(corpus, catalog, seed, folder, ways=WAYS):
    """How many pairs each way finds, once the signs of the corpus have been shuffled."""
    rows = read_catalogue(catalog, [])
    tablets = [
        replace(each, text=replace(each.text, catalogue=rows.get(key, {})))
        for key, each in read_corpus([corpus]).tablets.items()
    ]
    source = folder / f"shuffled-{seed}.atf"
    source.write_text("".join(map(_as_atf, shuffle_signs(tablets, seed))), "utf-8")
    with kb.open(source.with_suffix("")) as base:
        base.load(source, catalog=catalog)
        return {name: len(found(base.query(each, test=True))) for name, each in ways.items()}


def _as_atf(tablet):
    lines = [f"&{tablet.id} = Shuffled", "@obverse"]
    for label, entry in enumerate(tablet.entries, 1):
        tokens = ["x"] * len(entry.tokens)
        for sign in entry.signs:
            name = f"|{sign.name}|" if "+" in sign.name else sign.name
            tokens[sign.position] = name if is_sure(sign) else f"{name}?"
        lines.append(f"{label}. {' '.join(tokens)} , {'1(N01)' if entry.numerals else ''}")
        lines += ["# header"] * (entry.role == "header")
    return "\n".join(lines) + "\n\n"
