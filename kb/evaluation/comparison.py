"""One of the paper's figures beside ours."""

import tomllib
from pathlib import Path
from typing import Any, NamedTuple

PAPER: dict[str, Any] = tomllib.loads(Path(__file__).with_name("paper.toml").read_text("utf-8"))

_CLOSE = 0.05


class Comparison(NamedTuple):
    topic: str
    claim: str
    paper: object
    ours: object
    verdict: str  # same, close (within 5%), differs, or not comparable
    remark: str = ""


def figure(topic: str, claim: str, paper: float, ours: float, remark: str = "") -> Comparison:
    if ours == paper:
        verdict = "same"
    elif abs(ours - paper) <= _CLOSE * paper:
        verdict = "close"
    else:
        verdict = "differs"
    return Comparison(topic, claim, paper, ours, verdict, remark)


def verdict(holds: bool) -> str:
    return "same" if holds else "differs"
