"""Tablets to try, from a file or as pasted, where a few bare lines will do."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from kb.common.errors import KbError
from kb.common.remarks import Remarks
from loaders.atf.tablet import parse_tablet
from loaders.corpus import SUFFIXES, Edition
from loaders.decoding import normalised
from loaders.errors import InputError
from loaders.files import read_files
from loaders.records import Tablet
from loaders.summaries import summed_up

_UNNAMED_ID = "X999999"
_UNNAMED = f"&{_UNNAMED_ID} = An unnamed tablet\n"


def tablets_to_try(
    file: str | Path | None,
    text: str | None,
    encoding: str | None,
    remarks: Remarks,
) -> list[Tablet]:
    if file is None and text is None:
        return []
    corpus = Edition()
    for name, atf in _texts(file, text, encoding):
        heading = "" if re.search(r"^\W*&", atf, re.M) else _UNNAMED
        before = len(corpus.problems)
        corpus.add_text(heading + atf, name)
        added = heading.count("\n")
        problems = corpus.problems[before:]
        as_typed = (replace(problem, line=max(0, problem.line - added)) for problem in problems)
        remarks.add(*summed_up(as_typed))
        if heading and (unnamed := corpus.tablets.get(_UNNAMED_ID)):
            corpus.tablets[_UNNAMED_ID] = parse_tablet(replace(unnamed.text, line=0))
    tablets = list(corpus.tablets.values())
    if not any(entry.signs or entry.numerals for tablet in tablets for entry in tablet.entries):
        raise KbError("No proto-Elamite line was found. Write each as in '1. M288 , 2(N01)'.")
    return tablets


def _texts(
    file: str | Path | None, text: str | None, encoding: str | None
) -> Iterator[tuple[str, str]]:
    if text is not None:
        yield "the text", normalised(text)
    if file is None:
        return
    try:
        for text_file in read_files(file, SUFFIXES):
            yield text_file.name, text_file.text(encoding)
    except InputError as error:
        raise KbError(str(error)) from None
