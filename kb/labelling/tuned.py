"""The classifiers' settings, as `benchmarks/tune.py` chose them without any expert label."""

import json
from pathlib import Path
from typing import NamedTuple

from kb.labelling.bootstrap import BootstrapSettings
from kb.labelling.joint import JointSettings

FILE = Path(__file__).with_suffix(".json")


class Tuned(NamedTuple):
    joint: JointSettings
    bootstrap: dict[str, BootstrapSettings]  # by rule selection


def tuned(without_fold: int | None = None) -> Tuned:
    """The settings chosen on the whole corpus, or without sight of one reported fold."""
    choices = json.loads(FILE.read_text(encoding="utf-8"))
    chosen = choices["all" if without_fold is None else f"without fold {without_fold}"]
    return Tuned(
        JointSettings(**chosen.pop("joint")),
        {selection: BootstrapSettings(**values) for selection, values in chosen.items()},
    )
