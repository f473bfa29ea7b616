"""Queries with a time limit run in other processes, since the engine cannot always be stopped."""

import os
import queue
import threading
from collections.abc import Mapping
from multiprocessing import get_context
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from kb.common.errors import KbError, QueryError, TimeLimitError
from kb.graph.results import Result
from kb.graph.stores.embedded import engine

_MOST_WORKERS = 4
_HEAP_GIGABYTES = 2
_READY = "ready"


def _serve(pipe: Connection) -> None:
    os.environ["ARCADEDB_NATIVE_ISOLATE_ARGS"] = f"-Xmx{_HEAP_GIGABYTES}g"
    try:
        while True:
            folder, cypher, parameters, seconds, rows = pipe.recv()
            # Should the server die first, nobody else would stop a runaway query.
            watchdog = threading.Timer(seconds + 60, os._exit, [1])
            watchdog.start()
            try:
                graph = engine.open_graph(folder)
                pipe.send(_READY)
                pipe.send(graph.query(cypher, parameters, rows))
            except KbError as error:
                pipe.send(error)
            finally:
                watchdog.cancel()
    except (EOFError, KeyboardInterrupt):
        pass


class _Worker:
    def __init__(self) -> None:
        context = get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=[theirs], daemon=True)
        self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


class Workers:
    def __init__(self) -> None:
        self._idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
        self._places = threading.Semaphore(_MOST_WORKERS)

    def query(
        self, graph: Path, cypher: str, parameters: Mapping[str, Any], seconds: float, rows: int
    ) -> Result:
        with self._places:
            try:
                worker = self._idle.get_nowait()
            except queue.Empty:
                worker = _Worker()
            try:
                worker.pipe.send((graph, cypher, dict(parameters), seconds, rows))
                answer = worker.pipe.recv()
                if answer == _READY:
                    answer = worker.pipe.recv() if worker.pipe.poll(seconds) else None
            except (EOFError, OSError):
                worker.stop()
                raise QueryError(
                    f"The query stopped, most likely at the limit of {_HEAP_GIGABYTES} GB of "
                    "memory. Ask for less at once."
                ) from None
            if answer is None:
                worker.stop()
                raise TimeLimitError(seconds)
            self._idle.put(worker)
        if isinstance(answer, KbError):
            raise answer
        assert isinstance(answer, Result)
        return answer

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().stop()
