"""Messages name a cure for the terminal. In a browser they name the page or control instead."""

import re

_IN_A_BROWSER = {
    r"`kb show(?: (\w+))?` lists (?:the|its) ids": "The page of its tablet lists the lines",
    r"one that `kb show` lists": "one that its tablet's page shows",
    r"Check the id with `kb show`": "Search for it first",
    r"`kb ask (?:seals|clusters)` lists them": "The page of dossiers lists them",
    r"`kb ask` lists them": "The page of questions lists them",
    r"`kb dossier` lists marks": "A dossier's page lists its marks",
    r"`kb note list` shows their ids": "The page of notes lists them",
    r"`kb schema`": "the console's sidebar",
    r", with `--keep mine` or `--keep theirs`": " below",
    r", or add --replace": "",
    r"save it again with --replace": "save it again under that name",
    r"Give --values and --words, or use the explorer's": "Use the",
    r"Add one with `kb values import FILE`": "Add one on the page of sound values",
    r", or name its encoding with --encoding, such as cp1252": "",
    r"Pass each with -p name=value": "Give each under Parameters",
    r" To change the graph, use `kb query --write`\.": "",
    r"`kb fetch --glyphs` gets one, and `kb load --catalog FILE` adds it": "One can be loaded "
    "from a terminal, as the manual's page on input shows",
}


def for_a_browser(message: str) -> str:
    for terminal, browser in _IN_A_BROWSER.items():
        message = re.sub(terminal, browser, message)
    return re.sub(r"(?<=\. )the console's", "The console's", message)
