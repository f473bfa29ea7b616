"""Time and memory, beside a baseline measured in the same minutes."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from statistics import median
from typing import NamedTuple

PYTHON = (sys.executable,)
KB = (*PYTHON, "-m", "kb")
# The time that this takes is a *floor*, by which machines can be compared.
FLOOR = (*PYTHON, "-c", "import pandas, scipy.sparse, scipy.optimize")

# A child's peak memory starts at its parent's, so a small process stands between.
_WATCHER = """
import os, sys, time
start = time.perf_counter()
child = os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ)
_, status, usage = os.wait4(child, 0)
with open(sys.argv[1], "w") as report:
    print(time.perf_counter() - start, usage.ru_maxrss / 1024, file=report)
sys.exit(bool(status))
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float | None = None  # at the peak of a whole process
    output: str = ""


Measure = Callable[[int], Run]  # gets the number of the turn, to vary its arguments


def run(*command: object) -> Run:
    arguments = list(map(str, command))
    with tempfile.NamedTemporaryFile("r") as report:
        watched = [*PYTHON, "-S", "-c", _WATCHER, report.name, *arguments]
        done = subprocess.run(watched, capture_output=True, text=True)
        if done.returncode:
            raise SystemExit(f"{' '.join(arguments[2:5])} failed: {done.stderr}")
        seconds, megabytes = map(float, report.read().split())
    return Run(seconds, megabytes, done.stdout)


def timed(work: Callable[[], object]) -> Run:
    start = time.perf_counter()
    work()
    return Run(time.perf_counter() - start)


class Figures(NamedTuple):
    """Medians, but for the memory."""

    seconds: float
    floors: float | None
    megabytes: float | None


def in_turns(
    measures: dict[str, Measure], repeats: int, patience: float, with_floor: bool
) -> dict[str, Figures]:
    """By store. The machine's speed drifts, so the stores and the floor take turns.

    No new turn begins after `patience` seconds.
    """
    runs: dict[str, list[Run]] = {store: [] for store in measures}
    floors, give_up_at = [], time.monotonic() + patience
    for turn in range(repeats):
        for store, measure in measures.items():
            runs[store].append(measure(turn))
        if with_floor:
            floors.append(run(*FLOOR).seconds)
        if time.monotonic() > give_up_at:
            break
    return {store: _figures(own, floors) for store, own in runs.items()}


def _figures(runs: list[Run], floors: list[float]) -> Figures:
    seconds = median(each.seconds for each in runs)
    peak = max((each.megabytes for each in runs if each.megabytes), default=None)
    return Figures(seconds, seconds / median(floors) if floors else None, peak)
