"""A real build that is killed on entering a function: killed_job.py STORE SOURCE FUNCTION NTH."""

import os
import signal
import sys
import threading
from itertools import count

import kb

store, source, function, nth = sys.argv[1:]
calls = count(1)


def watch(frame, event, argument):
    if frame.f_code.co_qualname == function and next(calls) == int(nth):
        os.kill(os.getpid(), signal.SIGKILL)


sys.settrace(watch)
threading.settrace(watch)  # the embedded graph is written on a thread
kb.open(store).build(source, replace=True)
