"""One build in this process, timed by stage: python -m benchmarks.stages STORE SOURCE|SIZE."""

import json
import re
import sys
import time
from itertools import pairwise
from pathlib import Path

import kb


def peak_megabytes() -> float:
    """From Linux's own record: `ru_maxrss` would start at the parent's peak."""
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024


if __name__ == "__main__":
    store, source = sys.argv[1:]
    marks = []

    def mark(stage: str) -> None:
        marks.append((stage, time.perf_counter(), peak_megabytes()))

    with kb.open(store) as base:
        if source.isdecimal():
            base.build(sample=int(source), progress=mark)
        else:
            base.build(source, progress=mark)
    mark("")
    print(json.dumps({a[0]: (b[1] - a[1], b[2]) for a, b in pairwise(marks)}))
