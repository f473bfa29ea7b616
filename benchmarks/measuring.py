"""Time and memory of whole processes, beside a baseline measured in the same minutes."""

import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable
from statistics import median
from typing import NamedTuple

PYTHON = (sys.executable,)
KB = (*PYTHON, "-m", "kb")
FLOOR = (*PYTHON, "-c", "import pandas, scipy.sparse, scipy.optimize")


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def run(*command: object) -> Run:
    start = time.perf_counter()
    arguments = list(map(str, command))
    with subprocess.Popen(
        arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(arguments[1:4])} ...")
    return Run(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


def in_floors(name: str, measure: Callable[[], Run], repeats: int) -> dict[str, object]:
    """Each run is divided by the mean of the floors just before and after it."""
    floors, runs = [run(*FLOOR).seconds], []
    for _ in range(repeats):
        runs.append(measure())
        floors.append(run(*FLOOR).seconds)
    ratios = [2 * each.seconds / sum(floors[index : index + 2]) for index, each in enumerate(runs)]
    peak = max(each.megabytes for each in runs)
    own_peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return {
        "command": name,
        "seconds": round(median(each.seconds for each in runs), 2),
        "floors": round(median(ratios), 2),
        "range": f"{min(ratios):.2f} to {max(ratios):.2f}",
        # A child's peak starts at its parent's, which hides that of a small command.
        "MB": round(peak) if peak > own_peak + 1 else None,
    }


def side_by_side(
    name: str,
    embedded: Callable[[], Run],
    neo4j: Callable[[], Run],
    repeats: int,
    before: Callable[[], None] = lambda: None,
) -> dict[str, object]:
    """In turns, since the machine's speed drifts. The ratio is the median of those of the turns."""
    turns = []
    for _ in range(repeats):
        before()
        turns.append((embedded(), run(*FLOOR), neo4j()))
    left, floor, right = (
        median(each.seconds for each in runs) for runs in zip(*turns, strict=True)
    )
    ratios = [on_server.seconds / in_folder.seconds for in_folder, _, on_server in turns]
    return {
        "command": name,
        "floor, s": round(floor, 2),
        "embedded, s": round(left, 2),
        "Neo4j, s": round(right, 2),
        "ratio": round(median(ratios), 2),
        "range": f"{min(ratios):.2f} to {max(ratios):.2f}",
        "MB": f"{turns[-1][0].megabytes:.0f} and {turns[-1][2].megabytes:.0f}",
    }


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start
