"""The joint model's settings, as `benchmarks/tune.py` chose them without any expert label."""

import json
from pathlib import Path
from typing import NamedTuple

from kb.analysis.labelling.counting import CountingSettings
from kb.analysis.labelling.joint import JointSettings
from kb.analysis.labelling.measure import MeasureSettings

FILE = Path(__file__).with_suffix(".json")


class Tuned(NamedTuple):
    joint: JointSettings
    decisive_weight: float  # for the masked test alone: see `given_decisive`


def tuned(without_fold: int | None = None) -> Tuned:
    """The settings chosen on the whole corpus, or without sight of one reported fold."""
    choices = json.loads(FILE.read_text(encoding="utf-8"))
    chosen = choices["all" if without_fold is None else f"without fold {without_fold}"]
    return Tuned(
        JointSettings(MeasureSettings(**chosen["measure"]), CountingSettings(**chosen["counting"])),
        chosen["decisive_weight"],
    )
