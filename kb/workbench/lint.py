"""All that can be said against a transliteration without the rest of the corpus."""

from collections.abc import Iterator

from kb.analysis.accounts.findings import notation_findings
from loaders.corpus import Edition
from loaders.records import Problem, Tablet


def lint(corpus: Edition) -> list[Problem]:
    of_numerals = (problem for tablet in corpus.tablets.values() for problem in _numerals(tablet))
    return sorted(
        [*corpus.problems, *of_numerals], key=lambda problem: (problem.source, problem.line)
    )


def _numerals(tablet: Tablet) -> Iterator[Problem]:
    for entry in tablet.entries:
        for numeral in entry.numerals:
            for finding in notation_findings([numeral]):
                hint = f" Perhaps {finding.suggestion}." if finding.suggestion else ""
                yield Problem(
                    "numeral", tablet.text.source, entry.line, finding.message + hint, numeral.id
                )
