"""One build in this process, timed by stage: python -m benchmarks.stages STORE SOURCE|SIZE."""

import json
import resource
import sys
import time
from itertools import pairwise

import kb

if __name__ == "__main__":
    store, source = sys.argv[1:]
    marks = []

    def mark(stage: str) -> None:
        marks.append(
            (stage, time.perf_counter(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
        )

    with kb.open(store) as base:
        if source.isdecimal():
            base.build(sample=int(source), progress=mark)
        else:
            base.build(source, progress=mark)
    mark("")
    print(json.dumps({a[0]: (b[1] - a[1], b[2] / 1024) for a, b in pairwise(marks)}))
