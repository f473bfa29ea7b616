"""What must hold of the parser for any text. The property test and the fuzzer share it."""

import unicodedata

from kb.analysis.numerals.readings import parse_notation
from kb.notes.corrections import with_notation
from kb.workbench.lint import lint
from loaders.atf import names
from loaders.atf.body import parse_body
from loaders.atf.lines import logical_lines
from loaders.atf.tablet import parse_tablet
from loaders.atf.typography import plain
from loaders.corpus import Edition
from loaders.decoding import decode
from loaders.records import TabletText

PIECES = [
    *"\n\n\n   ,,[]<>|+~#?!*()@$&.'=nxX",
    *("&X000002 = T", "@obverse", "@column 2", "#tr.en: ", "#atf: lang qpc", ">>", "<<", "..."),
    *("($ ", " $)", "\u2e22", "\u2e23", "2N14", "\n@tablet", "\n$ broken", "\n@h1 ", "\n@(o 1) "),
    *("\n@translation ", "\n@label ", "\n@unit ", "\n@end translation"),
    *(
        "\n1. ",
        "\n2'. ",
        "M700",
        "M701~a",
        "1(N01)",
        "2(N14@b)",
        "n(N01)",
        "!(",
        "\u2019",
        "\u2026",
    ),
]


def check_parser(text):
    text = "&X000001 = T\n" + decode(
        text.replace("\0", "").encode("utf-8", "replace").rjust(9), "f"
    )
    corpus = Edition()
    corpus.add_text(text, "f")
    assert all(0 <= problem.line <= text.count("\n") + 1 for problem in lint(corpus))
    is_reported = any(each.kind in ("left-out", "skipped", "duplicate") for each in corpus.problems)
    if not is_reported and "@translation" not in text.lower():  # which may join an earlier tablet
        assert _ink("".join(each.text.atf for each in corpus.tablets.values())) == _ink(text)

    lines = logical_lines(text)
    assert _ink("".join(line.source for line in lines)) == _ink(text)
    entries = parse_tablet(TabletText("X000001", text, "f", 1)).entries
    assert len({entry.id for entry in entries}) == sum(line.kind == "entry" for line in lines)
    for entry in entries:
        for numeral in entry.numerals if not parse_body(entry.body).remarks else ():
            corrected = parse_body(with_notation(entry, numeral, "7(N23)"))
            assert [sign.name for sign in corrected.signs] == [sign.name for sign in entry.signs]
        assert all(names.sign(sign.name) == sign.name for sign in entry.signs)
        assert all(parse_notation(each.notation).digits == each.digits for each in entry.numerals)


def _ink(text):
    return "".join(unicodedata.normalize("NFKD", "".join(map(plain, text.split()))).split())
